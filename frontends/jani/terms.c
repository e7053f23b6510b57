/* The terms of calls, parameters, transient variables and locations. */
#include "base/spelling.h"
#include "frontends/jani/reader.h"
#include "frontends/prism/typing.h"

const onus_term *jani_constant(jani_reader *reader, term_type type, int64_t value,
                               source_place place)
{
    onus_term *term = term_new(reader->pool, TERM_CONSTANT, type, place, 0);
    if (term != NULL)
        term->integer = value;
    return term;
}

const onus_term *jani_combine(jani_reader *reader, term_operator operation,
                              const onus_term *const *operands, size_t count)
{
    if (!onus_poll(reader->context))
        return NULL;
    const source_place place = operands[count - 1]->place;
    onus_term *term = term_new(reader->pool, operation, TERM_BOOLEAN, place, (uint32_t)count);
    prism_expression *written = prism_expression_new(reader->scratch, operation, place);
    for (size_t at = 0; term != NULL && at < count; at++) {
        term->operands[at].term = operands[at];
        written = prism_expression_add(
            written, prism_expression_new(reader->scratch, TERM_NAME, operands[at]->place), false);
    }
    if (term == NULL || written == NULL)
        return NULL;
    term->comparison = TERM_EQUAL;
    return prism_finish_term(reader->pool, &reader->scope.machine, written, term) ? term : NULL;
}

const onus_term *jani_is_at(jani_reader *reader, uint32_t instance, uint32_t location,
                            source_place place)
{
    const uint32_t variable = reader->instances.items[instance].location_variable;
    if (variable == ONUS_NONE)
        return jani_constant(reader, TERM_BOOLEAN, true, place);
    onus_term *term = term_of_variable(reader->pool, variable, true, place);
    if (term != NULL)
        term->range = (term_range){location, location};
    return term;
}

/* `at ? value : ... : initial`, which ends early at a location that is always the case. */
static const onus_term *choose_by_location(jani_reader *reader, uint32_t number)
{
    const jani_transient *transient = &reader->transients.items[number];
    term_list cases = {0};
    const onus_term *otherwise = reader->network->transients.items[number];
    for (size_t at = 0; at < transient->values.count; at++) {
        const jani_location_value *given = &transient->values.items[at];
        const onus_term *value =
            prism_translate(&reader->scope, given->value, transient->type, "the value");
        const onus_term *there =
            jani_is_at(reader, given->instance, given->location, given->value->place);
        if (value == NULL || there == NULL)
            return NULL;
        if (!there->varies && transient->values.count > 1) {
            source_report(reader->context, ONUS_INVALID, value->place,
                          "'%s' always has this value, and another location gives it one too",
                          onus_table_key(&reader->transient_names, number));
            return NULL;
        }
        if (!there->varies)
            return value;
        if (!ONUS_PUSH(reader->scratch, &cases, there) ||
            !ONUS_PUSH(reader->scratch, &cases, value))
            return NULL;
    }
    if (cases.count == 0)
        return otherwise;
    return ONUS_PUSH(reader->scratch, &cases, otherwise)
               ? jani_combine(reader, TERM_CASES, cases.items, cases.count)
               : NULL;
}

const onus_term *jani_transient_in_state(jani_reader *reader, uint32_t number)
{
    jani_transient *transient = &reader->transients.items[number];
    if (transient->translating) {
        source_report(reader->context, ONUS_INVALID, transient->values.items[0].value->place,
                      "'%s' is defined in terms of itself",
                      onus_table_key(&reader->transient_names, number));
        return NULL;
    }
    transient->translating = true;
    if (transient->in_state == NULL)
        transient->in_state = choose_by_location(reader, number);
    transient->translating = false;
    return transient->in_state;
}

static const onus_term *read_transient(jani_reader *reader, uint32_t number, source_place place)
{
    jani_transient *transient = &reader->transients.items[number];
    if (reader->network->transients.count < reader->transients.count) {
        source_report(reader->context, ONUS_INVALID, place, "this cannot depend on a variable");
        return NULL;
    }
    if (!reader->in_step)
        return jani_transient_in_state(reader, number);
    if (transient->in_step != NULL)
        return transient->in_step;
    onus_term *term =
        term_of_variable(reader->pool, (uint32_t)reader->network->variables.count + number,
                         transient->type == TERM_BOOLEAN, place);
    if (term != NULL)
        term->type = transient->type;
    transient->in_step = term;
    return term;
}

/* Not inlined, to keep its locals out of the recursion. */
__attribute__((noinline)) static void report_unknown(jani_reader *reader,
                                                     const prism_expression *name)
{
    const onus_table *undefined = &reader->undefined;
    if (onus_table_find(undefined, name->name, strlen(name->name)) != ONUS_NONE) {
        onus_text option = onus_text_open(reader->scratch);
        for (uint32_t at = 0; at < undefined->count && option.bytes.count < 400; at++)
            onus_text_format(&option, "%s%s=VALUE", at == 0 ? "" : ",",
                             onus_table_key(undefined, at));
        if (onus_text_finish(&option) != NULL)
            source_report(reader->context, ONUS_INVALID, name->place,
                          "no value for the constant '%s'; add --const %s", name->name,
                          option.bytes.items);
        return;
    }
    onus_spelling spelling = {.typo = name->name};
    for (uint32_t at = 0; at < reader->taken.count && onus_poll(reader->context); at++)
        onus_spelling_offer(&spelling, onus_table_key(&reader->taken, at));
    source_report(reader->context, ONUS_INVALID, name->place, "unknown name '%s'%s", name->name,
                  onus_spelling_hint(&spelling));
}

static const onus_term *translate_body(jani_reader *reader, jani_function *function,
                                       const onus_term **arguments, source_place place)
{
    if (function->translating) {
        source_report(reader->context, ONUS_INVALID, place,
                      "recursion, as in the function '%s', is not supported", function->name);
        return NULL;
    }
    const onus_term **outer = reader->arguments;
    reader->arguments = arguments;
    function->translating = true;
    const onus_term *result =
        prism_translate(&reader->scope, function->body, function->type, "the function's value");
    function->translating = false;
    reader->arguments = outer;
    return result;
}

/* Calls with the same arguments share one term, as the uses of a PRISM formula do. Storm turns a
 * formula into a function of all the variables that it reads. */
static const onus_term *translate_call(jani_reader *reader, const prism_expression *call)
{
    static const onus_term phases[2];
    jani_function *function = &reader->functions.items[call->number];
    const size_t count = function->parameters.count;
    if (call->operand_count != count) {
        source_report(reader->context, ONUS_INVALID, call->place, "'%s' takes %zu argument%s",
                      function->name, count, onus_plural(count));
        return NULL;
    }
    const size_t size = (count + 2) * sizeof(const onus_term *);
    const onus_term **key = onus_allocate(reader->scratch, 1, size);
    const prism_expression *argument = call->first;
    for (size_t at = 0; key != NULL && at < count; at++, argument = argument->next) {
        key[at] = prism_translate(&reader->scope, argument, function->parameters.items[at],
                                  "the argument");
        if (key[at] == NULL)
            return NULL;
    }
    if (key == NULL)
        return NULL;
    key[count] = (const void *)function;
    key[count + 1] = &phases[reader->in_step];
    const uint32_t known = onus_table_find(&reader->calls, (const void *)key, size);
    if (known != ONUS_NONE)
        return reader->results.items[known];
    const onus_term *result = translate_body(reader, function, key, call->place);
    if (result == NULL || !ONUS_PUSH(reader->scratch, &reader->results, result))
        return NULL;
    return onus_table_add(reader->scratch, &reader->calls, (const void *)key, size) == ONUS_NONE
               ? NULL
               : result;
}

const onus_term *jani_look_up(void *user, const prism_expression *name)
{
    jani_reader *reader = user;
    if (name->operation == TERM_LABEL)
        return name->function != NULL ? translate_call(reader, name)
                                      : reader->arguments[name->number];
    const uint32_t transient =
        onus_table_find(&reader->transient_names, name->name, strlen(name->name));
    if (transient != ONUS_NONE)
        return read_transient(reader, transient, name->place);
    report_unknown(reader, name);
    return NULL;
}
