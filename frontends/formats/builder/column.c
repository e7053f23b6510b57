#include "frontends/formats/builder/column.h"

#include <inttypes.h>
#include <stdio.h>

/* Moves the values into room for `capacity` values from `low` to `high`. */
static bool repack(onus_pool *pool, onus_column *column, uint32_t capacity, int64_t low,
                   int64_t high)
{
    onus_variable packed = column->variable;
    if (!onus_variable_allocate(pool, &packed, capacity, low, high))
        return false;
    const onus_variable old = column->variable; /* A copy, which the stores cannot alias. */
    for (uint32_t state = 0; state < column->count; state++) {
        onus_set_value(&packed, state, onus_value(&old, state));
        if (!onus_tick(pool->context, state))
            return false;
    }
    onus_release(pool, column->variable.values);
    column->variable = packed;
    column->capacity = capacity;
    return true;
}

/* While it grows, a column is a signed integer of its width, so it is widened at most thrice. */
static bool widen_for(onus_pool *pool, onus_column *column, int64_t number)
{
    column->low = column->count == 0 || number < column->low ? number : column->low;
    column->high = column->count == 0 || number > column->high ? number : column->high;
    const int64_t magnitude = number < 0 ? ~number : number;
    if (column->count > 0 && magnitude <= ~column->variable.offset)
        return true;
    const int64_t top = magnitude <= INT8_MAX    ? INT8_MAX
                        : magnitude <= INT16_MAX ? INT16_MAX
                        : magnitude <= INT32_MAX ? INT32_MAX
                                                 : INT64_MAX;
    return repack(pool, column, column->capacity, ~top, top);
}

static bool append(onus_pool *pool, onus_column *column, int64_t number)
{
    if ((column->count == 0 || number < column->low || number > column->high) &&
        !widen_for(pool, column, number))
        return false;
    if (column->count == column->capacity) {
        const uint32_t capacity = column->capacity + column->capacity / 2 + 8;
        uint8_t *values =
            onus_resize(pool, column->variable.values, capacity, column->variable.width);
        if (values == NULL)
            return false;
        column->variable.values = values;
        column->capacity = capacity;
    }
    onus_set_value(&column->variable, column->count++, number);
    return true;
}

static bool append_named(onus_pool *pool, onus_column *column, onus_given_value value)
{
    char digits[24];
    if (value.type == ONUS_VALUE_INTEGER) {
        (void)snprintf(digits, sizeof digits, "%" PRId64, value.number);
        value.text = onus_word_of(digits);
    } else if (value.type == ONUS_VALUE_BOOLEAN) {
        value.text = onus_word_of(value.number != 0 ? "true" : "false");
    }
    const uint32_t name = onus_table_add(pool, &column->names, value.text.start, value.text.length);
    return name != ONUS_NONE && append(pool, column, name);
}

static bool switch_to_names(onus_pool *pool, onus_column *column)
{
    onus_column named = {.type = ONUS_VALUE_NAMED};
    for (uint32_t state = 0; state < column->count; state++) {
        const onus_given_value value = {.type = column->type,
                                        .number = onus_value(&column->variable, state)};
        if (!append_named(pool, &named, value) || !onus_tick(pool->context, state))
            return false;
    }
    onus_release(pool, column->variable.values);
    *column = named;
    return true;
}

bool onus_column_extend(onus_pool *pool, onus_column *column, onus_given_value value)
{
    if (column->count == 0)
        column->type = value.type;
    if (column->type != ONUS_VALUE_NAMED && column->type == value.type)
        return append(pool, column, value.number);
    return (column->type == ONUS_VALUE_NAMED || switch_to_names(pool, column)) &&
           append_named(pool, column, value);
}

char **onus_copy_keys(onus_pool *pool, const onus_table *table)
{
    char **keys = ONUS_NEW(pool, char *, table->count);
    char *bytes = onus_copy_string(pool, table->keys.items, table->keys.count);
    if (keys == NULL || bytes == NULL)
        return NULL;
    for (uint32_t at = 0; at < table->count; at++)
        keys[at] = bytes + (onus_table_key(table, at) - table->keys.items);
    return keys;
}

bool onus_column_finish(onus_pool *pool, onus_column *column)
{
    column->variable.boolean = column->type == ONUS_VALUE_BOOLEAN;
    if (column->type == ONUS_VALUE_NAMED) {
        column->variable.value_name_count = column->names.count;
        column->variable.value_names = onus_copy_keys(pool, &column->names);
        if (column->variable.value_names == NULL)
            return false;
    }
    return repack(pool, column, column->count, column->low, column->high);
}
