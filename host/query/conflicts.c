/* Refuses options that would go unheeded, before any file is read. */
#include "host/query/query.h"

#include <string.h>

static uint64_t options_where(const onus_host_settings *settings, bool given)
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

static bool check_table(onus_context *context, const onus_host_settings *settings)
{
    const uint64_t given = options_where(settings, true);
    const uint64_t available = options_where(settings, false);
    /* Without an objective, the model's own properties are asked. */
    const uint64_t implied =
        onus_option_behind(settings, "target") ? 0 : ONUS_BIT(ONUS_OPTION_PROPERTY);
    for (uint64_t rest = given; rest != 0; rest &= rest - 1) {
        const onus_option *option = &onus_options[__builtin_ctzll(rest)];
        if ((option->excludes & given) != 0)
            return ONUS_FAIL(context, ONUS_INVALID, "--%s does not go with --%s", option->name,
                             first_name(option->excludes & given));
        const char *word = settings->of[option->ignored.other].text;
        if (option->ignored.words != NULL && word != NULL && strstr(option->ignored.words, word))
            return ONUS_FAIL(context, ONUS_INVALID, "--%s does not go with --%s %s, %s",
                             option->name, onus_options[option->ignored.other].name, word,
                             option->ignored.reason);
        const uint64_t needs = option->needs & available;
        if (needs != 0 && (needs & (given | implied)) == 0)
            return refuse_alone(context, option, needs);
    }
    return true;
}

static bool check_standard_input(onus_context *context, const onus_host_settings *settings)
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

bool onus_check_settings(onus_context *context, const onus_host_settings *settings)
{
    return check_table(context, settings) && check_standard_input(context, settings);
}
