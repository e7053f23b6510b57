/* states.c: a .sta file: `(x,b)`, then rows such as `3:(1,true)`. */
#include "frontends/formats/explicit/sections.h"

#include <inttypes.h>

static bool read_names(onus_lines *lines, onus_model_builder *builder)
{
    const char *cursor = onus_next_row(lines);
    if (cursor == NULL || !onus_take(&cursor, '('))
        return ONUS_BAD_LINE(lines, "expected the names of the variables, as in (x,y)");
    if (*cursor != ')') {
        do {
            if (!onus_builder_add_variable(builder) ||
                !onus_builder_name_variable(builder, builder->variables.count - 1,
                                            onus_take_until(&cursor, ',', ')')))
                return false;
        } while (onus_take(&cursor, ','));
    }
    return strcmp(cursor, ")") == 0 || ONUS_BAD_LINE(lines, "expected ')' to end the line");
}

/* PRISM's variables keep their type, and those that are no integers or Booleans are reals. */
static bool is_plausible(const onus_column *column, onus_given_value value)
{
    if (column->count > 0 &&
        (column->type == ONUS_VALUE_BOOLEAN) != (value.type == ONUS_VALUE_BOOLEAN))
        return false;
    return value.type != ONUS_VALUE_NAMED ||
           (value.text.length > 0 &&
            strspn(value.text.start, "0123456789+-./eE") == value.text.length);
}

static bool refuse_values(const onus_lines *lines, const onus_model_builder *builder)
{
    return ONUS_BAD_LINE(lines, "expected 'state:(values)' with %zu value%s, not '%.80s'",
                         builder->variables.count, onus_plural(builder->variables.count),
                         lines->line);
}

static bool read_values(onus_lines *lines, onus_model_builder *builder, const char *cursor)
{
    if (!onus_take(&cursor, ':') || !onus_take(&cursor, '('))
        return refuse_values(lines, builder);
    for (size_t at = 0; at < builder->variables.count; at++) {
        if (at > 0 && !onus_take(&cursor, ','))
            return refuse_values(lines, builder);
        const onus_given_value value = onus_parse_value(onus_take_until(&cursor, ',', ')'));
        if (!is_plausible(&builder->variables.items[at].column, value))
            return ONUS_BAD_LINE(lines, "'%.*s' is no value for the variable %s",
                                 ONUS_SHOWN(value.text), builder->variables.items[at].name);
        if (!onus_builder_add_value(builder, at, value))
            return false;
    }
    return (cursor[0] == ')' && cursor[1] == '\0') || refuse_values(lines, builder);
}

bool onus_read_states(onus_lines *lines, onus_model_builder *builder)
{
    if (!read_names(lines, builder))
        return false;
    const size_t count = onus_builder_state_count(builder);
    uint32_t expected = 0;
    for (const char *row = NULL; (row = onus_next_row(lines)) != NULL; expected++) {
        uint32_t state = 0;
        if (!onus_take_state(lines, &row, count, "state", &state))
            return false;
        if (state != expected)
            return ONUS_BAD_LINE(lines, "expected state %" PRIu32 ", not %" PRIu32, expected,
                                 state);
        if (!read_values(lines, builder, row))
            return false;
    }
    return onus_lines_ok(lines) &&
           (expected == count ||
            ONUS_BAD_FILE(lines->text,
                          "the file lists %" PRIu32 " states, but the model has %zu; is it cut "
                          "short, or from another export?",
                          expected, count));
}
