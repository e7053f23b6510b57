#include "host/query/settings.h"

#include "base/spelling.h"
#include "base/utf8.h"

#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

typedef struct unit {
    const char *name;
    double factor;
} unit;

static const unit no_units[] = {{"", 1}, {0}};
static const unit time_units[] = {{"", 1},     {"s", 1},    {"ms", 1e-3}, {"m", 60},
                                  {"min", 60}, {"h", 3600}, {0}};
static const unit size_units[] = {
    {"", 1},         {"B", 1},       {"K", 0x1p10},   {"KB", 0x1p10},  {"KiB", 0x1p10},
    {"M", 0x1p20},   {"MB", 0x1p20}, {"MiB", 0x1p20}, {"G", 0x1p30},   {"GB", 0x1p30},
    {"GiB", 0x1p30}, {"T", 0x1p40},  {"TB", 0x1p40},  {"TiB", 0x1p40}, {0},
};

char *onus_trimmed_copy(onus_pool *pool, const char *start, size_t length)
{
    for (; length > 0 && *start == ' '; length--)
        start++;
    while (length > 0 && start[length - 1] == ' ')
        length--;
    return onus_copy_string(pool, start, length);
}

uint32_t onus_find_option(onus_context *context, onus_verb_id verb, const char *prefix,
                          const char *name)
{
    onus_spelling spelling = {.typo = name};
    const char *related = NULL; /* One that starts with the name, or the other way round. */
    for (uint32_t option = 0; option < ONUS_OPTION_COUNT; option++) {
        const char *candidate = onus_options[option].name;
        if (strcmp(candidate, name) == 0) {
            if (onus_takes(verb, option))
                return option;
            onus_record_failure(context, ONUS_INVALID, "", "'%s%s' does not apply to %s%s", prefix,
                                name, verb < ONUS_VERB_COUNT ? "onus " : "a suite",
                                verb < ONUS_VERB_COUNT ? onus_verbs[verb].name : "");
            return ONUS_NONE;
        }
        if (onus_takes(verb, option)) {
            onus_spelling_offer(&spelling, candidate);
            const size_t common = strnlen(candidate, strlen(name));
            if (related == NULL && common > 0 && strncmp(candidate, name, common) == 0)
                related = candidate;
        }
    }
    const char *nearest = spelling.nearest != NULL ? spelling.nearest : related;
    if (nearest == NULL)
        onus_record_failure(context, ONUS_INVALID, "", "unknown option '%s%s'", prefix, name);
    else
        onus_record_failure(context, ONUS_INVALID, "",
                            "unknown option '%s%s'; did you mean '%s%s'?", prefix, name, prefix,
                            nearest);
    return ONUS_NONE;
}

/* A decimal number without a sign, times its unit; NAN if the text is anything else. */
static double read_quantity(const char *text, const unit *units)
{
    const size_t length = strspn(text, "0123456789.eE+-");
    char *end = NULL;
    const double number = strtod(text, &end);
    if (!(isdigit((unsigned char)*text) || *text == '.') || end == text || end > text + length)
        return NAN;
    for (end += *end == ' '; units->name != NULL; units++)
        if (strcasecmp(end, units->name) == 0)
            return number * units->factor;
    return NAN;
}

static bool read_count(const char *text, uint64_t *count)
{
    if (*text != '\0' && text[strspn(text, "0123456789")] == '\0') {
        errno = 0;
        *count = strtoull(text, NULL, 10);
        return errno == 0;
    }
    const double number = strpbrk(text, "eE") != NULL ? read_quantity(text, no_units) : NAN;
    if (!(number <= 0x1p53 && number == floor(number)))
        return false;
    *count = (uint64_t)number;
    return true;
}

static bool read_word(onus_pool *pool, const onus_option *option, onus_setting *setting)
{
    const char *text = setting->text;
    char *head = onus_copy_string(pool, text, strcspn(text, ":"));
    onus_spelling spelling = {.typo = head};
    onus_text all = onus_text_open(pool);
    for (size_t place = 0; head != NULL && option->words[place] != NULL; place++) {
        const char *word = option->words[place];
        const size_t length = strlen(word);
        if (length == 0)
            continue;
        const bool has_names = word[length - 1] == ':';
        if (has_names ? strncmp(text, word, length) == 0 && text[length] != '\0'
                      : strcmp(text, word) == 0) {
            setting->count = place;
            return true;
        }
        if (strcmp(text, word) != 0) /* Else only the names are missing. */
            onus_spelling_offer(&spelling, word);
        const char *joint = all.bytes.count == 0               ? ""
                            : option->words[place + 1] != NULL ? ", "
                                                               : " or ";
        onus_text_format(&all, "%s%s%s", joint, word, has_names ? "NAMES" : "");
    }
    return head != NULL && onus_text_finish(&all) != NULL &&
           ONUS_FAIL(pool->context, ONUS_INVALID, "--%s takes %s, not '%s'%s", option->name,
                     all.bytes.items, text, onus_spelling_hint(&spelling));
}

static bool refuse(onus_context *context, const onus_option *option, const char *wanted,
                   const char *text)
{
    return ONUS_FAIL(context, ONUS_INVALID, "--%s takes %s, not '%s'", option->name, wanted, text);
}

static bool read_setting(onus_pool *pool, const onus_option *option, onus_setting *setting)
{
    onus_context *context = pool->context;
    const char *text = setting->text;
    switch (option->type) {
    case ONUS_TAKES_NOTHING:
        return true;
    case ONUS_TAKES_WORD:
        return read_word(pool, option, setting);
    case ONUS_TAKES_COUNT:
        return (read_count(text, &setting->count) && setting->count >= option->least &&
                setting->count <= option->most) ||
               ONUS_FAIL(context, ONUS_INVALID,
                         "--%s takes a whole number from %" PRIu64 " to %" PRIu64 ", not '%s'",
                         option->name, option->least, option->most, text);
    case ONUS_TAKES_FRACTION:
        setting->number = read_quantity(text, no_units);
        return (setting->number > 0 && setting->number < 1) ||
               refuse(context, option, "a number above 0 and below 1, such as 0.01", text);
    case ONUS_TAKES_SECONDS:
        setting->number = read_quantity(text, time_units);
        return (setting->number > 0 && isfinite(setting->number)) ||
               refuse(context, option, "a time above 0, such as 90, 1.5, 10m or 2h", text);
    case ONUS_TAKES_SIZE:
        setting->number = read_quantity(text, size_units);
        if (!(setting->number >= 1 && setting->number < 0x1p63))
            return refuse(context, option, "a size such as 500M or 4G", text);
        setting->count = (uint64_t)setting->number;
        return true;
    case ONUS_TAKES_INPUT:
    case ONUS_TAKES_OUTPUT:
    case ONUS_TAKES_FOLDER:
        return *text != '\0' || refuse(context, option, "a path", text);
    default:
        return (onus_utf8_valid(text, strlen(text)) || refuse(context, option, "UTF-8", text)) &&
               (*text != '\0' || option->type == ONUS_TAKES_OPTIONAL_TEXT ||
                option->type == ONUS_TAKES_LIST || refuse(context, option, option->argument, text));
    }
}

bool onus_set_option(onus_pool *pool, onus_host_settings *settings, size_t option, char *text)
{
    const onus_option *row = &onus_options[option];
    const char *before = settings->of[option].text;
    if (before != NULL && row->type == ONUS_TAKES_LIST)
        text = onus_format(pool, "%s,%s", before, text);
    else if (before != NULL && strcmp(before, text) != 0)
        return ONUS_FAIL(pool->context, ONUS_INVALID, "--%s is given twice, as '%s' and as '%s'",
                         row->name, before, text);
    settings->of[option].text = text;
    return text != NULL && read_setting(pool, row, &settings->of[option]);
}

void onus_apply_limits(onus_context *context, const onus_host_settings *settings)
{
    if (onus_given(settings, ONUS_OPTION_THREADS))
        context->threads = (uint32_t)settings->of[ONUS_OPTION_THREADS].count;
    if (onus_given(settings, ONUS_OPTION_TIME_LIMIT))
        context->deadline = onus_now() + settings->of[ONUS_OPTION_TIME_LIMIT].number;
    if (onus_given(settings, ONUS_OPTION_MEMORY_LIMIT))
        context->memory_limit = settings->of[ONUS_OPTION_MEMORY_LIMIT].count;
}
