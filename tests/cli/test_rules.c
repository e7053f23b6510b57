/* Rules, amounts and canonical names. */
#include "host/nightly/names.h"
#include "host/nightly/rule.h"
#include "tests/support/runner.h"

#include <math.h>

static bool meets(onus_pool *pool, const char *text, onus_amount amount)
{
    onus_check_rule rule;
    REQUIRE(onus_read_rule(pool, text, &rule) && rule.kind == ONUS_RULE_BOUND);
    return onus_may_meet(&rule, &amount);
}

TEST(bounds_are_compared_exactly)
{
    const onus_amount tenth = {.exact = "1/10"};
    REQUIRE(meets(pool, "a <= 0.1", tenth) && meets(pool, "a>=1e-1", tenth));
    REQUIRE(meets(pool, "a == 2/20", tenth) && !meets(pool, "a != .1", tenth));
    REQUIRE(!meets(pool, "a < 0.1", tenth) && !meets(pool, "a > 1/10", tenth));
    REQUIRE(meets(pool, "a < 0.10000000000000000000001", tenth));
}

TEST(an_estimate_breaks_a_rule_only_with_its_whole_interval)
{
    const onus_amount estimate = {NULL, 0.5, 0.25, 0.75};
    REQUIRE(meets(pool, "a <= 1/4", estimate) && !meets(pool, "a < 1/4", estimate));
    REQUIRE(meets(pool, "a = 0.3", estimate) && !meets(pool, "a > 0.75", estimate));
}

TEST(actors_in_rules_may_have_signs_in_their_names)
{
    onus_check_rule rule;
    REQUIRE(onus_read_rule(pool, " t=8,k=0 = 1/2 ", &rule));
    CHECK_TEXT(rule.subject, "t=8,k=0");
    REQUIRE(onus_read_rule(pool, "verdict <= 1", &rule) && rule.kind == ONUS_RULE_BOUND);
    REQUIRE(onus_read_rule(pool, "The verdict is not safe", &rule));
    REQUIRE(rule.kind == ONUS_RULE_VERDICT && (rule.allowed & ONUS_EQUAL) == 0);
}

TEST(rules_may_name_the_property)
{
    onus_check_rule rule;
    const char *const texts[] = {"holds", "the property does not hold", "Holds is true",
                                 "holds = false"};
    for (size_t at = 0; at < ONUS_COUNT_OF(texts); at++) {
        REQUIRE(onus_read_rule(pool, texts[at], &rule) && rule.kind == ONUS_RULE_HOLDS);
        CHECK_TEXT(rule.subject, at % 2 == 0 ? "true" : "false");
    }
    REQUIRE(onus_read_rule(pool, "holds = 1", &rule) && rule.kind == ONUS_RULE_BOUND);
    REQUIRE(onus_read_rule(pool, "the verdict is not unknown", &rule) &&
            rule.kind == ONUS_RULE_VERDICT);
    const onus_amount endless = {NULL, INFINITY, INFINITY, INFINITY};
    REQUIRE(meets(pool, "property_value = infinity", endless) &&
            !meets(pool, "property_value < 1e99", endless));
    REQUIRE(meets(pool, "property_value < infinity", (onus_amount){.exact = "1572862"}));
}

TEST(bad_rules_are_refused)
{
    const char *const texts[] = {
        "",        "Rebeca",      "<= 1",     "a <= 1/0", "holds = maybe",
        "a <= -1", "a <= 1e9999", "a <= 0,5", "a <=",     "the verdict is fine"};
    for (size_t at = 0; at < ONUS_COUNT_OF(texts); at++) {
        REQUIRE(!onus_read_rule(pool, texts[at], &(onus_check_rule){0}));
        CHECK_CONTAINS(pool->context->message, "rule");
        onus_recover(pool->context);
    }
}

TEST(names_lose_and_regain_the_order_of_variables)
{
    CHECK_TEXT(onus_reorder_actor(pool, "w=0,r=2/go", "transition", NULL), "r=2,w=0/go");
    CHECK_TEXT(onus_reorder_actor(pool, "w=0,r=2", "group", NULL), "w=0,r=2");
    CHECK_TEXT(onus_canonical_state(pool, "(w=0, r=2)"), "(r=2, w=0)");
    CHECK_TEXT(onus_canonical_state(pool, "#17"), "#");
    onus_variable variables[] = {{.name = "w"}, {.name = "r"}};
    const onus_model model = {.variable_count = 2, .variables = variables};
    CHECK_TEXT(onus_reorder_actor(pool, "r=2,w=0", "state", &model), "w=0,r=2");
}
