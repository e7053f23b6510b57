/* What a property asks, in terms of objectives. */
#include "frontends/prism/prism.h"
#include "frontends/properties/properties_file.h"

#include <stdlib.h>

typedef struct form {
    const char *quantifier; /* What stands before the bracket, without blanks. */
    const char *path;       /* The temporal operators. */
    onus_prism_objective objective;
    bool probabilistic;
    const char *remark; /* Ends the sentence on how it was read. */
} form;

static const form forms[] = {
    {"A", "G", ONUS_PRISM_AVOID, false, ""},
    {"E", "F", ONUS_PRISM_AVOID, false, " (a path to such a state is taken as the failure)"},
    {"P>=1", "G", ONUS_PRISM_AVOID, false, ""},
    {"P>=1", "F", ONUS_PRISM_REACH, false, ""},
    {"P>=1", "GF", ONUS_PRISM_RECUR, false, " infinitely often"},
    {"Pmax=?", "F", ONUS_PRISM_REACH, true, " with the highest probability"},
    {"Pmin=?", "F", ONUS_PRISM_AVOID, true, " with the highest probability"},
};

static const char *const verbs[] = {"avoid", "reach", "visit"};

static bool reject(const prism_reader *reader, size_t token)
{
    const source_place place = {reader->source, reader->tokens.items[token].start};
    return SOURCE_FAIL(reader->pool->context, place,
                       "this property is not supported\n"
                       "With an expression e over states, these are:\n"
                       "  A [ G e ], P>=1 [ G e ]   avoid the states where e fails\n"
                       "  E [ F e ]                 avoid e, to which a path is the failure\n"
                       "  P>=1 [ F e ]              reach e\n"
                       "  P>=1 [ G F e ]            visit e infinitely often\n"
                       "  Pmax=? [ F e ]            reach e with the highest probability\n"
                       "  Pmin=? [ F e ]            avoid e with the highest probability");
}

/* The capitals can also be variables: they are operators only before an operand. */
static bool sees_temporal(const prism_reader *reader)
{
    const prism_token_kind next = prism_peek(reader, 1)->kind;
    return prism_sees_any(reader, 0, (const char *const[]){"F", "G", "X", "U", "W", "R", NULL}) &&
           (next == PRISM_TOKEN_NAME || next == PRISM_TOKEN_STRING || next == PRISM_TOKEN_INTEGER ||
            next == PRISM_TOKEN_REAL || prism_sees(reader, 1, "(") || prism_sees(reader, 1, "!"));
}

/* Reads up to the state expression, and counts the round brackets that open before operators. */
static const form *read_form(prism_reader *reader, size_t end, size_t *open_brackets)
{
    onus_text quantifier = onus_text_open(reader->pool);
    onus_text path = onus_text_open(reader->pool);
    for (; reader->next < end && !prism_accept(reader, "["); reader->next++) {
        const char *spelling = prism_spelling(reader, 0);
        const prism_token_kind kind = prism_peek(reader, 0)->kind;
        const bool one = kind == PRISM_TOKEN_REAL && strtod(spelling, NULL) == 1;
        onus_text_add(&quantifier, one ? "1" : kind == PRISM_TOKEN_STRING ? "\"" : spelling);
    }
    while (reader->next < end) {
        const size_t before = reader->next;
        while (prism_sees(reader, 0, "("))
            reader->next++;
        if (!sees_temporal(reader)) {
            reader->next = before;
            break;
        }
        *open_brackets += reader->next - before;
        onus_text_add(&path, prism_spelling(reader, 0));
        reader->next++;
    }
    if (onus_text_finish(&quantifier) == NULL || onus_text_finish(&path) == NULL)
        return NULL;
    for (size_t at = 0; at < ONUS_COUNT_OF(forms); at++)
        if (strcmp(forms[at].quantifier, quantifier.bytes.items) == 0 &&
            strcmp(forms[at].path, path.bytes.items) == 0)
            return &forms[at];
    return NULL;
}

/* A well-formed expression without the round brackets that enclose all of it. */
static prism_span without_brackets(const prism_reader *reader, prism_span span)
{
    const prism_token *tokens = reader->tokens.items;
    const char *text = reader->source->text;
    size_t depth = 0;
    size_t enclosing = SIZE_MAX; /* The least depth of anything but a bracket. */
    for (size_t at = span.first; at < span.end; at++) {
        if (text[tokens[at].start] == '(')
            depth++;
        else if (text[tokens[at].start] == ')')
            depth--;
        else if (depth < enclosing)
            enclosing = depth;
    }
    return (prism_span){span.first + enclosing, span.end - enclosing};
}

/* Reads the state expression and the brackets that end the property. */
static bool read_condition(prism_reader *reader, size_t end, size_t open_brackets, prism_span *span,
                           const prism_expression **condition)
{
    span->first = reader->next;
    for (; reader->next < end; reader->next++)
        if (sees_temporal(reader) || prism_sees(reader, 0, "[") || prism_sees(reader, 0, "{"))
            return reject(reader, reader->next);
    reader->next = span->first;
    *condition = prism_parse_expression(reader);
    span->end = reader->next;
    if (*condition == NULL)
        return false;
    for (; open_brackets > 0; open_brackets--)
        if (!prism_accept(reader, ")"))
            return reject(reader, reader->next);
    if (reader->next >= end)
        return prism_expect(reader, "]");
    return (prism_accept(reader, "]") && reader->next == end) || reject(reader, reader->next);
}

/* Writes the condition, or with `negate` its opposite. */
static bool write_target(onus_text *text, const prism_properties_file *file, prism_span span,
                         const prism_expression *condition, bool negate, bool expanded)
{
    const prism_token *tokens = file->reader.tokens.items;
    if (negate && condition->operation == TERM_NOT) {
        span = without_brackets(&file->reader, (prism_span){span.first + 1, span.end});
        negate = false;
    }
    const bool single = span.end - span.first == 1;
    /* On its own, a name would be taken for the label of that name, if there is one. */
    const bool bracketed =
        negate ? !single : expanded && single && tokens[span.first].kind == PRISM_TOKEN_NAME;
    onus_text_add(text, negate ? "!" : "");
    onus_text_add(text, bracketed ? "(" : "");
    if (!expanded)
        prism_write_tokens(text, &file->reader, span);
    else if (!prism_write_expanded(text, file, span))
        return false;
    onus_text_add(text, bracketed ? ")" : "");
    return true;
}

static bool interpret(onus_pool *pool, prism_properties_file *file, prism_span tokens,
                      onus_prism_property *property)
{
    prism_reader *reader = &file->reader;
    reader->next = tokens.first;
    size_t open_brackets = 0;
    const form *found = read_form(reader, tokens.end, &open_brackets);
    if (found == NULL)
        return reject(reader, tokens.first);
    prism_span span;
    const prism_expression *condition = NULL;
    if (!read_condition(reader, tokens.end, open_brackets, &span, &condition))
        return false;

    span = without_brackets(reader, span);
    const bool negate = strcmp(found->path, "G") == 0;
    onus_text target = onus_text_open(pool);
    onus_text reading = onus_text_open(pool);
    onus_text_add(&reading, "read ");
    prism_write_tokens(&reading, reader, tokens);
    onus_text_format(&reading, " as: %s ", verbs[found->objective]);
    if (!write_target(&target, file, span, condition, negate, true) ||
        !write_target(&reading, file, span, condition, negate, false))
        return false;
    onus_text_add(&reading, found->remark);
    *property = (onus_prism_property){found->objective, found->probabilistic,
                                      onus_text_finish(&target), onus_text_finish(&reading), NULL};
    return property->target != NULL && property->reading != NULL;
}

bool onus_prism_read_property(onus_pool *pool, const char *file_name, const char *text,
                              size_t length, const char *name, const char *constants,
                              onus_prism_property *property)
{
    ONUS_SCRATCH(scratch, pool->context);
    prism_properties_file file;
    if (!prism_read_properties_file(&scratch, source_new(&scratch, file_name, text, length),
                                    constants, &file))
        return false;
    const prism_listed_property *picked = prism_pick_property(&file, name);
    if (picked == NULL || !interpret(pool, &file, picked->tokens, property))
        return false;
    onus_text left = onus_text_open(pool);
    prism_write_model_constants(&left, &file);
    if (onus_text_finish(&left) == NULL)
        return false;
    property->model_constants = left.bytes.count == 0 ? NULL : left.bytes.items;
    return true;
}
