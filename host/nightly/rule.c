#include "host/nightly/rule.h"

#include "host/query/settings.h"
#include "host/report/report.h"

#include <math.h>
#include <strings.h>

/* Longer signs come before those that they end with. */
static const struct {
    const char *sign;
    unsigned allowed;
} relations[] = {
    {"<=", ONUS_BELOW | ONUS_EQUAL},
    {">=", ONUS_ABOVE | ONUS_EQUAL},
    {"!=", ONUS_BELOW | ONUS_ABOVE},
    {"==", ONUS_EQUAL},
    {"=", ONUS_EQUAL},
    {"<", ONUS_BELOW},
    {">", ONUS_ABOVE},
};

/* Moves past a word, in any case, and the blanks after it. */
static bool take(const char **text, const char *word)
{
    if (strncasecmp(*text, word, strlen(word)) != 0)
        return false;
    *text += strlen(word);
    *text += strspn(*text, " ");
    return true;
}

static bool read_no_new_actor(const char *text, onus_check_rule *rule)
{
    rule->kind = ONUS_RULE_NO_NEW_ACTOR;
    return take(&text, "no") && take(&text, "new") && take(&text, "responsible") &&
           (take(&text, "actors") || take(&text, "actor")) && *text == '\0';
}

static bool read_holds(const char *text, onus_check_rule *rule)
{
    rule->kind = ONUS_RULE_HOLDS;
    rule->allowed = ONUS_EQUAL;
    rule->subject = "false";
    take(&text, "the");
    take(&text, "property");
    if (take(&text, "does"))
        return take(&text, "not") && take(&text, "hold") && *text == '\0';
    if (!take(&text, "holds"))
        return false;
    const bool compared = take(&text, "is") || take(&text, "==") || take(&text, "=");
    if (!compared || take(&text, "true"))
        rule->subject = "true";
    else if (!take(&text, "false"))
        return false;
    return *text == '\0';
}

static bool read_verdict(const char *text, onus_check_rule *rule)
{
    rule->kind = ONUS_RULE_VERDICT;
    take(&text, "the");
    if (!take(&text, "verdict"))
        return false;
    const bool equal = take(&text, "is") || take(&text, "==") || take(&text, "=");
    const bool negated = take(&text, equal ? "not" : "!=");
    rule->allowed = negated ? ONUS_BELOW | ONUS_ABOVE : ONUS_EQUAL;
    for (int verdict = 0; verdict <= ONUS__VERDICT__VERDICT_UNAVOIDABLE; verdict++) {
        rule->subject = onus_verdict_word((Onus__Verdict)verdict);
        if (take(&text, rule->subject))
            return (equal || negated) && *text == '\0';
    }
    return false;
}

/* Names such as "t=8" have signs of their own, so the last one counts. */
static bool read_bound(onus_pool *pool, const char *text, onus_check_rule *rule)
{
    rule->kind = ONUS_RULE_BOUND;
    size_t end = strlen(text);
    while (end > 0 && strchr("<>=", text[end - 1]) == NULL)
        end--;
    for (size_t at = 0; at < ONUS_COUNT_OF(relations); at++) {
        const size_t length = strlen(relations[at].sign);
        if (end < length || strncmp(text + end - length, relations[at].sign, length) != 0)
            continue;
        if (end == length)
            break;
        rule->allowed = relations[at].allowed;
        rule->subject = onus_trimmed_copy(pool, text, end - length);
        const char *number = onus_trimmed_copy(pool, text + end, strlen(text + end));
        const char *what = onus_format(pool, "the bound of the rule '%s'", text);
        rule->bound = (onus_amount){NULL, INFINITY, INFINITY, INFINITY};
        return rule->subject != NULL && number != NULL && what != NULL &&
               (strcmp(number, "infinity") == 0 ||
                onus_read_amount(pool, what, number, &rule->bound));
    }
    return ONUS_FAIL(
        pool->context, ONUS_INVALID,
        "cannot read the rule '%s'; rules are like 'Rebeca <= 1/2', 'the property "
        "holds', 'property_value < 0.01', 'the verdict is safe' or 'no new responsible actor'",
        text);
}

bool onus_read_rule(onus_pool *pool, const char *text, onus_check_rule *rule)
{
    *rule = (onus_check_rule){.text = text};
    text += strspn(text, " ");
    return read_no_new_actor(text, rule) || read_holds(text, rule) || read_verdict(text, rule) ||
           read_bound(pool, text, rule);
}

bool onus_may_meet(const onus_check_rule *rule, const onus_amount *amount)
{
    const int low = onus_compare_ends(amount, ONUS_LOW, &rule->bound, ONUS_LOW, "0");
    const int high = onus_compare_ends(amount, ONUS_HIGH, &rule->bound, ONUS_LOW, "0");
    const unsigned possible = (low < 0 ? ONUS_BELOW : 0) | (high > 0 ? ONUS_ABOVE : 0) |
                              (low <= 0 && high >= 0 ? ONUS_EQUAL : 0);
    return (possible & rule->allowed) != 0;
}
