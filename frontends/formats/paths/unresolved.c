#include "frontends/formats/paths/unresolved.h"

#include "base/spelling.h"

#include <inttypes.h>

static uint32_t add_variable(onus_unresolved_path *path, onus_word name)
{
    return ONUS_PUSH(path->scratch, &path->variables, (onus_unresolved_variable){0})
               ? onus_table_add(path->scratch, &path->names, name.start, name.length)
               : ONUS_NONE;
}

bool onus_path_start(onus_unresolved_path *path)
{
    const onus_model *model = path->model;
    path->values = ONUS_NEW(path->scratch, int64_t, model->variable_count);
    path->key = ONUS_NEW(path->scratch, int64_t, model->variable_count);
    for (uint32_t at = 0; at < model->variable_count; at++) {
        const onus_variable *variable = &model->variables[at];
        if (add_variable(path, onus_word_of(variable->name)) == ONUS_NONE)
            return false;
        for (size_t value = 0; value < variable->value_name_count; value++)
            if (onus_table_add(path->scratch, &path->variables.items[at].values,
                               variable->value_names[value],
                               strlen(variable->value_names[value])) == ONUS_NONE)
                return false;
    }
    return path->values != NULL && path->key != NULL;
}

static bool refuse_name(const onus_unresolved_path *path, const char *name)
{
    const onus_model *model = path->model;
    onus_spelling spelling = {.typo = name};
    for (uint32_t at = 0; at < model->variable_count; at++)
        onus_spelling_offer(&spelling, model->variables[at].name);
    return ONUS_BAD_LINE(path->lines, "the model has no variable '%.80s'%s", name,
                         onus_spelling_hint(&spelling));
}

uint32_t onus_path_variable_named(onus_unresolved_path *path, onus_word name)
{
    const uint32_t known = onus_table_find(&path->names, name.start, name.length);
    if (known != ONUS_NONE)
        return known;
    const uint32_t added = add_variable(path, name);
    /* Storm drops variables that never change, so an export may lack some. A program has all. */
    if (added == ONUS_NONE ||
        (path->model->module_count == 0 && path->steps.count == 0 && added < ONUS_MAX_VARIABLES))
        return added;
    (void)refuse_name(path, onus_table_key(&path->names, added));
    return ONUS_NONE;
}

static bool read_value(onus_unresolved_path *path, uint32_t at, onus_given_value value)
{
    const onus_variable *variable = &path->model->variables[at];
    const char *wanted = NULL;
    if (variable->value_name_count > 0) {
        value.number =
            onus_table_find(&path->variables.items[at].values, value.text.start, value.text.length);
        wanted = value.number == ONUS_NONE ? "a value that it takes in the model" : NULL;
    } else if (variable->boolean) {
        wanted =
            value.type == ONUS_VALUE_NAMED || (uint64_t)value.number > 1 ? "true or false" : NULL;
    } else if (value.type != ONUS_VALUE_INTEGER) {
        wanted = "an integer";
    }
    path->values[at] = value.number;
    path->given_count++;
    return wanted == NULL || ONUS_BAD_LINE(path->lines, "%s must be %s, not '%.*s'", variable->name,
                                           wanted, ONUS_SHOWN(value.text));
}

bool onus_path_set(onus_unresolved_path *path, uint32_t variable, onus_given_value value)
{
    onus_unresolved_variable *entry = &path->variables.items[variable];
    const char *name = onus_table_key(&path->names, variable);
    if (entry->given_in == path->steps.count + 1)
        return ONUS_BAD_LINE(path->lines, "%.80s is given twice", name);
    entry->given_in = path->steps.count + 1;
    if (variable < path->model->variable_count)
        return read_value(path, variable, value);
    return onus_table_add(path->scratch, &entry->values, value.text.start, value.text.length) !=
               ONUS_NONE &&
           (entry->values.count == 1 || refuse_name(path, name));
}

static bool add_step(onus_unresolved_path *path, bool numbered, uint32_t number)
{
    if (path->steps.count == ONUS_MAX_PATH_STATES || path->lines->number > UINT32_MAX)
        return ONUS_OVERSIZED_FILE(path->lines->text, "the path is longer than the limit of %d",
                                   ONUS_MAX_PATH_STATES);
    return ONUS_PUSH(path->scratch, &path->steps,
                     (onus_unresolved_step){(uint32_t)path->lines->number, numbered, number});
}

/* The first valuation settles which variables all of them give. */
static bool settle_variables(onus_unresolved_path *path)
{
    const uint32_t count = path->model->variable_count;
    for (uint32_t at = 0; at < count; at++)
        if (path->variables.items[at].given_in > 0 && !ONUS_PUSH(path->scratch, &path->given, at))
            return false;
    /* With a variable missing, an unknown one is more likely a typo than dropped by Storm. */
    return path->names.count == count || path->given.count == count ||
           refuse_name(path, onus_table_key(&path->names, count));
}

bool onus_path_add_valuation(onus_unresolved_path *path)
{
    if (path->valuations.count == 0 && !settle_variables(path))
        return false;
    for (size_t at = 0; at < path->given.count; at++) {
        const uint32_t variable = path->given.items[at];
        if (path->variables.items[variable].given_in != path->steps.count + 1)
            return ONUS_BAD_LINE(path->lines, "the state has no value for %s",
                                 path->model->variables[variable].name);
        path->key[at] = path->values[variable];
    }
    if (path->given_count != path->given.count)
        return ONUS_BAD_LINE(path->lines, "the state has more variables than the first one");
    path->given_count = 0;
    const uint32_t valuation = onus_table_add(path->scratch, &path->valuations, path->key,
                                              path->given.count * sizeof *path->key);
    return valuation != ONUS_NONE && add_step(path, false, valuation);
}

bool onus_path_add_number(onus_unresolved_path *path, uint64_t state)
{
    if (state >= path->model->state_count)
        return ONUS_BAD_LINE(
            path->lines, "there is no state %" PRIu64 ": the model has %" PRIu32 " states, from 0",
            state, path->model->state_count);
    return add_step(path, true, (uint32_t)state);
}
