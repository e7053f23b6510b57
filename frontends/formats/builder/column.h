/* column.h: collects one variable's values, state by state, without knowing their range or type.
 * Adding takes amortised constant time and as few bytes as the values so far need. */
#ifndef ONUS_FRONTENDS_FORMATS_BUILDER_COLUMN_H
#define ONUS_FRONTENDS_FORMATS_BUILDER_COLUMN_H

#include "base/table.h"
#include "frontends/formats/input/values.h"
#include "model/model.h"

/** All zero is the empty column. Every call takes the same pool. */
typedef struct onus_column {
    onus_variable variable;
    onus_value_type type; /* ONUS_VALUE_NAMED as soon as the values differ in type. */
    uint32_t count, capacity;
    int64_t low, high;
    onus_table names;
} onus_column;

/** For onus_column_add(): makes room, widens the column or changes its type as needed. */
bool onus_column_extend(onus_pool *pool, onus_column *column, onus_given_value value);

static inline bool onus_column_add(onus_pool *pool, onus_column *column, onus_given_value value)
{
    if (column->count == column->capacity || value.type != column->type ||
        value.type == ONUS_VALUE_NAMED || value.number < column->low || value.number > column->high)
        return onus_column_extend(pool, column, value);
    onus_set_value(&column->variable, column->count++, value.number);
    return true;
}

/** Leaves `column->variable` complete but for its name, and as narrow as it can be. */
bool onus_column_finish(onus_pool *pool, onus_column *column);

/** Copies the keys of a table into one array of strings in the pool; NULL on failure. */
char **onus_copy_keys(onus_pool *pool, const onus_table *table);

#endif
