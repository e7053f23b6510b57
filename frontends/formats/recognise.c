#include "frontends/formats/recognise.h"

#include "frontends/formats/input/words.h"

#include <strings.h>

/* How far comments may push the first telling line. */
enum { LOOKAHEAD = 256 << 10 };

static const char *after_line(const char *line)
{
    return line + strcspn(line, "\n");
}

/* The first line from `cursor` on that is no comment, or Storm's "#DECLARATION". */
static const char *skip_comments(const char *cursor)
{
    for (;; cursor = after_line(cursor)) {
        cursor += strspn(cursor, " \t\f\n");
        if (!onus_starts_with(cursor, "//") &&
            (cursor[0] != '#' || onus_starts_with(cursor, "#DECLARATION")))
            return cursor;
    }
}

/* Storm's .tra starts with a type, as a PRISM program may, but goes on with a number. */
static bool is_storm_explicit(const char *line)
{
    static const char *const types[] = {"dtmc", "ctmc", "mdp", "ma"};
    const onus_word word = onus_word_between(line, after_line(line));
    for (size_t at = 0; at < ONUS_COUNT_OF(types); at++)
        if (word.length == strlen(types[at]) && strncasecmp(line, types[at], word.length) == 0)
            return onus_is_digit(*skip_comments(after_line(line)));
    return false;
}

/* A suite, a baseline, a part or a result. JANI's own keys can come in any order. */
static bool is_own_json(const char *text)
{
    return (strstr(text, "\"schema\"") != NULL || strstr(text, "\"checks\"") != NULL) &&
           strstr(text, "\"jani-version\"") == NULL && strstr(text, "\"automata\"") == NULL;
}

/* Why a file that starts with `line` is no model, or NULL. */
static const char *objection_to(const char *text, const char *line)
{
    if (line[0] == '\0')
        return text[strspn(text, " \t\f\n")] == '\0' ? "the file is empty"
                                                     : "the file has nothing but comments";
    if (line[0] == '{' && is_own_json(line))
        return "this is JSON, not a model; `onus check` and `onus record` take suites";
    if (line[0] == '(' && onus_starts_with(skip_comments(after_line(line)), "0:"))
        return "this is a list of states; name the .tra file, and Onus finds the .sta beside it";
    if (line[0] == '(')
        return "this looks like a counterexample, not a model; give it with --counterexample";
    if (line[0] == '#' || onus_starts_with(line + strspn(line, "0123456789"), "=\""))
        return "this is a list of labels; name the .tra file, and Onus finds the .lab beside it";
    if (onus_starts_with(text, "# Reward structure") && onus_is_digit(line[0]))
        return "this is a list of rewards; name the .tra file, and Onus finds this one beside it";
    if (onus_starts_with(line, "index.json") || onus_starts_with(line, "/index.json"))
        return "this is a readable dump of a UMB file; export the model as .umb instead";
    return NULL;
}

bool onus_recognise_text(onus_stream *text, onus_model_format *format)
{
    if (!onus_stream_fill(text, LOOKAHEAD))
        return false;
    const char *line = skip_comments(onus_stream_bytes(text));
    const bool undecided = line[0] == '\0' && !text->ended;
    const char *objection = undecided ? NULL : objection_to(onus_stream_bytes(text), line);
    if (objection != NULL)
        return ONUS_BAD_FILE(text, "%s", objection);
    if (line[0] == '{')
        *format = ONUS_FORMAT_JANI;
    else if (line[0] == '@')
        *format = ONUS_FORMAT_DRN;
    else if (onus_is_digit(line[0]))
        *format = ONUS_FORMAT_EXPLICIT;
    else
        *format = is_storm_explicit(line) ? ONUS_FORMAT_STORM_EXPLICIT : ONUS_FORMAT_PRISM;
    return true;
}
