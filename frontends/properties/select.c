/* Expressions over the states of a finished model.
 *
 * The machine's variables are the model's variables, followed by its labels. A program's terms
 * fit these numbers as long as the model is the one that it builds. */
#include "base/spelling.h"
#include "frontends/prism/index.h"
#include "frontends/prism/program.h"

#include <math.h>
#include <stdlib.h>

typedef struct selector {
    onus_pool *pool;
    const onus_prism_program *program; /* May be NULL. */
    const onus_model *model;
    const prism_term **terms;     /* Per variable and label, once the expression names it. */
    onus_indices used;            /* The variables and labels that it reads. */
    const onus_bits **label_sets; /* Per label that it reads. */
} selector;

static onus_bits *label_states(onus_pool *pool, const onus_model *model, uint32_t label)
{
    onus_bits *states = onus_bits_new(pool, model->state_count);
    for (size_t at = 0; states != NULL && at < model->labels[label].state_count; at++) {
        if (!onus_tick(pool->context, at))
            return NULL;
        onus_bits_add(states, model->labels[label].states[at]);
    }
    return states;
}

/* Whether the program's terms can be evaluated on the model. */
static bool fits_model(const onus_prism_program *program, const onus_model *model)
{
    if (program->variables.count != model->variable_count)
        return false;
    for (uint32_t at = 0; at < model->variable_count; at++)
        if (strcmp(program->variables.items[at].name, model->variables[at].name) != 0)
            return false;
    return true;
}

/* "0.25" or "1/4"; not a number for anything else. */
static double number_in(const char *text)
{
    char *end = NULL;
    double number = strtod(text, &end);
    if (end != text && *end == '/')
        number /= strtod(end + 1, &end);
    return end != text && *end == '\0' ? number : NAN;
}

/* A variable whose values have names stands for the numbers that they spell. */
static const prism_term *named_values_term(selector *selector, uint32_t number, prism_place place)
{
    const onus_variable *variable = &selector->model->variables[number];
    prism_term *term = prism_term_new(selector->pool, PRISM_LOOKUP, PRISM_REAL, place, 0);
    double *table = ONUS_NEW(selector->pool, double, variable->value_name_count);
    if (term == NULL || table == NULL)
        return NULL;
    bool numeric = false;
    for (size_t at = 0; at < variable->value_name_count; at++) {
        table[at] = number_in(variable->value_names[at]);
        numeric |= !isnan(table[at]);
    }
    if (!numeric) {
        prism_report(selector->pool->context, ONUS_INVALID, place,
                     "the values of '%s' are not numbers, so expressions cannot use it",
                     variable->name);
        return NULL;
    }
    term->variable = number;
    term->table = table;
    term->varies = true;
    return term;
}

static const prism_term *model_term(selector *selector, uint32_t number, prism_place place)
{
    const onus_model *model = selector->model;
    const bool is_label = number >= model->variable_count;
    if (selector->terms[number] != NULL)
        return selector->terms[number];
    if (!is_label && model->variables[number].value_name_count > 0)
        selector->terms[number] = named_values_term(selector, number, place);
    else
        selector->terms[number] = prism_term_of_variable(
            selector->pool, number, is_label || model->variables[number].boolean, place);
    return selector->terms[number];
}

static void report_unknown_label(const selector *selector, const prism_expression *name)
{
    const onus_model *model = selector->model;
    onus_spelling spelling = {.typo = name->name};
    onus_text known = onus_text_open(selector->pool);
    for (uint32_t at = 0; at < model->label_count; at++) {
        onus_spelling_offer(&spelling, model->labels[at].name);
        onus_text_format(&known, "%s\"%s\"", at == 0 ? "; it has " : ", ", model->labels[at].name);
    }
    const char *hint =
        spelling.nearest != NULL ? onus_spelling_hint(&spelling) : onus_text_finish(&known);
    if (hint != NULL)
        prism_report(selector->pool->context, ONUS_INVALID, name->place,
                     "the model has no label \"%s\"%.400s%s", name->name, hint,
                     selector->program == NULL
                         ? "\nStorm exports all labels only with --buildfull, and a DRN file "
                           "lacks those that hold nowhere"
                         : "");
}

static const char *export_advice(const selector *selector)
{
    if (selector->program != NULL)
        return "";
    if (selector->model->variable_count == 0)
        return "\nThe model has no state valuations, so only its labels can be used. Export them "
               "with Storm's --buildstateval, or as PRISM's .sta file";
    return "\nIf the export lacks it: Storm drops variables that never change unless it has "
           "--no-simplify, and unused labels unless it has --buildfull; constants and formulas "
           "are never exported";
}

static void report_unknown_name(const selector *selector, const prism_expression *name)
{
    const onus_model *model = selector->model;
    onus_spelling spelling = {.typo = name->name};
    onus_text labels = onus_text_open(selector->pool);
    for (uint32_t at = 0; at < model->label_count; at++) {
        onus_spelling_offer(&spelling, model->labels[at].name);
        onus_text_format(&labels, "%s%s", at == 0 ? "; the labels are " : ", ",
                         model->labels[at].name);
    }
    for (uint32_t at = 0; at < model->variable_count; at++)
        onus_spelling_offer(&spelling, model->variables[at].name);
    for (uint32_t at = 0; selector->program != NULL && at < selector->program->symbols.names.count;
         at++)
        onus_spelling_offer(&spelling, onus_table_key(&selector->program->symbols.names, at));
    const char *hint =
        spelling.nearest != NULL ? onus_spelling_hint(&spelling) : onus_text_finish(&labels);
    if (hint != NULL)
        prism_report(selector->pool->context, ONUS_INVALID, name->place,
                     "the model has no label or variable '%s'%.400s%s", name->name, hint,
                     export_advice(selector));
}

static const prism_term *look_up(void *user, const prism_expression *name)
{
    selector *selector = user;
    const onus_model *model = selector->model;
    if (!onus_poll(selector->pool->context))
        return NULL;
    if (name->operation == PRISM_NAME) {
        const uint32_t variable = onus_find_variable(model, name->name);
        if (variable != ONUS_NONE)
            return model_term(selector, variable, name->place);
        const prism_symbol *symbol =
            selector->program == NULL ? NULL
                                      : prism_find_symbol(&selector->program->symbols, name->name);
        if (symbol != NULL)
            return symbol->term;
    }
    const uint32_t label = onus_find_label(model, name->name);
    if (label != ONUS_NONE)
        return model_term(selector, model->variable_count + label, name->place);
    if (name->operation == PRISM_LABEL)
        report_unknown_label(selector, name);
    else
        report_unknown_name(selector, name);
    return NULL;
}

static const prism_term *translate(selector *selector, prism_machine machine, const char *what,
                                   const char *text)
{
    onus_pool *pool = selector->pool;
    prism_reader reader;
    if (!prism_reader_open(pool, prism_source_new(pool, what, text, strlen(text)), &reader))
        return NULL;
    const prism_expression *expression = prism_parse_expression(&reader);
    if (expression == NULL)
        return NULL;
    if (prism_peek(&reader, 0)->kind != PRISM_TOKEN_END) {
        prism_report_unexpected(&reader, "an operator or the end", "");
        return NULL;
    }
    prism_scope scope = {.pool = pool, .machine = machine, .look_up = look_up, .user = selector};
    return prism_translate(&scope, expression, PRISM_BOOLEAN, "a set of states");
}

static void mark_variables(const prism_term *term, onus_bits *read)
{
    if (term->varies && term->operand_count == 0)
        onus_bits_add(read, term->variable);
    for (uint32_t at = 0; at < term->operand_count; at++)
        mark_variables(term->operands[at].term, read);
}

static bool find_used(selector *selector, const prism_term *condition, size_t count)
{
    const onus_model *model = selector->model;
    onus_bits *read = onus_bits_new(selector->pool, count);
    selector->label_sets = ONUS_NEW(selector->pool, const onus_bits *, model->label_count);
    if (read == NULL || selector->label_sets == NULL)
        return false;
    mark_variables(condition, read);
    for (uint32_t at = 0; at < count; at++) {
        if (!onus_bits_has(read, at))
            continue;
        if (at >= model->variable_count)
            selector->label_sets[at - model->variable_count] =
                label_states(selector->pool, model, at - model->variable_count);
        if (!onus_poll(selector->pool->context) || !ONUS_PUSH(selector->pool, &selector->used, at))
            return false;
    }
    return true;
}

static bool load_state(const selector *selector, uint32_t state, int64_t *values)
{
    const onus_model *model = selector->model;
    for (size_t at = 0; at < selector->used.count; at++) {
        const uint32_t number = selector->used.items[at];
        if (number >= model->variable_count) {
            values[number] =
                onus_bits_has(selector->label_sets[number - model->variable_count], state);
            continue;
        }
        const onus_variable *variable = &model->variables[number];
        values[number] = onus_value(variable, state);
        if (values[number] == PRISM_NO_VALUE ||
            (variable->value_name_count > 0 &&
             (uint64_t)values[number] >= variable->value_name_count))
            return ONUS_FAIL(selector->pool->context, ONUS_INVALID,
                             "expressions cannot use the value of '%s' in state %u", variable->name,
                             state);
    }
    return true;
}

static bool select_states(selector *selector, const char *what, const char *text, onus_bits *states)
{
    onus_pool *pool = selector->pool;
    const onus_model *model = selector->model;
    const size_t count = (size_t)model->variable_count + model->label_count;
    int64_t *values = ONUS_NEW(pool, int64_t, count);
    prism_interval *ranges = ONUS_NEW(pool, prism_interval, count);
    selector->terms = ONUS_NEW(pool, const prism_term *, count);
    if (values == NULL || ranges == NULL || selector->terms == NULL)
        return false;
    for (size_t at = 0; at < count; at++)
        ranges[at] = PRISM_64_BITS;
    prism_machine machine = {
        .context = pool->context,
        .integers = selector->program == NULL ? PRISM_64_BITS : PRISM_32_BITS,
        .values = values,
    };
    const prism_term *condition = translate(selector, machine, what, text);
    if (condition == NULL || !find_used(selector, condition, count))
        return false;
    prism_indexer *indexer = prism_indexer_new(pool, &machine, ranges, count);
    prism_index *index = indexer == NULL ? NULL : prism_index_new(indexer, &condition, 0, 1);
    if (index == NULL)
        return false;
    for (uint32_t state = 0; state < model->state_count; state++) {
        prism_matches matches;
        if (!prism_spend(&machine, 1 + selector->used.count) ||
            !load_state(selector, state, values) || !prism_index_find(index, &matches)) {
            onus_text name = onus_text_open(pool);
            onus_write_state(&name, model, state);
            prism_report_fault(&machine, onus_text_finish(&name));
            return false;
        }
        if (matches.count > 0)
            onus_bits_add(states, state);
    }
    return true;
}

bool onus_prism_select(onus_pool *pool, const onus_prism_program *program, const onus_model *model,
                       const char *what, const char *expression, onus_bits **states)
{
    const uint32_t label = onus_find_label(model, expression);
    if (label != ONUS_NONE) {
        *states = label_states(pool, model, label);
        return *states != NULL;
    }
    if (program != NULL && !fits_model(program, model))
        return ONUS_FAIL(pool->context, ONUS_INVALID,
                         "%s: the model does not have the variables of its program, %s", what,
                         program->source->name);
    ONUS_SCRATCH(scratch, pool->context);
    selector selector = {.pool = &scratch, .program = program, .model = model};
    *states = onus_bits_new(pool, model->state_count);
    return *states != NULL && select_states(&selector, what, expression, *states);
}
