/* Reads the command line. getopt_long() could neither suggest names nor take `--positive NAME`. */
#include "host/cli/commands.h"

#include "base/spelling.h"

#include <string.h>

typedef struct reader {
    onus_pool *pool;
    onus_host_settings *settings;
    char **next, **end;
    bool guessed_actor; /* --positive took the word after it, which may have been the model. */
} reader;

static bool is_option(const char *argument)
{
    return argument[0] == '-' && argument[1] != '\0';
}

static bool read_verb(onus_context *context, const char *name, onus_host_settings *settings)
{
    onus_spelling spelling = {.typo = name};
    for (onus_verb_id verb = 0; verb < ONUS_VERB_COUNT; verb++) {
        if (strcmp(onus_verbs[verb].name, name) == 0) {
            settings->verb = verb;
            return true;
        }
        onus_spelling_offer(&spelling, onus_verbs[verb].name);
    }
    if (strchr(name, '.') != NULL)
        return ONUS_FAIL(context, ONUS_INVALID,
                         "unknown command '%s'; did you mean 'onus analyze %s'?", name, name);
    return ONUS_FAIL(context, ONUS_INVALID, "unknown command '%s'%s", name,
                     onus_spelling_hint(&spelling));
}

/* Options may come before the command, but what they mean does not depend on it. */
static uint32_t identify(const reader *reader, const char *argument, size_t length)
{
    const size_t dashes = argument[1] == '-' ? 2 : 1;
    const char *name = onus_copy_string(reader->pool, argument + dashes, length - dashes);
    if (name == NULL)
        return ONUS_NONE;
    onus_verb_id verb = reader->settings->verb;
    for (uint32_t option = 0; option < ONUS_OPTION_COUNT; option++) {
        const onus_option *row = &onus_options[option];
        if (dashes == 1 && length == 2 && row->letter == argument[1])
            name = row->name;
        if (verb == ONUS_NO_VERB && strcmp(row->name, name) == 0)
            return option;
    }
    return onus_find_option(reader->pool->context, verb == ONUS_NO_VERB ? ONUS_ANALYZE : verb, "--",
                            name);
}

static bool read_option(reader *reader, char *argument)
{
    onus_context *context = reader->pool->context;
    char *end = argument + strcspn(argument, "=");
    const uint32_t option = identify(reader, argument, (size_t)(end - argument));
    if (option == ONUS_NONE)
        return false;
    const onus_option *row = &onus_options[option];
    const char *following = reader->next < reader->end ? *reader->next : "--"; /* No value. */
    char *text = *end == '=' ? end + 1 : end;
    if (row->type == ONUS_TAKES_NOTHING) {
        if (*end == '=')
            return ONUS_FAIL(context, ONUS_INVALID, "--%s takes no value", row->name);
    } else if (*end != '=' && row->type == ONUS_TAKES_OPTIONAL_TEXT) {
        reader->guessed_actor = *following != '-';
        text = reader->guessed_actor ? *reader->next++ : text;
    } else if (*end != '=') {
        if (strncmp(following, "--", 2) == 0)
            return ONUS_FAIL(context, ONUS_INVALID, "--%s needs a value: --%s %s", row->name,
                             row->name, row->argument);
        text = *reader->next++;
    }
    return onus_set_option(reader->pool, reader->settings, option, text);
}

static bool read_word(const reader *reader, char *word)
{
    onus_host_settings *settings = reader->settings;
    if (settings->verb != ONUS_NO_VERB)
        return ONUS_PUSH(reader->pool, &settings->operands, word);
    if (strcmp(word, "help") == 0)
        return onus_set_option(reader->pool, settings, ONUS_OPTION_HELP, strchr(word, '\0')) &&
               (reader->next == reader->end ||
                read_verb(reader->pool->context, *reader->next, settings));
    return read_verb(reader->pool->context, word, settings);
}

static bool check_command(const reader *reader)
{
    onus_context *context = reader->pool->context;
    onus_host_settings *settings = reader->settings;
    if (settings->verb == ONUS_NO_VERB)
        return ONUS_FAIL(context, ONUS_INVALID,
                         "a command is missing, such as 'onus analyze MODEL'");
    for (size_t option = 0; option < ONUS_OPTION_COUNT; option++)
        if (onus_given(settings, option) &&
            onus_find_option(context, settings->verb, "--", onus_options[option].name) == ONUS_NONE)
            return false;
    char **actor = &settings->of[ONUS_OPTION_POSITIVE].text;
    if (settings->operands.count == 0 && reader->guessed_actor) {
        if (!ONUS_PUSH(reader->pool, &settings->operands, *actor))
            return false;
        *actor = "";
    }
    const onus_verb *verb = &onus_verbs[settings->verb];
    if (settings->operands.count == 0)
        return ONUS_FAIL(context, ONUS_INVALID, "a file is missing: onus %s %s", verb->name,
                         verb->operands);
    /* Beside an expression, a second word may be its rest as well as a file. */
    size_t most = verb->most_operands;
    const char *advice = "";
    for (size_t option = 0; option < ONUS_OPTION_COUNT; option++) {
        if (onus_given(settings, option) &&
            (onus_options[option].excludes & ONUS_BIT(ONUS_OPTION_PROPS))) {
            most = 1;
            advice = ", and a file of properties takes the place of --bad, --reach and --recur";
        }
    }
    if (settings->operands.count > most && settings->verb != ONUS_ANALYZE)
        return ONUS_FAIL(context, ONUS_INVALID, "unexpected argument '%s' after onus %s %s",
                         settings->operands.items[most], verb->name, verb->operands);
    if (settings->operands.count > most)
        return ONUS_FAIL(context, ONUS_INVALID,
                         "unexpected argument '%s'; an expression with blanks needs quotes%s",
                         settings->operands.items[most], advice);
    if (most != 2 || settings->operands.count != 2)
        return true;
    return onus_set_option(reader->pool, settings, verb->second_operand,
                           settings->operands.items[--settings->operands.count]);
}

bool onus_read_arguments(onus_pool *pool, size_t count, char **arguments,
                         onus_host_settings *settings)
{
    *settings = (onus_host_settings){.verb = ONUS_NO_VERB};
    reader reader = {pool, settings, arguments, arguments + count, false};
    bool options_ended = false;
    while (reader.next < reader.end) {
        char *argument = *reader.next++;
        if (!options_ended && strcmp(argument, "--") == 0)
            options_ended = true;
        else if (!options_ended && is_option(argument) ? !read_option(&reader, argument)
                                                       : !read_word(&reader, argument))
            return false;
        if (onus_given(settings, ONUS_OPTION_HELP) || onus_given(settings, ONUS_OPTION_VERSION))
            return true;
    }
    return check_command(&reader) && onus_check_settings(pool->context, settings);
}
