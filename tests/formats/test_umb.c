#include "tests/formats/support/expectations.h"

#define ARRAY(name, type, ...)                                                                     \
    {                                                                                              \
        name, (const type[]){__VA_ARGS__}, sizeof((type[]){__VA_ARGS__})                           \
    }
#define WORDS(name, ...) ARRAY(name, uint64_t, __VA_ARGS__)
#define MISSING(name) ((fixture){name, NULL, 0})

#define COUNTS "'#states': 2, '#choices': 3, '#branches': 4, '#choice-actions': 2"
#define MDP "'time': 'discrete', '#players': 1, " COUNTS
#define DOUBLES ", 'branch-probability-type': {'type': 'double'}"
#define LABELS ", 'annotations': {'aps': {'bad_1': {'alias': 'Bad 1', 'applies-to': ['states']}}}"
#define VARIABLES(fields) ", 'valuations': {'states': {'classes': [{'variables': [" fields "]}]}}"

static const char weights_name[] = "branch-to-probability.bin";
static const char records_name[] = "valuations/states/valuations.bin";

static const fixture arrays[] = {
    WORDS("state-to-choices.bin", 0, 2, 3),
    WORDS("choice-to-branches.bin", 0, 2, 3, 4),
    WORDS("branch-to-target.bin", 1, 0, 1, 1),
    ARRAY(weights_name, double, 0.25, 0.75, 1, 1),
    WORDS("state-is-initial.bin", 1),
    ARRAY("actions/choices/values.bin", uint32_t, 1, 0, 0),
    WORDS("actions/choices/string-mapping.bin", 0, 0, 2),
    {"actions/choices/strings.bin", "go", 2},
    WORDS("annotations/aps/bad_1/states/values.bin", 2),
    WORDS("annotations/rewards/r/states/values.bin", 0),
};

/* An index, written with single quotes. */
static fixture index_of(onus_pool *pool, const char *system, const char *rest)
{
    char *text =
        onus_format(pool, "{'format-version': 1, 'transition-system': {%s}%s}", system, rest);
    REQUIRE(text != NULL);
    for (char *quote = text; (quote = strchr(quote, '\'')) != NULL;)
        *quote = '"';
    return text_fixture("index.json", text);
}

/* The arrays above, with some replaced, added or taken away. The index comes last. */
static const char *outcome_with(onus_pool *pool, fixture index, const fixture *changes,
                                size_t count)
{
    ONUS_LIST(fixture) members = {0};
    for (size_t at = 0; at < ONUS_COUNT_OF(arrays); at++) {
        bool changed = false;
        for (size_t change = 0; change < count; change++)
            changed |= strcmp(changes[change].name, arrays[at].name) == 0;
        REQUIRE(changed || ONUS_PUSH(pool, &members, arrays[at]));
    }
    for (size_t at = 0; at < count; at++)
        REQUIRE(changes[at].bytes == NULL || ONUS_PUSH(pool, &members, changes[at]));
    REQUIRE(ONUS_PUSH(pool, &members, index));
    return outcome_of_file(pool, archived(pool, "m.umb", GZIP, members.items, members.count));
}

TEST(umb_has_choices_actions_and_labels)
{
    CHECK_TEXT(outcome_with(pool, index_of(pool, MDP DOUBLES, LABELS), NULL, 0),
               "mdp | #0 init [go] 1:0.25 0:0.75 [] 1 | #1 Bad 1 [] 1");
    const fixture label = MISSING("annotations/aps/bad_1/states/values.bin");
    CHECK_CONTAINS(outcome_with(pool, index_of(pool, MDP DOUBLES, LABELS), &label, 1),
                   "\"Bad 1\" holds in no state");
}

TEST(umb_chains_get_a_choice_per_action)
{
    const fixture changes[] = {
        MISSING("state-to-choices.bin"),
        MISSING("actions/choices/values.bin"),
        WORDS("choice-to-branches.bin", 0, 3, 4),
        ARRAY(weights_name, double, 0.25, 0.5, 0.25, 1),
        ARRAY("actions/branches/values.bin", uint32_t, 0, 1, 0, 1),
        WORDS("actions/branches/string-mapping.bin", 0, 1, 2),
        {"actions/branches/strings.bin", "ab", 2},
    };
    const fixture index =
        index_of(pool,
                 "'time': 'discrete', '#players': 0, '#states': 2, '#choices': 2, "
                 "'#branches': 4, '#branch-actions': 2" DOUBLES,
                 "");
    CHECK_TEXT(outcome_with(pool, index, changes, ONUS_COUNT_OF(changes)),
               "dtmc | #0 init [a] 1:0.25 1:0.25 [b] 0:0.5 | #1 [b] 1");
}

TEST(umb_probabilities_may_be_rationals_or_intervals)
{
    const fixture rationals = WORDS(weights_name, 0, 1, 0, 4, 3, 0, 4, 0, 1, 0, 1, 0, 5, 5, 5, 5);
    CHECK_TEXT(
        outcome_with(pool,
                     index_of(pool,
                              MDP ", 'branch-probability-type': {'type': 'rational', 'size': 256}",
                              ""),
                     &rationals, 1),
        "mdp | #0 init [go] 1:0.25 0:0.75 [] 1 | #1 [] 1");
    const fixture intervals = ARRAY(weights_name, double, 0, 0, 0, 1, 1, 1, 1, 1);
    CHECK_TEXT(
        outcome_with(
            pool,
            index_of(pool, MDP ", 'branch-probability-type': {'type': 'double-interval'}", ""),
            &intervals, 1),
        "mdp interval | #0 init [go] 0 [] 1 | #1 [] 1");
}

TEST(umb_fields_cross_bytes_and_have_signs_and_offsets)
{
    const fixture records = ARRAY(records_name, uint8_t, 0xfb, 0x0b, 0x0b, 0x00);
    const fixture index = index_of(
        pool, MDP DOUBLES,
        VARIABLES("{'name': 'g', 'type': {'type': 'uint', 'size': 3}, 'offset': -5, 'lower': 9},"
                  "{'name': 'x', 'type': {'type': 'int', 'size': 3}},"
                  "{'name': 'b', 'type': {'type': 'bool'}},"
                  "{'name': 'y', 'type': {'type': 'uint', 'size': 2}},"
                  "{'name': 'o', 'type': {'type': 'uint', 'size': 2}, 'is-optional': true},"
                  "{'padding': 4}"));
    const char *outcome = outcome_with(pool, index, &records, 1);
    CHECK_CONTAINS(outcome, "(g=-2, x=-1, b=true, y=3, o=2) init");
    CHECK_CONTAINS(outcome, "(g=-2, x=1, b=false, y=0, o=none) []");
}

TEST(umb_states_may_differ_in_class)
{
    const fixture changes[] = {
        WORDS(records_name, 0x3fb999999999999a, 1, UINT64_MAX, 3),
        ARRAY("valuations/states/valuation-to-class.bin", uint32_t, 0, 1),
        WORDS("valuations/states/string-mapping.bin", 0, 2, 6),
        {"valuations/states/strings.bin", "upidle", 6},
    };
    const fixture index =
        index_of(pool, MDP DOUBLES,
                 VARIABLES("{'name': 'd', 'type': {'type': 'double'}},"
                           "{'name': 's', 'type': {'type': 'string'}}]}, {'variables': ["
                           "{'name': 'd', 'type': {'type': 'rational'}}"));
    const char *outcome = outcome_with(pool, index, changes, ONUS_COUNT_OF(changes));
    CHECK_CONTAINS(outcome, "(d=0.1, s=idle) init");
    CHECK_CONTAINS(outcome, "(d=-1/3, s=none) []");
}

TEST(faults_in_umb_arrays_name_the_member)
{
    const struct {
        fixture change;
        const char *outcome;
    } examples[] = {
        {MISSING(weights_name), "invalid: m.umb: the UMB archive lacks branch-to-probability.bin"},
        {MISSING("branch-to-target.bin"), "lacks branch-to-target.bin"},
        {MISSING("state-to-choices.bin"), "lacks state-to-choices.bin"},
        {MISSING("state-is-initial.bin"), "no initial state"},
        {WORDS("state-to-choices.bin", 0, 4, 3), "state-to-choices.bin: entry 2 is 3"},
        {WORDS("branch-to-target.bin", 1, 0, 1), "has 24 bytes, but the index calls for 32"},
        {WORDS("branch-to-target.bin", 1, 0, 2, 1), "entry 2 is 2, but there are 2 states"},
        {ARRAY(weights_name, double, 0.5, -0.5, 1, 1), "entry 1 is no probability"},
        {ARRAY("actions/choices/values.bin", uint32_t, 2, 0, 0), "but there are 2 actions"},
        {{"actions/choices/strings.bin", "\xff\xfe", 2}, "is not UTF-8 text"},
        {{"index.json", "{\"format-version\": 2}", 21}, "the format-version is 2"},
        {{"index.json", "{\"format-", 9}, "m.umb: index.json:1:"},
        {index_of(pool, MDP, ""), "the archive has index.json twice"},
    };
    for (size_t at = 0; at < ONUS_COUNT_OF(examples); at++)
        CHECK_CONTAINS(outcome_with(pool, index_of(pool, MDP DOUBLES, ""), &examples[at].change, 1),
                       examples[at].outcome);
}

TEST(faults_in_the_umb_index_are_named)
{
    static const struct {
        const char *system, *rest, *outcome;
    } examples[] = {
        {MDP ", '#observations': 2", "", "reads no POMDPs"},
        {"'time': 'discrete', '#players': 2, " COUNTS, "", "lacks state-to-player.bin"},
        {"'time': 'dense', " COUNTS, "", "has the \"time\" 'dense'"},
        {"'#states': 4000000000", "", "too large: m.umb: the model has more states"},
        {"'#states': -1", "", "\"#states\" must be a whole number"},
        {MDP ", 'branch-probability-type': {'type': 'int'}", "",
         "cannot be of type int with 64 bits"},
        {MDP, VARIABLES("{'name': 'x', 'type': {'type': 'bool'}}"), "do not fill whole bytes"},
        {MDP, VARIABLES("{'name': 'x', 'type': {'type': 'int'}}"), "lacks valuations/states/"},
        {MDP, VARIABLES("{'name': 'x', 'type': {'type': 'set'}}"), "unknown type of value 'set'"},
    };
    for (size_t at = 0; at < ONUS_COUNT_OF(examples); at++)
        CHECK_CONTAINS(
            outcome_with(pool, index_of(pool, examples[at].system, examples[at].rest), NULL, 0),
            examples[at].outcome);
}

#define REWARDS(structures) ", 'annotations': {'rewards': {" structures "}}"
#define CHAIN "'#players': 0, '#states': 2, '#choices': 2, '#branches': 4"

TEST(umb_rewards_are_of_states_choices_and_branches)
{
    const fixture changes[] = {
        ARRAY("annotations/rewards/r/states/values.bin", double, 0, 2.5),
        ARRAY("annotations/rewards/r/branches/values.bin", double, 1, 2, 0, 0),
        ARRAY("annotations/rewards/default/choices/values.bin", int64_t, -1, 4, 0, 1, 3, 1),
    };
    const fixture index = index_of(
        pool, MDP DOUBLES,
        ", 'file-data': {'tool': 'Storm'}" REWARDS(
            "'r': {'alias': 'R', 'applies-to': ['states', 'branches'], 'type': {'type': 'double'}},"
            "'default': {'applies-to': ['choices'], 'type': {'type': 'rational'}}"));
    CHECK_TEXT(outcome_with(pool, index, changes, 3),
               "mdp $'' $'R' | #0 init [go] $-0.25/0 1:0.25 $0/1 0:0.75 $0/2 [] 1 | "
               "#1 $0/2.5 [] $3/0 1");
    CHECK_CONTAINS(outcome_with(pool, index, changes, 2),
                   "lacks annotations/rewards/default/choices/values.bin, so those rewards are 0");
    CHECK_CONTAINS(outcome_with(pool, index, changes + 1, 2),
                   "r/states/values.bin has 8 bytes, but the index calls for 16");
}

TEST(umb_ctmcs_get_their_rates_and_rewards_follow_their_branches)
{
    const fixture changes[] = {
        MISSING("state-to-choices.bin"),
        MISSING("actions/choices/values.bin"),
        WORDS("choice-to-branches.bin", 0, 3, 4),
        ARRAY(weights_name, double, 0.25, 0.5, 0.25, 1),
        ARRAY("state-to-exit-rate.bin", double, 8, 3),
        ARRAY("actions/branches/values.bin", uint32_t, 0, 1, 0, 1),
        WORDS("actions/branches/string-mapping.bin", 0, 1, 2),
        {"actions/branches/strings.bin", "ab", 2},
        ARRAY("annotations/rewards/r/branches/values.bin", int64_t, 1, 2, 3, 4),
        ARRAY("annotations/rewards/r/choices/values.bin", int64_t, 7, 0),
    };
    const fixture index = index_of(
        pool,
        "'time': 'stochastic', '#branch-actions': 2, 'exit-rate-type': {'type': 'double'}, " CHAIN
            DOUBLES,
        REWARDS("'r': {'applies-to': ['choices', 'branches'], 'type': {'type': 'int'}}"));
    CHECK_TEXT(outcome_with(pool, index, changes, ONUS_COUNT_OF(changes)),
               "ctmc $'r' | #0 init [a] $7 1:2 $1 1:2 $3 [b] $7 0:4 $2 | #1 [b] 1:3 $4");
}

TEST(umb_games_have_players)
{
#define GAME(names)                                                                                \
    "'time': 'discrete', '#players': 3, 'player-names': [" names "], " COUNTS DOUBLES
    const fixture owners = ARRAY("state-to-player.bin", uint32_t, 1, 2);
    CHECK_TEXT(outcome_with(pool, index_of(pool, GAME("'a', 'b'"), ""), &owners, 1),
               "mdp | #0 init @b [go] 1:0.25 0:0.75 [] 1 | #1 @player3 [] 1");
    const fixture storms = index_of(pool, GAME("'a', 'b', 'unnamed_player2'"), "");
    CHECK_CONTAINS(outcome_with(pool, storms, &owners, 1), "#1 @a [] 1");
    CHECK_CONTAINS(outcome_with(pool, storms, NULL, 0), "lacks state-to-player.bin");
    const fixture stranger = ARRAY("state-to-player.bin", uint32_t, 1, 3);
    CHECK_CONTAINS(outcome_with(pool, storms, &stranger, 1),
                   "entry 1 is 3, but there are 3 players");
    CHECK_CONTAINS(outcome_with(pool, index_of(pool, GAME("'a', 'a'"), ""), &owners, 1),
                   "two players are called 'a'");
}
