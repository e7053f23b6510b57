#include "frontends/properties/question.h"

static const char examples[] =
    "With expressions a and e over states, these are some:\n"
    "  A [ G e ]                  e holds on every path, always\n"
    "  P>=1 [ G (a => F e) ]      almost surely, e follows every a\n"
    "  Pmax=? [ a U<=10 e ]       the highest probability of e within 10 steps\n"
    "  R{\"cost\"}<=40 [ F e ]      the expected cost until e is at most 40";

/* ------------------------------------------------------------------------------ path formulas */

static bool is_connective(const prism_expression *formula)
{
    return formula->operation == TERM_NOT || formula->operation == TERM_AND ||
           formula->operation == TERM_OR || formula->operation == TERM_IFF;
}

/* A path formula has only temporal operators and connectives above its plain expressions. */
static bool check_path(onus_context *context, const prism_expression *formula, size_t depth)
{
    if (!source_check_nesting(context, formula->place, depth))
        return false;
    if (!is_connective(formula) && !property_is(formula, PROPERTY_TEMPORAL)) {
        const prism_expression *nested = property_find_operator(formula);
        return nested == NULL || property_refuse_nested(context, nested->property);
    }
    for (const prism_expression *operand = formula->first; operand != NULL; operand = operand->next)
        if (!check_path(context, operand, depth + 1))
            return false;
    return true;
}

static bool is_plain(const prism_expression *formula)
{
    return property_find_operator(formula) == NULL;
}

static bool is_unbounded(const prism_expression *formula, onus_ltl_kind kind)
{
    return property_is_temporal(formula, kind) && formula->property->windows.count == 0;
}

/* One operator over plain operands is an until or the negation of one:
 * G b = !(F !b), a R b = !(!a U !b), and a W b = !((a & !b) U (!a & !b)). Returns which. */
static bool become_until(onus_pool *pool, const prism_expression *path, property_question *question)
{
    const onus_ltl_kind kind = path->property->temporal;
    const prism_expression *left = path->first == path->last ? NULL : path->first;
    question->bounded = path->property;
    question->target = path->last;
    question->through = left == NULL || property_is_true(left) ? NULL : left;
    if (kind == ONUS_LTL_EVENTUALLY || kind == ONUS_LTL_UNTIL)
        return false;
    const prism_expression *not_right = property_connect(pool, TERM_NOT, path->last, NULL);
    question->target = not_right;
    question->through = left == NULL ? NULL : property_connect(pool, TERM_NOT, left, NULL);
    if (kind == ONUS_LTL_WEAK_UNTIL) {
        question->target = property_connect(pool, TERM_AND, question->through, not_right);
        question->through = property_connect(pool, TERM_AND, left, not_right);
    }
    return true;
}

/* Only what has no simpler objective needs an automaton. */
static bool find_objective(onus_pool *pool, property_question *question)
{
    const prism_expression *path = question->path;
    if (!check_path(pool->context, path, 0))
        return false;
    question->objective = ONUS__OBJECTIVE__OBJECTIVE_AUTOMATON;
    if (is_unbounded(path, ONUS_LTL_ALWAYS) && is_unbounded(path->first, ONUS_LTL_EVENTUALLY) &&
        is_plain(path->first->first)) {
        question->objective = ONUS__OBJECTIVE__OBJECTIVE_RECUR;
        question->target = path->first->first;
        return true;
    }
    bool negated = false;
    for (; !is_plain(path) && (path->operation == TERM_NOT || is_unbounded(path, ONUS_LTL_NEXT));
         path = path->first) {
        negated ^= path->operation == TERM_NOT;
        question->step += path->operation != TERM_NOT;
    }
    if (is_plain(path))
        question->target = path;
    else if (question->step == 0 && property_is(path, PROPERTY_TEMPORAL) && is_plain(path->first) &&
             is_plain(path->last))
        negated ^= become_until(pool, path, question);
    else
        return true;
    question->objective =
        negated ? ONUS__OBJECTIVE__OBJECTIVE_AVOID : ONUS__OBJECTIVE__OBJECTIVE_REACH;
    return onus_poll(pool->context);
}

static bool find_reward_objective(onus_pool *pool, property_question *question)
{
    const prism_expression *path = question->path;
    const property_operator *head = path->property;
    if (property_is(path, PROPERTY_CUMULATIVE) || property_is(path, PROPERTY_INSTANT)) {
        const bool instant = head->kind == PROPERTY_INSTANT;
        const property_window *window = head->windows.items;
        question->objective =
            instant ? ONUS__OBJECTIVE__OBJECTIVE_INSTANT : ONUS__OBJECTIVE__OBJECTIVE_CUMULATIVE;
        question->bounded = head;
        return (head->windows.count == 1 && window->counter != PROPERTY_REWARDS &&
                (instant || window->least == NULL)) ||
               SOURCE_FAIL(pool->context, head->place,
                           "'%s' is supported only with one number of steps, as in %s", head->name,
                           instant ? "I=10" : "C<=10");
    }
    if (!find_objective(pool, question))
        return false;
    return (question->objective == ONUS__OBJECTIVE__OBJECTIVE_REACH && question->bounded == head &&
            head != NULL && head->windows.count == 0 && question->through == NULL) ||
           SOURCE_FAIL(pool->context, path->place,
                       "'%s' of this path formula is not supported; it takes F e, C<=k or I=k",
                       question->measure.name);
}

/* ----------------------------------------------------------------------------- state formulas */

/* What a reference to a named property stands for. Anything else stays as it is. */
static const prism_expression *follow(const property_file *file, const prism_expression *formula)
{
    for (size_t step = 0; step < file->named.count && step < SOURCE_MAX_NESTING; step++) {
        const uint32_t number =
            formula->operation != TERM_LABEL || formula->property != NULL
                ? ONUS_NONE
                : onus_table_find(&file->property_names, formula->name, strlen(formula->name));
        if (number == ONUS_NONE || file->named.items[number] == NULL)
            break;
        formula = file->named.items[number];
    }
    return formula;
}

static bool is_literal(const prism_expression *formula, double value)
{
    return formula->operation == TERM_CONSTANT && formula->type != TERM_BOOLEAN &&
           (formula->type == TERM_REAL ? formula->real : (double)formula->integer) == value;
}

static bool is_number(const property_operator *measure)
{
    return measure->measure >= ONUS__MEASURE__MEASURE_PROBABILITY && measure->bound == NULL;
}

static bool is_init(const prism_expression *formula)
{
    return formula != NULL && formula->operation == TERM_LABEL &&
           strcmp(formula->name, "init") == 0;
}

/* The comparison that holds for those outcomes. A probability equals 0 if it is at most that. */
static Onus__Comparison comparison_for(unsigned outcomes, const property_operator *measure)
{
    const bool probability = measure->measure == ONUS__MEASURE__MEASURE_PROBABILITY;
    if (outcomes == TERM_EQUAL || outcomes == TERM_UNEQUAL) {
        const bool equal = outcomes == TERM_EQUAL;
        if (is_literal(measure->bound, 0))
            return equal ? ONUS__COMPARISON__COMPARISON_AT_MOST
                         : ONUS__COMPARISON__COMPARISON_ABOVE;
        if (probability && is_literal(measure->bound, 1))
            return equal ? ONUS__COMPARISON__COMPARISON_AT_LEAST
                         : ONUS__COMPARISON__COMPARISON_BELOW;
        return ONUS__COMPARISON__COMPARISON_UNSPECIFIED;
    }
    if ((outcomes & TERM_GREATER) != 0)
        return (outcomes & TERM_EQUAL) != 0 ? ONUS__COMPARISON__COMPARISON_AT_LEAST
                                            : ONUS__COMPARISON__COMPARISON_ABOVE;
    return (outcomes & TERM_EQUAL) != 0 ? ONUS__COMPARISON__COMPARISON_AT_MOST
                                        : ONUS__COMPARISON__COMPARISON_BELOW;
}

/* Takes the formula as the question's operator if it is one, or if it compares one's number with a
 * bound, which is how JANI writes bounds. */
static bool take_measure(const prism_expression *formula, property_question *question)
{
    formula = follow(question->file, formula);
    if (property_is(formula, PROPERTY_MEASURE)) {
        question->measure = *formula->property;
        question->path = formula->first;
        return true;
    }
    if (formula->operation != TERM_COMPARE)
        return false;
    const bool swapped = !property_is(follow(question->file, formula->first), PROPERTY_MEASURE);
    const prism_expression *number =
        follow(question->file, swapped ? formula->last : formula->first);
    const prism_expression *bound = swapped ? formula->first : formula->last;
    if (!property_is(number, PROPERTY_MEASURE) || !is_number(number->property) || !is_plain(bound))
        return false;
    unsigned outcomes = formula->comparison;
    if (swapped && outcomes != TERM_EQUAL && outcomes != TERM_UNEQUAL)
        outcomes ^= TERM_LESS | TERM_GREATER;
    question->path = number->first;
    question->measure = *number->property;
    question->measure.bound = bound;
    question->measure.comparison = comparison_for(outcomes, &question->measure);
    return question->measure.comparison != ONUS__COMPARISON__COMPARISON_UNSPECIFIED;
}

/* The premise of `a => property`, which leaves the property in `*formula`; or NULL. */
static const prism_expression *split_implication(const prism_expression **formula)
{
    const prism_expression *whole = *formula;
    if (whole->operation != TERM_OR || whole->operand_count != 2 ||
        !property_is_negation(whole->first) || !is_plain(whole->first))
        return NULL;
    *formula = whole->last;
    return whole->first->first;
}

static bool find_measure(onus_context *context, const prism_expression *formula,
                         property_question *question)
{
    const prism_expression *conclusion = formula;
    if (take_measure(is_init(split_implication(&conclusion)) ? conclusion : formula, question))
        return true;
    const prism_expression *inner = property_find_operator(follow(question->file, formula));
    if (inner == NULL)
        return SOURCE_FAIL(context, formula->place,
                           "an expression without an operator is not supported as a property\n%s",
                           examples);
    return SOURCE_FAIL(context, inner->property->place,
                       "'%s' as part of an expression is not supported; ask it on its own",
                       property_is(inner, PROPERTY_FILTER) ? "filter" : inner->property->name);
}

/* Whether the operator asks something of all paths, or of almost all. */
static bool is_universal(const property_operator *measure)
{
    if (measure->coalition.place.source != NULL)
        return false;
    return measure->measure == ONUS__MEASURE__MEASURE_ALL_PATHS ||
           (measure->measure == ONUS__MEASURE__MEASURE_PROBABILITY &&
            measure->optimum != ONUS__OPTIMUM__OPTIMUM_MAX &&
            measure->comparison == ONUS__COMPARISON__COMPARISON_AT_LEAST &&
            is_literal(measure->bound, 1));
}

/* A path from a reachable state continues one from an initial state, which has a probability above
 * 0. So filter(forall, a => P>=1 [ p ], c) is P>=1 [ G (c & a => p) ], likewise for `A`, and
 * filter(exists, E [ p ], c) is E [ F (c & p) ]. Sets `rewritten` if the filter is of this kind. */
static bool rewrite_filter(onus_pool *pool, const prism_expression *formula, bool all,
                           property_question *question)
{
    const prism_expression *premise = all ? split_implication(&formula) : NULL;
    const prism_expression *states = question->filter_states;
    if (is_init(premise))
        return true;
    if (is_plain(follow(question->file, formula))) {
        question->path = formula;
        question->measure = (property_operator){
            PROPERTY_MEASURE, all ? "A" : "E", question->filter->place,
            .measure = all ? ONUS__MEASURE__MEASURE_ALL_PATHS : ONUS__MEASURE__MEASURE_SOME_PATH};
    } else if (!take_measure(formula, question) ||
               (all ? !is_universal(&question->measure)
                    : question->measure.measure != ONUS__MEASURE__MEASURE_SOME_PATH)) {
        return true;
    }
    premise = property_connect(pool, TERM_AND, states, premise);
    if (all && premise != NULL)
        premise = property_connect(pool, TERM_NOT, premise, NULL);
    const property_operator outer = {PROPERTY_TEMPORAL, all ? "G" : "F", question->filter->place,
                                     .temporal = all ? ONUS_LTL_ALWAYS : ONUS_LTL_EVENTUALLY};
    const prism_expression *inner =
        property_connect(pool, all ? TERM_OR : TERM_AND, premise, question->path);
    question->path = property_node(pool, outer, inner, NULL);
    question->rewritten = true;
    question->filter_is_initial = true;
    return question->path != NULL;
}

typedef enum filter_use { OF_NUMBERS, OF_TRUTH, OF_EITHER } filter_use;

static const struct filter {
    const char *name;
    filter_use use;
    Onus__Optimum optimum;
    bool needs_one_state;
} filters[] = {
    {"min", OF_NUMBERS, .optimum = ONUS__OPTIMUM__OPTIMUM_MIN},
    {"max", OF_NUMBERS, .optimum = ONUS__OPTIMUM__OPTIMUM_MAX},
    {"forall", .use = OF_TRUTH},
    {"&", .use = OF_TRUTH},
    {"exists", OF_TRUTH, .optimum = ONUS__OPTIMUM__OPTIMUM_MAX},
    {"|", OF_TRUTH, .optimum = ONUS__OPTIMUM__OPTIMUM_MAX},
    {"values", .use = OF_EITHER},
    {"print", .use = OF_EITHER},
    {"printall", .use = OF_EITHER},
    {"state", OF_EITHER, .needs_one_state = true},
    {"first", OF_EITHER, .needs_one_state = true},
    {"range", OF_NUMBERS, .needs_one_state = true},
    {"avg", OF_NUMBERS, .needs_one_state = true},
    {"sum", OF_NUMBERS, .needs_one_state = true},
    {"+", OF_NUMBERS, .needs_one_state = true},
};

static bool understand_filter(onus_pool *pool, const prism_expression *formula,
                              property_question *question)
{
    const property_operator *head = formula->property;
    const struct filter *filter = filters;
    while (strcmp(filter->name, head->name) != 0)
        if (++filter == filters + ONUS_COUNT_OF(filters))
            return SOURCE_FAIL(pool->context, head->place, "the filter '%s' is not supported",
                               head->name);
    const prism_expression *states = formula->first->next;
    const prism_expression *nested = states == NULL ? NULL : property_find_operator(states);
    if (nested != NULL) {
        property_refuse_nested(pool->context, nested->property);
        return false;
    }
    question->filter = head;
    question->filter_states = states == NULL || property_is_true(states) ? NULL : states;
    question->filter_needs_one_state = filter->needs_one_state;
    question->filter_optimum = filter->optimum;
    /* PRISM prints the values of any states, and returns that of the initial one. */
    question->filter_is_initial = is_init(states) || strncmp(filter->name, "print", 5) == 0;

    const bool all = filter->optimum == ONUS__OPTIMUM__OPTIMUM_UNSPECIFIED;
    if (filter->use == OF_TRUTH && !question->filter_is_initial &&
        !rewrite_filter(pool, formula->first, all, question))
        return false;
    if (question->rewritten)
        return true;
    const prism_expression *conclusion = formula->first;
    if (is_init(split_implication(&conclusion)))
        question->filter_is_initial |=
            filter->use == OF_TRUTH && all && question->filter_states == NULL;
    if (!find_measure(pool->context, formula->first, question))
        return false;
    return filter->use == OF_EITHER ||
           is_number(&question->measure) == (filter->use == OF_NUMBERS) ||
           SOURCE_FAIL(pool->context, head->place, "the filter '%s' needs a property that is %s",
                       head->name, filter->use == OF_NUMBERS ? "a number" : "true or false");
}

static bool understand(onus_pool *pool, property_question *question)
{
    const prism_expression *formula = follow(question->file, question->formula);
    if (!(property_is(formula, PROPERTY_FILTER) ? understand_filter(pool, formula, question)
                                                : find_measure(pool->context, formula, question)))
        return false;
    return question->measure.measure >= ONUS__MEASURE__MEASURE_REWARD
               ? find_reward_objective(pool, question)
               : find_objective(pool, question);
}

bool property_give_up(onus_pool *pool, onus_property *property)
{
    if (pool->context->status == ONUS_INVALID)
        property->unsupported = source_take_fault(pool);
    return property->unsupported != NULL;
}

bool property_understand(onus_pool *pool, const property_file *file,
                         const prism_expression *formula, onus_property *property)
{
    property_question *question = formula == NULL ? NULL : ONUS_NEW(pool, property_question, 1);
    if (question == NULL)
        return property_give_up(pool, property);
    *question = (property_question){.file = file, .formula = formula};
    if (!understand(pool, question))
        return property_give_up(pool, property);
    property->question = question;
    return true;
}
