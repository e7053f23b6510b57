#include "frontends/formats/paths/trail.h"

#include "base/spelling.h"

#include <inttypes.h>

static uint32_t add_variable(onus_trail *trail, onus_word name)
{
    return ONUS_PUSH(trail->scratch, &trail->variables, (onus_trail_variable){0})
               ? onus_table_add(trail->scratch, &trail->names, name.start, name.length)
               : ONUS_NONE;
}

bool onus_trail_start(onus_trail *trail)
{
    const onus_model *model = trail->model;
    trail->values = ONUS_NEW(trail->scratch, int64_t, model->variable_count);
    trail->key = ONUS_NEW(trail->scratch, int64_t, model->variable_count);
    for (uint32_t at = 0; at < model->variable_count; at++) {
        const onus_variable *variable = &model->variables[at];
        if (add_variable(trail, onus_word_of(variable->name)) == ONUS_NONE)
            return false;
        for (size_t value = 0; value < variable->value_name_count; value++)
            if (onus_table_add(trail->scratch, &trail->variables.items[at].values,
                               variable->value_names[value],
                               strlen(variable->value_names[value])) == ONUS_NONE)
                return false;
    }
    return trail->values != NULL && trail->key != NULL;
}

static bool refuse_name(const onus_trail *trail, const char *name)
{
    const onus_model *model = trail->model;
    onus_spelling spelling = {.typo = name};
    for (uint32_t at = 0; at < model->variable_count; at++)
        onus_spelling_offer(&spelling, model->variables[at].name);
    return ONUS_BAD_LINE(trail->lines, "the model has no variable '%.80s'%s", name,
                         onus_spelling_hint(&spelling));
}

uint32_t onus_trail_variable_named(onus_trail *trail, onus_word name)
{
    const uint32_t known = onus_table_find(&trail->names, name.start, name.length);
    if (known != ONUS_NONE)
        return known;
    const uint32_t added = add_variable(trail, name);
    /* Storm drops variables that never change, so an export may lack some. A program has all. */
    if (added == ONUS_NONE ||
        (trail->model->module_count == 0 && trail->steps.count == 0 && added < ONUS_MAX_VARIABLES))
        return added;
    (void)refuse_name(trail, onus_table_key(&trail->names, added));
    return ONUS_NONE;
}

static bool read_value(onus_trail *trail, uint32_t at, onus_given_value value)
{
    const onus_variable *variable = &trail->model->variables[at];
    const char *wanted = NULL;
    if (variable->value_name_count > 0) {
        value.number = onus_table_find(&trail->variables.items[at].values, value.text.start,
                                       value.text.length);
        wanted = value.number == ONUS_NONE ? "a value that it takes in the model" : NULL;
    } else if (variable->boolean) {
        wanted =
            value.type == ONUS_VALUE_NAMED || (uint64_t)value.number > 1 ? "true or false" : NULL;
    } else if (value.type != ONUS_VALUE_INTEGER) {
        wanted = "an integer";
    }
    trail->values[at] = value.number;
    trail->given_count++;
    return wanted == NULL || ONUS_BAD_LINE(trail->lines, "%s must be %s, not '%.*s'",
                                           variable->name, wanted, ONUS_SHOWN(value.text));
}

bool onus_trail_set(onus_trail *trail, uint32_t variable, onus_given_value value)
{
    onus_trail_variable *entry = &trail->variables.items[variable];
    const char *name = onus_table_key(&trail->names, variable);
    if (entry->given_in == trail->steps.count + 1)
        return ONUS_BAD_LINE(trail->lines, "%.80s is given twice", name);
    entry->given_in = trail->steps.count + 1;
    if (variable < trail->model->variable_count)
        return read_value(trail, variable, value);
    return onus_table_add(trail->scratch, &entry->values, value.text.start, value.text.length) !=
               ONUS_NONE &&
           (entry->values.count == 1 || refuse_name(trail, name));
}

static bool add_step(onus_trail *trail, bool numbered, uint32_t number)
{
    if (trail->steps.count == ONUS_MAX_PATH_STATES || trail->lines->number > UINT32_MAX)
        return ONUS_OVERSIZED_FILE(trail->lines->text, "the path is longer than the limit of %d",
                                   ONUS_MAX_PATH_STATES);
    return ONUS_PUSH(trail->scratch, &trail->steps,
                     (onus_trail_step){(uint32_t)trail->lines->number, numbered, number});
}

/* The first valuation settles which variables all of them give. */
static bool settle_variables(onus_trail *trail)
{
    const uint32_t count = trail->model->variable_count;
    for (uint32_t at = 0; at < count; at++)
        if (trail->variables.items[at].given_in > 0 &&
            !ONUS_PUSH(trail->scratch, &trail->given, at))
            return false;
    /* With a variable missing, an unknown one is more likely a typo than dropped by Storm. */
    return trail->names.count == count || trail->given.count == count ||
           refuse_name(trail, onus_table_key(&trail->names, count));
}

bool onus_trail_add_valuation(onus_trail *trail)
{
    if (trail->valuations.count == 0 && !settle_variables(trail))
        return false;
    for (size_t at = 0; at < trail->given.count; at++) {
        const uint32_t variable = trail->given.items[at];
        if (trail->variables.items[variable].given_in != trail->steps.count + 1)
            return ONUS_BAD_LINE(trail->lines, "the state has no value for %s",
                                 trail->model->variables[variable].name);
        trail->key[at] = trail->values[variable];
    }
    if (trail->given_count != trail->given.count)
        return ONUS_BAD_LINE(trail->lines, "the state has more variables than the first one");
    trail->given_count = 0;
    const uint32_t valuation = onus_table_add(trail->scratch, &trail->valuations, trail->key,
                                              trail->given.count * sizeof *trail->key);
    return valuation != ONUS_NONE && add_step(trail, false, valuation);
}

bool onus_trail_add_number(onus_trail *trail, uint64_t state)
{
    if (state >= trail->model->state_count)
        return ONUS_BAD_LINE(
            trail->lines, "there is no state %" PRIu64 ": the model has %" PRIu32 " states, from 0",
            state, trail->model->state_count);
    return add_step(trail, true, (uint32_t)state);
}
