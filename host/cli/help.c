#include "host/cli/help.h"

#include "host/report/lines.h"

enum { HELP_COLUMN = 28 };

const char onus_purpose[] =
    "Onus computes how far each actor of a model (a module, an action, a group of states) is "
    "responsible for a failed property.";

const char *const onus_exit_meanings[4] = {
    "done, or the answer is \"yes\"",
    "a check failed, or the answer is \"no\"",
    "bad usage or input, or a file could not be written",
    "a limit was hit, the run was cancelled, or the answer is \"unknown\"",
};

/* Appends words from `indent` on, where the current line has got to, and ends the line. */
static void write_wrapped(onus_text *text, size_t indent, const char *words)
{
    onus_line line = {text, .hang = indent, .column = indent};
    onus_add_words(&line, "", words);
    onus_end_line(&line);
}

/* Ends a line that started at `start` with a description in the second column. */
static void write_description(onus_text *text, size_t start, const char *description)
{
    onus_text_format(text, "%*s", HELP_COLUMN - (int)(text->bytes.count - start), "");
    write_wrapped(text, HELP_COLUMN, description);
}

static void write_options(onus_text *text, onus_verb_id verb)
{
    const char *section = NULL;
    for (size_t at = 0; at < ONUS_OPTION_COUNT; at++) {
        const onus_option *option = &onus_options[at];
        section = option->section != NULL ? option->section : section;
        if (!onus_takes(verb, at))
            continue;
        if (section != NULL)
            onus_text_format(text, "\n%s:\n", section);
        section = NULL;
        const size_t start = text->bytes.count;
        onus_text_add(text, "  ");
        if (option->letter != 0)
            onus_text_format(text, "-%c, ", option->letter);
        onus_text_format(text, "--%s %s", option->name, option->argument ? option->argument : "");
        write_description(text, start, option->help);
    }
}

static void write_option_names(onus_text *text, onus_verb_id verb)
{
    onus_text names = onus_text_open(text->pool);
    for (size_t at = 0; at < ONUS_OPTION_COUNT; at++)
        if (onus_takes(verb, at))
            onus_text_format(&names, "%s--%s", names.bytes.count > 0 ? " " : "",
                             onus_options[at].name);
    text->failed |= onus_text_finish(&names) == NULL;
    if (!text->failed)
        write_wrapped(text, 2, names.bytes.items);
}

static void write_examples(onus_text *text, const onus_verb *verb)
{
    for (const onus_example *example = verb->examples; example->command != NULL; example++)
        onus_text_format(text, "  %s\n    %s\n", example->purpose, example->command);
}

static void write_overview(onus_text *text)
{
    onus_text_add(text, "Usage: onus COMMAND [options]\n\n");
    write_wrapped(text, 0, onus_purpose);
    onus_text_add(text, "\nCommands:\n");
    for (const onus_verb *verb = onus_verbs; verb < onus_verbs + ONUS_VERB_COUNT; verb++) {
        const size_t start = text->bytes.count;
        onus_text_format(text, "  %s %s", verb->name, verb->operands);
        write_description(text, start, verb->summary);
    }
    onus_text_add(text, "\nOptions of analyze, which 'onus analyze --help' explains:\n  ");
    write_option_names(text, ONUS_ANALYZE);
    onus_text_add(text, "\nExamples:\n");
    write_examples(text, &onus_verbs[ONUS_ANALYZE]);
    write_examples(text, &onus_verbs[ONUS_CHECK]);
    onus_text_add(text, "\nExit status:\n");
    for (size_t status = 0; status < ONUS_COUNT_OF(onus_exit_meanings); status++)
        onus_text_format(text, "  %zu  %s\n", status, onus_exit_meanings[status]);
    onus_text_add(text, "\n'onus COMMAND --help' lists a command's options.\n");
}

void onus_write_help(onus_text *text, onus_verb_id verb)
{
    if (verb == ONUS_NO_VERB) {
        write_overview(text);
        return;
    }
    const onus_verb *row = &onus_verbs[verb];
    onus_text_format(text, "Usage: onus %s %s [options]\n\n%c%s.\n\n", row->name, row->operands,
                     row->summary[0] - 'a' + 'A', row->summary + 1);
    write_wrapped(text, 0, row->details);
    write_options(text, verb);
    onus_text_add(text, "\nExamples:\n");
    write_examples(text, row);
}
