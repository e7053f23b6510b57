#include "frontends/properties/grammar.h"

#include <string.h>

#define WORDS(...) ((const char *const[]){__VA_ARGS__, NULL})

typedef prism_expression *operand_parser(prism_reader *reader);

static operand_parser parse_state_operand, parse_path_operand;

/* In the order of Comparison, from 1. */
static const char *const relations[] = {">=", ">", "<=", "<", NULL};

/* ----------------------------------------------------------------------------- looking ahead */

/* These take and give positions as a number of tokens ahead. */

static size_t skip_group(const prism_reader *reader, size_t ahead)
{
    const size_t at = (size_t)(prism_peek(reader, ahead) - reader->tokens.items);
    return ahead + ((const property_reader *)reader)->closers[at] - at + 1;
}

static bool sees_atom(const prism_reader *reader, size_t ahead)
{
    const prism_token_kind kind = prism_peek(reader, ahead)->kind;
    return kind == PRISM_TOKEN_NAME || kind == PRISM_TOKEN_STRING || kind == PRISM_TOKEN_INTEGER ||
           kind == PRISM_TOKEN_REAL;
}

static bool sees_operand(const prism_reader *reader, size_t ahead)
{
    return (sees_atom(reader, ahead) && !prism_sees(reader, ahead, "mod")) ||
           prism_sees_call(reader, ahead) || prism_sees_any(reader, ahead, WORDS("(", "!", "<<"));
}

static size_t skip_sum(const prism_reader *reader, size_t ahead)
{
    for (;; ahead++) {
        while (prism_sees(reader, ahead, "-"))
            ahead++;
        ahead += prism_sees_call(reader, ahead);
        if (!sees_atom(reader, ahead) && !prism_sees(reader, ahead, "("))
            return ahead;
        ahead = skip_group(reader, ahead);
        if (!prism_sees_any(reader, ahead, WORDS("+", "-", "*", "/", "^", "%")))
            return ahead;
    }
}

/* Whether `=?` is there, or a bracket after any bound: what sets an operator apart from a name. */
static bool sees_question(const prism_reader *reader, size_t ahead)
{
    while (prism_sees_any(reader, ahead, WORDS("min", "max")))
        ahead++;
    if ((prism_sees(reader, ahead, "=") && prism_sees(reader, ahead + 1, "?")) ||
        prism_sees(reader, ahead, "["))
        return true;
    return (prism_sees_any(reader, ahead, relations) || prism_sees(reader, ahead, "=")) &&
           prism_sees(reader, skip_sum(reader, ahead + 1), "[");
}

/* What the next name has after that start, or NULL. */
static const char *suffix_after(const prism_reader *reader, const char *start)
{
    const char *name = prism_spelling(reader, 0);
    const bool starts =
        prism_peek(reader, 0)->kind == PRISM_TOKEN_NAME && strncmp(name, start, strlen(start)) == 0;
    return starts ? name + strlen(start) : NULL;
}

/* ------------------------------------------------------------------------------------ bounds */

static prism_expression *parse_with(prism_reader *reader, operand_parser *operands,
                                    operand_parser *whole)
{
    operand_parser *outer = reader->parse_operand;
    reader->parse_operand = operands;
    prism_expression *parsed = whole(reader);
    reader->parse_operand = outer;
    return parsed;
}

/* In `F<=T (x=1)` the name is not that of a function. */
static prism_expression *parse_number_operand(prism_reader *reader)
{
    return prism_sees_name(reader, 0) && !prism_sees_call(reader, 0) ? prism_parse_leaf(reader)
                                                                     : prism_parse_operand(reader);
}

static bool parse_number(prism_reader *reader, const prism_expression **number)
{
    *number = parse_with(reader, parse_number_operand, prism_parse_sum);
    return *number != NULL;
}

/* `{"name"}` or `{2}`, if it is there. */
static bool parse_rewards(prism_reader *reader, property_rewards *rewards)
{
    rewards->place = prism_here(reader);
    if (!prism_accept(reader, "{"))
        return true;
    rewards->place = prism_here(reader);
    if (prism_peek(reader, 0)->kind == PRISM_TOKEN_STRING) {
        rewards->name = prism_spelling(reader, 0);
        reader->next++;
    } else if (!parse_number(reader, &rewards->number)) {
        return false;
    }
    return prism_expect(reader, "}");
}

static bool parse_interval(prism_reader *reader, property_window *window)
{
    if (prism_accept(reader, "[")) {
        window->least = parse_with(reader, NULL, prism_parse_expression);
        if (window->least == NULL || !prism_expect(reader, ","))
            return false;
        window->most = parse_with(reader, NULL, prism_parse_expression);
        return window->most != NULL && prism_expect(reader, "]");
    }
    window->least_strict = prism_accept(reader, ">");
    if (window->least_strict || prism_accept(reader, ">="))
        return parse_number(reader, &window->least);
    window->most_strict = prism_accept(reader, "<");
    if (window->most_strict || prism_accept(reader, "<="))
        return parse_number(reader, &window->most);
    if (!prism_accept(reader, "="))
        return PRISM_UNEXPECTED(reader, "a bound, such as <=10 or [2,5]", "");
    if (!parse_number(reader, &window->most))
        return false;
    window->least = window->most;
    return true;
}

/* `<=k`, `steps<=k`, `rew{"r"}<=k` or `{"r"}<=k`. `word` has been read already, or is "". */
static bool parse_window(prism_reader *reader, const char *word, property_operator *head)
{
    if (*word == '\0' && prism_sees_any(reader, 0, WORDS("rew", "steps", "time"))) {
        word = prism_spelling(reader, 0);
        reader->next++;
    }
    property_window window = {.counter = PROPERTY_TIME};
    if (strcmp(word, "steps") == 0)
        window.counter = PROPERTY_STEPS;
    if (strcmp(word, "rew") == 0 || prism_sees(reader, 0, "{"))
        window.counter = PROPERTY_REWARDS;
    return parse_rewards(reader, &window.rewards) && parse_interval(reader, &window) &&
           ONUS_PUSH(reader->pool, &head->windows, window);
}

static bool sees_interval(const prism_reader *reader, size_t ahead)
{
    return prism_sees_any(reader, ahead, relations) ||
           prism_sees_any(reader, ahead, WORDS("=", "[", "{"));
}

/* Reads an operator's letter and its windows. Storm prints `Urew{"r"}<=4` without a blank. */
static bool parse_windows(prism_reader *reader, property_operator *head)
{
    const char *word = prism_spelling(reader, 0) + 1;
    head->place = prism_here(reader);
    reader->next++;
    const bool braced = prism_accept(reader, "^");
    if (braced && !prism_expect(reader, "{"))
        return false;
    if (!braced && *word == '\0' && !sees_interval(reader, 0) &&
        !(prism_sees(reader, 0, "rew") && prism_sees(reader, 1, "{")))
        return true;
    do {
        if (!parse_window(reader, head->windows.count == 0 ? word : "", head))
            return false;
    } while (prism_accept(reader, ","));
    return !braced || prism_expect(reader, "}");
}

/* ------------------------------------------------------------------------------ path formulas */

static const struct {
    const char *letter;
    onus_ltl_kind kind;
    bool binary;
} temporals[] = {
    {"X", ONUS_LTL_NEXT, false}, {"F", ONUS_LTL_EVENTUALLY, false}, {"G", ONUS_LTL_ALWAYS, false},
    {"U", ONUS_LTL_UNTIL, true}, {"W", ONUS_LTL_WEAK_UNTIL, true},  {"R", ONUS_LTL_RELEASE, true},
};

static bool sees_letter(const prism_reader *reader, const char *letter)
{
    const char *suffix = suffix_after(reader, letter);
    return suffix != NULL &&
           (*suffix == '\0' || ((strcmp(suffix, "rew") == 0 || strcmp(suffix, "steps") == 0) &&
                                sees_interval(reader, 1)));
}

/* Whether the next token is a temporal operator's letter; if so, `head` becomes it. */
static bool sees_temporal(const prism_reader *reader, bool binary, property_operator *head)
{
    for (size_t at = 0; at < ONUS_COUNT_OF(temporals); at++) {
        if (temporals[at].binary == binary && sees_letter(reader, temporals[at].letter)) {
            *head = (property_operator){PROPERTY_TEMPORAL, temporals[at].letter,
                                        .temporal = temporals[at].kind};
            return true;
        }
    }
    return false;
}

/* Whether an operand follows the next token and its window, so that it is not a variable. */
static bool precedes_operand(const prism_reader *reader)
{
    if (prism_sees(reader, 1, "-")) {
        /* `F -x=-3` has an operand, and `G F - 1 = 0` and `G F-1=0` have a difference. */
        const prism_token *letter = prism_peek(reader, 0);
        const bool first = reader->next > 0 && reader->source->text[letter[-1].start] == '[';
        return first || (letter->end < letter[1].start && letter[1].end == letter[2].start);
    }
    /* With the wrong quotation marks, a label is still meant. */
    if (prism_sees_any(reader, 1, WORDS("[", "{", "'")) ||
        prism_peek(reader, 1)->kind == PRISM_TOKEN_STRAY ||
        (prism_sees(reader, 1, "^") && prism_sees(reader, 2, "{")))
        return true;
    const size_t ahead = sees_interval(reader, 1) ? skip_sum(reader, 2) : 1;
    const bool infix = prism_sees_any(reader, ahead, WORDS("U", "W")) &&
                       (sees_operand(reader, ahead + 1) || prism_sees(reader, ahead + 1, "["));
    return (sees_operand(reader, ahead) && !infix) || prism_sees(reader, ahead, ",");
}

/* From a temporal operator's letter on. `left` is NULL unless it has two operands. */
static prism_expression *parse_temporal(prism_reader *reader, property_operator *head,
                                        uint32_t start, const prism_expression *left)
{
    if (!parse_windows(reader, head))
        return NULL;
    if (head->temporal == ONUS_LTL_NEXT && head->windows.count > 0) {
        source_report(reader->pool->context, ONUS_INVALID, head->place, "'X' takes no bound");
        return NULL;
    }
    const prism_expression *right = prism_parse_expression(reader);
    return prism_mark_text(reader, start, property_node(reader->pool, *head, left, right));
}

/* `U`, `W` and `R` bind most loosely. `X`, `F` and `G` take all up to one of those. */
static prism_expression *parse_path(prism_reader *reader)
{
    const uint32_t start = prism_here(reader).offset;
    prism_expression *left = prism_parse_expression(reader);
    property_operator head;
    if (left == NULL || !sees_temporal(reader, true, &head))
        return left;
    prism_expression *whole = parse_temporal(reader, &head, start, left);
    if (whole == NULL || !sees_temporal(reader, true, &head))
        return whole;
    source_report(reader->pool->context, ONUS_INVALID, prism_here(reader),
                  "a second '%s' needs brackets", head.name);
    return NULL;
}

/* Not inlined, to keep the operator off the stack of nested brackets. */
__attribute__((noinline)) static prism_expression *parse_unary(prism_reader *reader)
{
    property_operator head;
    if (sees_temporal(reader, false, &head) && precedes_operand(reader))
        return parse_temporal(reader, &head, prism_here(reader).offset, NULL);
    const char *name = prism_spelling(reader, 0);
    if (!prism_sees_name(reader, 0) || name[strspn(name, "FGX")] != '\0' || name[1] == '\0' ||
        !sees_operand(reader, 1) || prism_sees_any(reader, 1, WORDS("U", "W", "R")))
        return parse_state_operand(reader);
    source_report(reader->pool->context, ONUS_INVALID, prism_here(reader),
                  "write '%s' with blanks between its operators", name);
    return NULL;
}

static prism_expression *parse_path_operand(prism_reader *reader)
{
    if (!prism_accept(reader, "("))
        return parse_unary(reader);
    prism_expression *inner = parse_path(reader);
    return inner != NULL && prism_expect(reader, ")") ? inner : NULL;
}

/* What the brackets of `R` or `T` hold. */
static prism_expression *parse_reward_path(prism_reader *reader)
{
    const source_place place = prism_here(reader);
    const char *refusal = NULL;
    if (prism_sees_any(reader, 0, WORDS("S", "LRA")) && prism_sees_any(reader, 1, WORDS("]", "{")))
        refusal = "the long-run average reward";
    if (prism_sees(reader, 0, "C") && prism_sees(reader, 1, "]"))
        refusal = "without a bound, the total reward";
    if (prism_sees_any(reader, 0, WORDS("F0", "Fc")))
        refusal = "where the target may never come, the finite reward";
    if (refusal != NULL) {
        source_report(reader->pool->context, ONUS_INVALID, place, "%s '%s' is not supported",
                      refusal, prism_spelling(reader, 0));
        return NULL;
    }
    const bool instant = prism_sees(reader, 0, "I") && prism_sees(reader, 1, "=");
    if (!instant && !sees_letter(reader, "C"))
        return parse_path(reader);
    property_operator head = {.kind = instant ? PROPERTY_INSTANT : PROPERTY_CUMULATIVE,
                              .name = instant ? "I" : "C"};
    if (!parse_windows(reader, &head))
        return NULL;
    return prism_mark_text(reader, place.offset, property_node(reader->pool, head, NULL, NULL));
}

/* ----------------------------------------------------------------------------- state formulas */

static const struct {
    const char *letter;
    Onus__Measure measure;
    const char *refusal;
} measures[] = {
    {"P", ONUS__MEASURE__MEASURE_PROBABILITY, NULL},
    {"R", ONUS__MEASURE__MEASURE_REWARD, NULL},
    {"T", ONUS__MEASURE__MEASURE_TIME, NULL},
    {"A", ONUS__MEASURE__MEASURE_ALL_PATHS, NULL},
    {"E", ONUS__MEASURE__MEASURE_SOME_PATH, NULL},
    {"S", ONUS__MEASURE__MEASURE_PROBABILITY, "the steady-state operator"},
    {"LRA", ONUS__MEASURE__MEASURE_PROBABILITY, "the long-run average"},
};

static bool is_quantifier(Onus__Measure measure)
{
    return measure < ONUS__MEASURE__MEASURE_PROBABILITY;
}

/* The row of the operator that comes next, or ONUS_NONE. */
static uint32_t find_measure(const prism_reader *reader)
{
    for (uint32_t at = 0; at < ONUS_COUNT_OF(measures); at++) {
        const char *suffix = suffix_after(reader, measures[at].letter);
        if (suffix == NULL)
            continue;
        if (is_quantifier(measures[at].measure))
            return *suffix == '\0' && prism_sees(reader, 1, "[") ? at : ONUS_NONE;
        while (strncmp(suffix, "min", 3) == 0 || strncmp(suffix, "max", 3) == 0)
            suffix += 3;
        const bool structure =
            measures[at].measure == ONUS__MEASURE__MEASURE_REWARD && prism_sees(reader, 1, "{");
        const size_t ahead = prism_sees(reader, 1, "(") ? skip_group(reader, 1) : 1;
        return *suffix == '\0' && (structure || sees_question(reader, ahead)) ? at : ONUS_NONE;
    }
    return ONUS_NONE;
}

/* From the operator's name up to its bracket. */
static bool parse_question(prism_reader *reader, property_operator *head)
{
    onus_context *context = reader->pool->context;
    const char *optimum = head->name + 1;
    if (prism_sees(reader, 0, "("))
        return SOURCE_FAIL(context, head->place, "'%s' with a modifier is not supported",
                           head->name);
    if (!parse_rewards(reader, &head->rewards))
        return false;
    if (prism_sees(reader, 0, "/"))
        return SOURCE_FAIL(context, prism_here(reader), "a ratio of rewards is not supported");
    if (*optimum == '\0' && prism_peek(reader, 0)->kind == PRISM_TOKEN_NAME) {
        optimum = prism_spelling(reader, 0);
        reader->next++;
    }
    if (strcmp(optimum, "min") == 0 || strcmp(optimum, "max") == 0)
        head->optimum = optimum[1] == 'i' ? ONUS__OPTIMUM__OPTIMUM_MIN : ONUS__OPTIMUM__OPTIMUM_MAX;
    else if (*optimum != '\0')
        return SOURCE_FAIL(context, head->place, "'%s' is not supported; use min or max", optimum);
    for (size_t at = 0; relations[at] != NULL; at++) {
        if (prism_accept(reader, relations[at])) {
            head->comparison = (Onus__Comparison)(at + 1);
            return parse_number(reader, &head->bound);
        }
    }
    if (!prism_sees(reader, 0, "=") || !prism_sees(reader, 1, "?"))
        return PRISM_UNEXPECTED(reader, "'=?' or a bound with <, <=, >= or >", "");
    reader->next += 2;
    return true;
}

/* PRISM's older filters, `{states}` and `{states}{max}`, at the end of an operator's brackets. */
static prism_expression *parse_old_filter(prism_reader *reader, prism_expression *measure)
{
    property_operator filter = {PROPERTY_FILTER, "state", .place = prism_here(reader)};
    if (measure == NULL || !prism_accept(reader, "{"))
        return measure;
    const prism_expression *states = prism_parse_expression(reader);
    if (states == NULL || !prism_expect(reader, "}"))
        return NULL;
    for (size_t count = 0; prism_accept(reader, "{"); count++) {
        prism_name function;
        if (!prism_expect_name(reader, "min or max", &function) || !prism_expect(reader, "}"))
            return NULL;
        filter.name = count == 0 ? function.text : "range";
    }
    if (measure->property->comparison != ONUS__COMPARISON__COMPARISON_UNSPECIFIED)
        filter.name = "forall";
    return property_node(reader->pool, filter, measure, states);
}

static bool parse_coalition(prism_reader *reader, property_coalition *coalition)
{
    const source_place place = prism_here(reader);
    coalition->dual = prism_accept_joined(reader, "[[");
    if (!coalition->dual && !prism_accept(reader, "<<"))
        return true;
    coalition->place = place;
    coalition->everyone = prism_accept(reader, "*");
    for (bool more = !coalition->everyone && sees_atom(reader, 0); more;
         more = prism_accept(reader, ",")) {
        const prism_name player = {prism_spelling(reader, 0), prism_here(reader)};
        if (!sees_atom(reader, 0))
            return PRISM_UNEXPECTED(reader, "a player's name or number", "");
        reader->next++;
        if (!ONUS_PUSH(reader->pool, &coalition->players, player))
            return false;
    }
    if (prism_sees(reader, 0, ":"))
        return SOURCE_FAIL(reader->pool->context, place,
                           "equilibria, as in '<<p:q>>', are not supported");
    return prism_accept_joined(reader, coalition->dual ? "]]" : ">>") ||
           PRISM_UNEXPECTED(reader, coalition->dual ? "']]'" : "'>>'", "");
}

static bool parse_measure_head(prism_reader *reader, property_operator *head)
{
    onus_context *context = reader->pool->context;
    if (!parse_coalition(reader, &head->coalition))
        return false;
    const uint32_t row = find_measure(reader);
    head->name = prism_spelling(reader, 0);
    head->place = prism_here(reader);
    if (row == ONUS_NONE)
        return SOURCE_FAIL(context, head->place,
                           "after a coalition, only one 'P', 'R' or 'T' is supported");
    if (measures[row].refusal != NULL)
        return SOURCE_FAIL(context, head->place, "%s '%s' is not supported", measures[row].refusal,
                           measures[row].letter);
    head->measure = measures[row].measure;
    reader->next++;
    return (is_quantifier(head->measure) || parse_question(reader, head)) &&
           prism_expect(reader, "[");
}

static prism_expression *parse_measure(prism_reader *reader)
{
    const uint32_t start = prism_here(reader).offset;
    property_operator head = {.kind = PROPERTY_MEASURE};
    if (!parse_measure_head(reader, &head))
        return NULL;
    const prism_expression *path =
        parse_with(reader, parse_path_operand,
                   head.measure >= ONUS__MEASURE__MEASURE_REWARD ? parse_reward_path : parse_path);
    if (path != NULL && prism_sees(reader, 0, "||"))
        source_report(reader->pool->context, ONUS_INVALID, prism_here(reader),
                      "the conditional '||' is not supported; for 'or', write '|'");
    prism_expression *whole =
        parse_old_filter(reader, property_node(reader->pool, head, path, NULL));
    return whole != NULL && prism_expect(reader, "]") ? prism_mark_text(reader, start, whole)
                                                      : NULL;
}

static prism_expression *parse_filter(prism_reader *reader)
{
    const source_place place = prism_here(reader);
    reader->next += 2;
    const property_operator filter = {PROPERTY_FILTER, prism_spelling(reader, 0), .place = place};
    if (prism_peek(reader, 0)->kind != PRISM_TOKEN_NAME &&
        !prism_sees_any(reader, 0, WORDS("&", "|", "+"))) {
        prism_report_unexpected(reader, "a filter's function, such as max or forall", "");
        return NULL;
    }
    reader->next++;
    if (!prism_expect(reader, ","))
        return NULL;
    const prism_expression *property = prism_parse_expression(reader);
    const prism_expression *states =
        property != NULL && prism_accept(reader, ",") ? prism_parse_expression(reader) : NULL;
    prism_expression *whole = property_node(reader->pool, filter, property, states);
    return whole != NULL && prism_expect(reader, ")") ? prism_mark_text(reader, place.offset, whole)
                                                      : NULL;
}

/* No supported property has more than a filter around a measure, and each takes much stack. */
__attribute__((noinline)) static prism_expression *parse_operator(prism_reader *reader, bool filter)
{
    property_reader *whole = (property_reader *)reader;
    if (whole->operators == 2) {
        const property_operator head = {PROPERTY_MEASURE, prism_spelling(reader, 0),
                                        .place = prism_here(reader)};
        property_refuse_nested(reader->pool->context, &head);
        return NULL;
    }
    whole->operators++;
    prism_expression *parsed = filter ? parse_filter(reader) : parse_measure(reader);
    whole->operators--;
    return parsed;
}

static prism_expression *parse_state_operand(prism_reader *reader)
{
    const bool filter = prism_sees(reader, 0, "filter") && prism_sees(reader, 1, "(");
    if (filter || prism_sees(reader, 0, "<<") || prism_sees_joined(reader, 0, "[[") ||
        find_measure(reader) != ONUS_NONE)
        return parse_operator(reader, filter);
    if (prism_sees_any(reader, 0, WORDS("multi", "multilex", "quantile", "fairness")) &&
        prism_sees(reader, 1, "(")) {
        source_report(reader->pool->context, ONUS_INVALID, prism_here(reader),
                      "'%s' is not supported", prism_spelling(reader, 0));
        return NULL;
    }
    return prism_parse_operand(reader);
}

/* --------------------------------------------------------------------------- whole properties */

/* Passes over words up to a quotation mark, and parses what it encloses. */
static prism_expression *parse_quoted(prism_reader *reader)
{
    while (prism_peek(reader, 0)->kind == PRISM_TOKEN_NAME || prism_sees(reader, 0, "-"))
        reader->next++;
    prism_expression *quoted = prism_expect(reader, "'") ? prism_parse_expression(reader) : NULL;
    return quoted != NULL && prism_expect(reader, "'") ? quoted : NULL;
}

/* `Obtain the maximum of the '"init"'-states with values described by 'R=? [F "done"]'`. */
static const prism_expression *parse_sentence(prism_reader *reader)
{
    static const char *const functions[][2] = {
        {"maximum", "max"},  {"minimum", "min"},  {"average", "avg"},
        {"number", "count"}, {"there", "exists"}, {"for", "forall"},
    };
    property_operator filter = {PROPERTY_FILTER, prism_spelling(reader, 2),
                                .place = prism_here(reader)};
    for (size_t at = 0; at < ONUS_COUNT_OF(functions); at++)
        if (prism_sees(reader, 2, functions[at][0]))
            filter.name = functions[at][1];
    const prism_expression *states = parse_quoted(reader);
    const prism_expression *property = states == NULL ? NULL : parse_quoted(reader);
    const bool plain = property != NULL && strcmp(filter.name, "values") == 0 &&
                       states->operation == TERM_LABEL && strcmp(states->name, "init") == 0;
    return plain ? property : property_node(reader->pool, filter, property, states);
}

static bool sees_property(const prism_reader *reader)
{
    return sees_operand(reader, 0) || prism_sees_joined(reader, 0, "[[");
}

const prism_expression *property_parse(property_reader *whole)
{
    prism_reader *reader = &whole->reader;
    property_operator head;
    if (prism_sees(reader, 0, "Obtain") && prism_sees_any(reader, 1, WORDS("the", "whether")))
        return parse_sentence(reader);
    const source_place place = prism_here(reader);
    const bool bare = sees_temporal(reader, false, &head) && precedes_operand(reader);
    const prism_expression *formula =
        bare ? parse_with(reader, parse_path_operand, parse_path) : prism_parse_expression(reader);
    if (formula == NULL)
        return NULL;
    if (bare)
        source_report(
            reader->pool->context, ONUS_INVALID, place,
            "a path formula needs an operator around it, such as A [ ... ] or P=? [ ... ]");
    else if (prism_peek(reader, 0)->kind == PRISM_TOKEN_END || prism_sees(reader, 0, ";") ||
             sees_property(reader))
        return formula;
    else
        prism_report_unexpected(reader, "the end of the property", "");
    return NULL;
}

/* Another property starts where one operand follows another outside all brackets. */
void property_skip(property_reader *whole, size_t first)
{
    prism_reader *reader = &whole->reader;
    const size_t failed = reader->next;
    reader->next = first;
    while (prism_peek(reader, 0)->kind != PRISM_TOKEN_END && !prism_sees(reader, 0, ";")) {
        const bool named = prism_peek(reader, 0)->kind == PRISM_TOKEN_NAME;
        const bool ends =
            (sees_atom(reader, 0) || prism_sees_any(reader, 0, WORDS("(", "[", "]"))) &&
            !prism_sees_joined(reader, 0, "[[");
        reader->next += skip_group(reader, 0);
        const bool continues =
            prism_sees_any(reader, 0, WORDS("min", "max")) || (named && prism_sees(reader, 0, "("));
        if (reader->next >= failed && ends && !continues && sees_property(reader))
            return;
    }
}

bool property_reader_open(onus_pool *pool, const source_file *source, property_reader *whole)
{
    prism_reader *reader = &whole->reader;
    if (!prism_reader_open(pool, source, reader))
        return false;
    reader->parse_operand = parse_state_operand;
    whole->closers = ONUS_NEW(pool, uint32_t, reader->tokens.count);
    if (whole->closers == NULL)
        return false;
    onus_indices open = {0};
    for (uint32_t at = 0; at < reader->tokens.count; at++) {
        const prism_token *token = &reader->tokens.items[at];
        const char symbol =
            (char)(token->kind == PRISM_TOKEN_SYMBOL ? source->text[token->start] : ' ');
        whole->closers[at] = at;
        if (symbol == ';')
            open.count = 0;
        if (strchr(")]}", symbol) != NULL && open.count > 0)
            whole->closers[open.items[--open.count]] = at;
        if (!onus_tick(pool->context, at) ||
            (strchr("([{", symbol) != NULL && !ONUS_PUSH(pool, &open, at)))
            return false;
    }
    return true;
}
