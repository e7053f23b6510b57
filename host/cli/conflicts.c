/* Refuses combinations of options before any file is read. */
#include "host/cli/settings.h"

#include <string.h>

static uint64_t options_where(const onus_settings *settings, bool given)
{
    uint64_t options = 0;
    for (size_t option = 0; option < ONUS_OPTION_COUNT; option++)
        if (given ? onus_given(settings, option) : onus_takes(settings->verb, option))
            options |= ONUS_BIT(option);
    return options;
}

static const char *first_name(uint64_t options)
{
    return onus_options[__builtin_ctzll(options)].name;
}

static bool refuse_alone(onus_context *context, const onus_option *option, uint64_t needs)
{
    ONUS_SCRATCH(scratch, context);
    onus_text names = onus_text_open(&scratch);
    for (; needs != 0; needs &= needs - 1) {
        const bool last = (needs & (needs - 1)) == 0;
        const char *joint = names.bytes.count == 0 ? "" : last ? " or " : ", ";
        onus_text_format(&names, "%s--%s", joint, first_name(needs));
    }
    return onus_text_finish(&names) != NULL &&
           ONUS_FAIL(context, ONUS_INVALID, "--%s does nothing without %s", option->name,
                     names.bytes.items);
}

static bool check_table(onus_context *context, const onus_settings *settings)
{
    const uint64_t given = options_where(settings, true);
    const uint64_t available = options_where(settings, false);
    for (uint64_t rest = given; rest != 0; rest &= rest - 1) {
        const onus_option *option = &onus_options[__builtin_ctzll(rest)];
        if ((option->excludes & given) != 0)
            return ONUS_FAIL(context, ONUS_INVALID, "--%s does not go with --%s", option->name,
                             first_name(option->excludes & given));
        const uint64_t needs = option->needs & available;
        if (needs != 0 && (needs & given) == 0)
            return refuse_alone(context, option, needs);
    }
    return true;
}

/* Options that do not go with a word of another option. */
static const struct {
    onus_option_id option, other;
    const char *words;
    const char *reason;
} clashes[] = {
    {ONUS_OPTION_SAMPLES, ONUS_OPTION_ENGINE, "enumerate symbolic", "which is exact"},
    {ONUS_OPTION_EPSILON, ONUS_OPTION_ENGINE, "enumerate symbolic", "which is exact"},
    {ONUS_OPTION_POSITIVE, ONUS_OPTION_ENGINE, "sample", "which gives no certain answer"},
    {ONUS_OPTION_THRESHOLD, ONUS_OPTION_ENGINE, "sample", "which gives no certain answer"},
    {ONUS_OPTION_SHARD, ONUS_OPTION_ENGINE, "symbolic", "which cannot be split"},
    {ONUS_OPTION_SHARD, ONUS_OPTION_FORMAT, "csv", "since a part is JSON; give it to onus merge"},
    {ONUS_OPTION_TOP, ONUS_OPTION_FORMAT, "json csv", "which lists all actors"},
    {ONUS_OPTION_STATS, ONUS_OPTION_FORMAT, "csv", "which has no place for times"},
    {ONUS_OPTION_EXPLAIN, ONUS_OPTION_FORMAT, "csv", "which has no place for explanations"},
    {ONUS_OPTION_MAX_NODES, ONUS_OPTION_VIEW, "full", "which is never folded"},
    {ONUS_OPTION_BACKWARD, ONUS_OPTION_CHANCE, "probability", "which is forward only"},
    {ONUS_OPTION_OPTIMISTIC, ONUS_OPTION_CHANCE, "probability",
     "which is forward only, never backward"},
    {ONUS_OPTION_COUNTEREXAMPLE, ONUS_OPTION_CHANCE, "probability",
     "which is forward only, never backward"},
    {ONUS_OPTION_RECUR, ONUS_OPTION_CHANCE, "probability", "which is for --bad and --reach"},
    {ONUS_OPTION_HELPERS, ONUS_OPTION_ACTORS, "modules actions transitions",
     "only with vars, labels or states"},
    {ONUS_OPTION_ADVERSARY, ONUS_OPTION_ACTORS, "modules actions transitions",
     "only with vars, labels or states"},
};

static bool check_words(onus_context *context, const onus_settings *settings)
{
    for (size_t at = 0; at < ONUS_COUNT_OF(clashes); at++) {
        const onus_option *other = &onus_options[clashes[at].other];
        const char *word = other->words[settings->of[clashes[at].other].count];
        if (onus_given(settings, clashes[at].option) && strstr(clashes[at].words, word) != NULL)
            return ONUS_FAIL(context, ONUS_INVALID, "--%s does not go with --%s %s, %s",
                             onus_options[clashes[at].option].name, other->name, word,
                             clashes[at].reason);
    }
    return true;
}

static bool check_standard_input(onus_context *context, const onus_settings *settings)
{
    size_t readers = 0;
    for (size_t at = 0; at < settings->operands.count; at++)
        readers += strcmp(settings->operands.items[at], "-") == 0;
    for (size_t option = 0; option < ONUS_OPTION_COUNT; option++)
        readers += onus_options[option].type == ONUS_TAKES_INPUT && onus_given(settings, option) &&
                   strcmp(settings->of[option].text, "-") == 0;
    return readers <= 1 ||
           ONUS_FAIL(context, ONUS_INVALID, "only one file can come from standard input");
}

bool onus_check_settings(onus_context *context, const onus_settings *settings)
{
    return check_table(context, settings) && check_words(context, settings) &&
           check_standard_input(context, settings);
}
