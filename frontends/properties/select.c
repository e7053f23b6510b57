#include "frontends/properties/select.h"

#include "base/spelling.h"
#include "frontends/properties/properties.h"
#include "frontends/terms/index.h"
#include "wire/message.h"

#include <math.h>
#include <stdlib.h>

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
static bool fits_model(const onus_network *program, const onus_model *model)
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
static const onus_term *named_values_term(property_selector *selector, uint32_t number,
                                          source_place place)
{
    const onus_variable *variable = &selector->model->variables[number];
    onus_term *term = term_new(selector->pool, TERM_LOOKUP, TERM_REAL, place, 0);
    double *table = ONUS_NEW(selector->pool, double, variable->value_name_count);
    if (term == NULL || table == NULL)
        return NULL;
    bool numeric = false;
    for (size_t at = 0; at < variable->value_name_count; at++) {
        table[at] = number_in(variable->value_names[at]);
        numeric |= !isnan(table[at]);
    }
    if (!numeric) {
        source_report(selector->pool->context, ONUS_INVALID, place,
                      "the values of '%s' are not numbers, so expressions cannot use it",
                      variable->name);
        return NULL;
    }
    term->variable = number;
    term->table = table;
    term->varies = true;
    return term;
}

static const onus_term *model_term(property_selector *selector, uint32_t number, source_place place)
{
    const onus_model *model = selector->model;
    const bool is_label = number >= model->variable_count;
    if (selector->terms[number] != NULL)
        return selector->terms[number];
    if (!is_label && model->variables[number].value_name_count > 0)
        selector->terms[number] = named_values_term(selector, number, place);
    else
        selector->terms[number] = term_of_variable(
            selector->pool, number, is_label || model->variables[number].boolean, place);
    return selector->terms[number];
}

static void report_unknown_label(const property_selector *selector, const prism_expression *name)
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
        source_report(selector->pool->context, ONUS_INVALID, name->place,
                      "the model has no label \"%s\"%.400s%s", name->name, hint,
                      selector->program == NULL
                          ? "\nStorm exports all labels only with --buildfull, and a DRN file "
                            "lacks those that hold nowhere"
                          : "");
}

static const char *export_advice(const property_selector *selector)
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

static void report_unknown_name(const property_selector *selector, const prism_expression *name)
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
    for (uint32_t at = 0; selector->program != NULL && at < selector->program->names.count; at++)
        onus_spelling_offer(&spelling, onus_table_key(&selector->program->names, at));
    const char *hint =
        spelling.nearest != NULL ? onus_spelling_hint(&spelling) : onus_text_finish(&labels);
    if (hint != NULL)
        source_report(selector->pool->context, ONUS_INVALID, name->place,
                      "the model has no label or variable '%s'%.400s%s", name->name, hint,
                      export_advice(selector));
}

static const onus_term *find_label(property_selector *selector, const prism_expression *name)
{
    const onus_model *model = selector->model;
    if (model != NULL) {
        const uint32_t label = onus_find_label(model, name->name);
        return label == ONUS_NONE
                   ? NULL
                   : model_term(selector, model->variable_count + label, name->place);
    }
    const onus_network *program = selector->program;
    for (size_t at = 0; at < program->label_names.count; at++)
        if (strcmp(program->label_names.items[at], name->name) == 0)
            return program->labels.items[at];
    return NULL;
}

/* The scope has the file's labels as `"name"`, and its named properties as `"name":`. */
static const onus_term *find_marked(property_selector *selector, const char *mark,
                                    const prism_expression *name)
{
    const char *key = onus_format(selector->pool, "\"%s\"%s", name->name, mark);
    if (key == NULL || prism_find_symbol(&selector->scope.symbols, key) == NULL)
        return NULL;
    return prism_translate_name(&selector->scope, (prism_name){key, name->place});
}

static const onus_term *find_name(property_selector *selector, const prism_expression *name)
{
    const property_file *file = selector->file;
    const uint32_t undefined = onus_table_find(&file->names, name->name, strlen(name->name));
    if (undefined != ONUS_NONE) {
        property_report_undefined(selector->pool->context, &file->definitions.items[undefined]);
        return NULL;
    }
    const onus_term *meaning =
        selector->program == NULL ? NULL : network_meaning(selector->program, name->name);
    if (meaning != NULL || selector->model == NULL)
        return meaning;
    const uint32_t variable = onus_find_variable(selector->model, name->name);
    return variable == ONUS_NONE ? NULL : model_term(selector, variable, name->place);
}

static const onus_term *find_property(property_selector *selector, const prism_expression *name)
{
    const property_file *file = selector->file;
    const uint32_t number = onus_table_find(&file->property_names, name->name, strlen(name->name));
    if (number == ONUS_NONE || name->operation != TERM_LABEL)
        return NULL;
    const onus_term *term = find_marked(selector, ":", name);
    if (term == NULL)
        source_report(selector->pool->context, ONUS_INVALID, name->place,
                      "the property \"%s\" is more than a condition on one state, and a nested "
                      "property is not supported",
                      name->name);
    return term;
}

/* For what is not one of the file's constants and formulas. */
static const onus_term *look_up(void *user, const prism_expression *name)
{
    property_selector *selector = user;
    onus_context *context = selector->pool->context;
    if (name->property != NULL) {
        property_refuse_nested(context, name->property);
        return NULL;
    }
    const bool quoted = name->operation == TERM_LABEL;
    const onus_term *term = quoted ? find_marked(selector, "", name) : find_name(selector, name);
    if (term == NULL && onus_poll(context))
        term = find_label(selector, name);
    if (term == NULL && selector->model == NULL)
        source_report(context, ONUS_INVALID, name->place, "only the model can tell what this is");
    if (term == NULL && onus_poll(context))
        term = find_property(selector, name);
    if (term == NULL && onus_poll(context))
        (quoted ? report_unknown_label : report_unknown_name)(selector, name);
    return term;
}

static bool declare(property_selector *selector, const char *name, prism_symbol symbol)
{
    return name != NULL && (symbol.value == NULL || prism_declare(&selector->scope, name, symbol));
}

static bool declare_definitions(property_selector *selector)
{
    const property_file *file = selector->file;
    for (uint32_t at = 0; at < file->definitions.count; at++) {
        const prism_definition *definition = &file->definitions.items[at];
        const prism_symbol symbol = {
            definition->kind == PRISM_DEFINES_CONSTANT ? PRISM_SYMBOL_CONSTANT
                                                       : PRISM_SYMBOL_FORMULA,
            definition->name.place, .type = definition->type, .value = definition->value};
        if (!declare(selector, onus_table_key(&file->names, at), symbol))
            return false;
    }
    for (uint32_t at = 0; at < file->named.count; at++) {
        const prism_expression *value = file->named.items[at];
        if (value != NULL && property_find_operator(value) == NULL &&
            !declare(
                selector,
                onus_format(selector->pool, "\"%s\":", onus_table_key(&file->property_names, at)),
                (prism_symbol){PRISM_SYMBOL_FORMULA, value->place, .value = value}))
            return false;
    }
    return true;
}

bool property_selector_open(onus_pool *pool, const property_file *file, const onus_network *program,
                            const onus_model *model, property_selector *selector)
{
    static const property_file no_definitions;
    *selector =
        (property_selector){pool, file == NULL ? &no_definitions : file, program, .model = model};
    selector->scope = (prism_scope){
        .pool = pool,
        .machine = {pool->context, .integers = program == NULL ? TERM_64_BITS : program->integers},
        .look_up = look_up,
        .user = selector,
    };
    if (model != NULL)
        selector->terms =
            ONUS_NEW(pool, const onus_term *, (size_t)model->variable_count + model->label_count);
    return onus_poll(pool->context) && declare_definitions(selector);
}

const prism_expression *property_parse_states(property_selector *selector, const char *what,
                                              const char *text)
{
    onus_pool *pool = selector->pool;
    const source_place start = {source_new(pool, what, text, strlen(text)), 0};
    prism_expression *label = prism_expression_new(pool, TERM_LABEL, start);
    if (start.source == NULL || label == NULL)
        return NULL;
    label->name = text;
    if (find_marked(selector, "", label) != NULL || find_label(selector, label) != NULL)
        return label;
    prism_reader reader;
    if (!prism_reader_open(pool, start.source, &reader))
        return NULL;
    const prism_expression *expression = prism_parse_expression(&reader);
    if (expression == NULL || prism_peek(&reader, 0)->kind == PRISM_TOKEN_END)
        return expression;
    prism_report_unexpected(&reader, "an operator or the end", "");
    return NULL;
}

const onus_term *property_condition(property_selector *selector, const prism_expression *condition)
{
    return prism_translate(&selector->scope, condition, TERM_BOOLEAN, "a set of states");
}

bool property_number(property_selector *selector, const prism_expression *expression,
                     const char *role, double *number)
{
    const onus_term *term = prism_translate_constant(&selector->scope, expression, TERM_REAL, role);
    if (term == NULL)
        return false;
    *number = term->real;
    return isfinite(term->real) || SOURCE_FAIL(selector->pool->context, expression->place,
                                               "%s must be a finite number", role);
}

/* What one condition reads of each state. */
typedef struct inputs {
    const onus_model *model;
    onus_indices used;            /* Variables, and then labels. */
    const onus_bits **label_sets; /* Per label that is used. */
    int64_t *values;              /* Per variable and label. */
} inputs;

static void mark_variables(const onus_term *term, onus_bits *read)
{
    if (term->varies && term->operand_count == 0)
        onus_bits_add(read, term->variable);
    for (uint32_t at = 0; at < term->operand_count; at++)
        mark_variables(term->operands[at].term, read);
}

static bool find_inputs(onus_pool *pool, const onus_term *condition, size_t count, inputs *inputs)
{
    const onus_model *model = inputs->model;
    onus_bits *read = onus_bits_new(pool, count);
    inputs->label_sets = ONUS_NEW(pool, const onus_bits *, model->label_count);
    inputs->values = ONUS_NEW(pool, int64_t, count);
    if (read == NULL || inputs->label_sets == NULL || inputs->values == NULL)
        return false;
    mark_variables(condition, read);
    for (uint32_t at = 0; at < count; at++) {
        if (!onus_bits_has(read, at))
            continue;
        if (at >= model->variable_count)
            inputs->label_sets[at - model->variable_count] =
                label_states(pool, model, at - model->variable_count);
        if (!onus_poll(pool->context) || !ONUS_PUSH(pool, &inputs->used, at))
            return false;
    }
    return true;
}

static bool load_state(onus_context *context, const inputs *inputs, uint32_t state)
{
    const onus_model *model = inputs->model;
    int64_t *values = inputs->values;
    for (size_t at = 0; at < inputs->used.count; at++) {
        const uint32_t number = inputs->used.items[at];
        if (number >= model->variable_count) {
            values[number] =
                onus_bits_has(inputs->label_sets[number - model->variable_count], state);
            continue;
        }
        const onus_variable *variable = &model->variables[number];
        values[number] = onus_value(variable, state);
        if (values[number] == TERM_NO_VALUE ||
            (variable->value_name_count > 0 &&
             (uint64_t)values[number] >= variable->value_name_count))
            return ONUS_FAIL(context, ONUS_INVALID,
                             "expressions cannot use the value of '%s' in state %u", variable->name,
                             state);
    }
    return true;
}

static bool select_states(const property_selector *selector, const onus_term *condition,
                          onus_bits *states)
{
    ONUS_SCRATCH(scratch, selector->pool->context);
    const onus_model *model = selector->model;
    const size_t count = (size_t)model->variable_count + model->label_count;
    inputs inputs = {.model = model};
    term_range *ranges = ONUS_NEW(&scratch, term_range, count);
    if (ranges == NULL || !find_inputs(&scratch, condition, count, &inputs))
        return false;
    for (size_t at = 0; at < count; at++)
        ranges[at] = TERM_64_BITS;
    term_machine machine = selector->scope.machine;
    machine.values = inputs.values;
    term_indexer *indexer = term_indexer_new(&scratch, &machine, ranges, count);
    term_index *index = indexer == NULL ? NULL : term_index_new(indexer, &condition, 0, 1);
    if (index == NULL)
        return false;
    for (uint32_t state = 0; state < model->state_count; state++) {
        term_matches matches;
        if (!term_spend(&machine, 1 + inputs.used.count) ||
            !load_state(scratch.context, &inputs, state) || !term_index_find(index, &matches)) {
            onus_text name = onus_text_open(&scratch);
            onus_write_state(&name, model, state);
            term_report_fault(&machine, onus_text_finish(&name));
            return false;
        }
        if (matches.count > 0)
            onus_bits_add(states, state);
    }
    return true;
}

/* The model's label that the term just reads, or ONUS_NONE. */
static uint32_t label_of(const property_selector *selector, const onus_term *term)
{
    const uint32_t first = selector->model->variable_count;
    const bool label = term->operation == TERM_RANGE && term->variable >= first;
    return label ? term->variable - first : ONUS_NONE;
}

static onus_bits *states_of(onus_pool *pool, const property_selector *selector,
                            const onus_term *term)
{
    const onus_model *model = selector->model;
    if (label_of(selector, term) != ONUS_NONE)
        return label_states(pool, model, label_of(selector, term));
    if (selector->program != NULL && !fits_model(selector->program, model)) {
        onus_record_failure(pool->context, ONUS_INVALID, "",
                            "the model does not have the variables of its program, %s",
                            selector->program->source->name);
        return NULL;
    }
    onus_bits *states = onus_bits_new(pool, model->state_count);
    return states != NULL && select_states(selector, term, states) ? states : NULL;
}

onus_bits *property_states(onus_pool *pool, property_selector *selector,
                           const prism_expression *condition)
{
    const onus_term *term = property_condition(selector, condition);
    return term == NULL ? NULL : states_of(pool, selector, term);
}

Onus__StateSet *property_states_message(onus_pool *pool, property_selector *selector,
                                        const prism_expression *condition, const char *text)
{
    const onus_model *model = selector->model;
    const onus_term *term = property_condition(selector, condition);
    Onus__StateSet *set = onus_new_message(pool, &onus__state_set__descriptor);
    if (term == NULL || set == NULL)
        return NULL;
    set->text = (char *)text;
    if (label_of(selector, term) != ONUS_NONE) {
        set->label = onus_format(pool, "%s", model->labels[label_of(selector, term)].name);
        return set->label == NULL ? NULL : set;
    }
    ONUS_SCRATCH(scratch, pool->context);
    const onus_bits *members = states_of(&scratch, selector, term);
    if (members != NULL)
        set->states = ONUS_NEW(pool, uint32_t, onus_bits_count(members, model->state_count));
    if (set->states == NULL)
        return NULL;
    for (size_t word = 0; word < onus_bits_words(model->state_count); word++)
        for (onus_bits rest = members[word]; rest != 0; rest &= rest - 1)
            set->states[set->n_states++] = (uint32_t)(word * 64 + (size_t)__builtin_ctzll(rest));
    return set;
}

bool onus_prism_select(onus_pool *pool, const onus_network *program, const onus_model *model,
                       const char *what, const char *expression, onus_bits **states)
{
    ONUS_SCRATCH(scratch, pool->context);
    property_selector selector;
    if (!property_selector_open(&scratch, NULL, program, model, &selector))
        return false;
    const prism_expression *condition = property_parse_states(&selector, what, expression);
    *states = condition == NULL ? NULL : property_states(pool, &selector, condition);
    return *states != NULL;
}

Onus__StateSet *onus_select_states_message(onus_pool *pool, const onus_network *program,
                                           const onus_model *model, const char *what,
                                           const char *expression)
{
    ONUS_SCRATCH(scratch, pool->context);
    property_selector selector;
    if (!property_selector_open(&scratch, NULL, program, model, &selector))
        return NULL;
    const prism_expression *condition = property_parse_states(&selector, what, expression);
    return condition == NULL ? NULL
                             : property_states_message(pool, &selector, condition, expression);
}
