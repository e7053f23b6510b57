/* Writes the man page and the bash completion from the tables of options.h, at build time. */
#include "host/cli/help.h"

#include <stdio.h>
#include <string.h>

static void write_roff(FILE *file, const char *text)
{
    (void)fputs("\\&", file); /* Or a leading dot would start a request. */
    for (; *text != '\0'; text++) {
        if (strchr("-'\\", *text) == NULL)
            (void)fputc(*text, file);
        else
            (void)fputs(*text == '-' ? "\\-" : *text == '\'' ? "\\(aq" : "\\e", file);
    }
}

static void write_paragraph(FILE *file, const char *request, const char *text)
{
    (void)fprintf(file, "%s\n", request);
    write_roff(file, text);
    (void)fputc('\n', file);
}

static void write_man_option(FILE *file, size_t at)
{
    const onus_option *option = &onus_options[at];
    if (option->section != NULL)
        (void)fprintf(file, ".SS %s\n", option->section);
    (void)fputs(".TP\n\\fB", file);
    if (option->letter != 0)
        (void)fprintf(file, "\\-%c, ", option->letter);
    (void)fputs("\\-\\-", file);
    write_roff(file, option->name);
    (void)fputs(" \\fI", file);
    write_roff(file, option->argument != NULL ? option->argument : "");
    write_paragraph(file, "\\fR", option->help);
    const char *joint = "[";
    for (onus_verb_id verb = 0; verb < ONUS_VERB_COUNT; verb++) {
        if (onus_takes(verb, at)) {
            (void)fprintf(file, "%s%s", joint, onus_verbs[verb].name);
            joint = ", ";
        }
    }
    (void)fputs("]\n", file);
}

static void write_man_page(FILE *file)
{
    const onus_verb *const end = onus_verbs + ONUS_VERB_COUNT;
    (void)fputs(".TH ONUS 1 \"\" \"Onus " ONUS_VERSION
                "\" \"User Commands\"\n.nh\n.ad l\n.SH NAME\n"
                "onus \\- Shapley responsibility for the actors of a model\n.SH SYNOPSIS\n",
                file);
    for (const onus_verb *verb = onus_verbs; verb < end; verb++)
        (void)fprintf(file, "\\fBonus %s\\fR \\fI%s\\fR [options]\n.br\n", verb->name,
                      verb->operands);
    write_paragraph(file, ".SH DESCRIPTION", onus_purpose);
    (void)fputs("Results go to standard output; notes, progress and errors to standard error.\n"
                ".SH COMMANDS\n",
                file);
    for (const onus_verb *verb = onus_verbs; verb < end; verb++) {
        (void)fprintf(file, ".TP\n\\fB%s", verb->name);
        write_paragraph(file, "\\fR", verb->summary);
        write_paragraph(file, ".IP", verb->details);
    }
    (void)fputs(".SH OPTIONS\nThe commands that take an option are in brackets.\n", file);
    for (size_t option = 0; option < ONUS_OPTION_COUNT; option++)
        write_man_option(file, option);
    (void)fputs(".SH EXIT STATUS\n", file);
    for (size_t status = 0; status < ONUS_COUNT_OF(onus_exit_meanings); status++) {
        (void)fprintf(file, ".TP\n.B %zu", status);
        write_paragraph(file, "", onus_exit_meanings[status]);
    }
    (void)fputs(".SH ENVIRONMENT\n.TP\n.B NO_COLOR\nTurns colour off.\n.SH EXAMPLES\n", file);
    for (const onus_verb *verb = onus_verbs; verb < end; verb++) {
        for (const onus_example *example = verb->examples; example->command != NULL; example++) {
            write_paragraph(file, ".TP", example->purpose);
            write_paragraph(file, ".B", example->command);
        }
    }
    (void)fputs(".SH SEE ALSO\n.BR dot (1)\n", file);
}

/* The case for the word after an option. */
static void write_argument_case(FILE *file, const onus_option *option)
{
    if (option->type == ONUS_TAKES_NOTHING || option->type == ONUS_TAKES_OPTIONAL_TEXT)
        return;
    (void)fprintf(file, "    --%s", option->name);
    if (option->letter != 0)
        (void)fprintf(file, " | -%c", option->letter);
    if (option->type == ONUS_TAKES_INPUT || option->type == ONUS_TAKES_OUTPUT) {
        (void)fputs(") compopt -o default 2>/dev/null; return ;;\n", file);
    } else if (option->type == ONUS_TAKES_FOLDER) {
        (void)fputs(") compopt -o dirnames 2>/dev/null; return ;;\n", file);
    } else {
        (void)fputs(") _onus_offer '", file);
        for (const char *const *word = option->words; word != NULL && *word != NULL; word++)
            (void)fprintf(file, "%s ", *word);
        (void)fputs("'; return ;;\n", file);
    }
}

static void write_options_of(FILE *file, onus_verb_id verb)
{
    for (size_t option = 0; option < ONUS_OPTION_COUNT; option++)
        if (onus_takes(verb, option))
            (void)fprintf(file, "--%s ", onus_options[option].name);
}

static void write_completion(FILE *file)
{
    (void)fputs("# bash completion for onus\n\n"
                "_onus_offer() {\n"
                "    mapfile -t COMPREPLY < <(compgen -W \"$1\" -- \"${COMP_WORDS[COMP_CWORD]}\")\n"
                "    [[ ${COMPREPLY[*]} != *: ]] || compopt -o nospace 2>/dev/null\n"
                "}\n\n"
                "_onus() {\n"
                "    COMPREPLY=()\n"
                "    if ((COMP_CWORD == 1)); then\n"
                "        _onus_offer '",
                file);
    for (onus_verb_id verb = 0; verb < ONUS_VERB_COUNT; verb++)
        (void)fprintf(file, "%s ", onus_verbs[verb].name);
    write_options_of(file, ONUS_NO_VERB);
    (void)fputs("'\n        return\n    fi\n    case ${COMP_WORDS[COMP_CWORD - 1]} in\n", file);
    for (size_t option = 0; option < ONUS_OPTION_COUNT; option++)
        write_argument_case(file, &onus_options[option]);
    (void)fputs("    esac\n    case ${COMP_WORDS[1]},${COMP_WORDS[COMP_CWORD]} in\n", file);
    for (onus_verb_id verb = 0; verb < ONUS_VERB_COUNT; verb++) {
        (void)fprintf(file, "    %s,-*) _onus_offer '", onus_verbs[verb].name);
        write_options_of(file, verb);
        (void)fputs("' ;;\n", file);
    }
    (void)fputs("    *) compopt -o default 2>/dev/null ;;\n    esac\n}\n\ncomplete -F _onus onus\n",
                file);
}

static bool write_file(const char *path, void (*write)(FILE *))
{
    FILE *file = fopen(path, "w");
    if (file != NULL) {
        write(file);
        const bool written = !ferror(file);
        if (fclose(file) == 0 && written)
            return true;
    }
    perror(path);
    return false;
}

int main(int count, char **arguments)
{
    if (count != 3) {
        (void)fputs("usage: onus_manuals MAN_PAGE COMPLETION\n", stderr);
        return 2;
    }
    return write_file(arguments[1], write_man_page) && write_file(arguments[2], write_completion)
               ? 0
               : 1;
}
