/* tuple.c: one state of a path, on a line of its own. */
#include "frontends/formats/paths/forms.h"

bool onus_require_variables(const onus_unresolved_path *path)
{
    return path->model->variable_count > 0 ||
           ONUS_BAD_LINE(path->lines,
                         "the model has no variables; give its states by number, as in #17, or "
                         "export it with valuations (Storm: --buildstateval; PRISM: .sta or .umb)");
}

bool onus_read_columns(onus_unresolved_path *path, const char *cursor, onus_indices *columns)
{
    columns->count = 0;
    while (*cursor != '\0') {
        const uint32_t variable = onus_path_variable_named(path, onus_take_field(&cursor));
        if (variable == ONUS_NONE || !ONUS_PUSH(path->scratch, columns, variable))
            return false;
    }
    return true;
}

static size_t count_values(const char *cursor)
{
    size_t count = 1;
    for (; *cursor != '\0'; cursor++)
        count += *cursor == ',';
    return count;
}

/* How many variables are Boolean, if those come first and there is no program; otherwise 0. */
static uint32_t leading_booleans(const onus_model *model)
{
    uint32_t count = 0;
    for (uint32_t at = 0; model->module_count == 0 && at < model->variable_count; at++)
        if (model->variables[at].boolean && count++ != at)
            return 0;
    return count;
}

/* Values stand in the order of declaration. Storm's exports move the Booleans to the front, so
 * there the n-th Boolean value belongs to the n-th Boolean variable. */
static bool use_model_order(onus_unresolved_path *path, const char *cursor, onus_indices *columns)
{
    const uint32_t count = path->model->variable_count;
    const uint32_t booleans = leading_booleans(path->model);
    if (!ONUS_RESERVE(path->scratch, columns, count))
        return false;
    uint32_t next_boolean = 0;
    uint32_t next_other = booleans;
    for (; columns->count < count; (void)onus_take(&cursor, ',')) {
        const onus_given_value value = onus_parse_value(onus_take_until(&cursor, ',', ')'));
        columns->items[columns->count++] =
            value.type == ONUS_VALUE_BOOLEAN ? next_boolean++ : next_other++;
    }
    for (uint32_t at = 0; next_boolean != booleans && at < count; at++)
        columns->items[at] = at;
    return true;
}

static bool refuse_count(onus_unresolved_path *path, const onus_indices *columns, size_t count)
{
    onus_text names = onus_text_open(path->scratch);
    for (size_t at = 0; at < columns->count; at++)
        onus_text_format(&names, "%s%s", at == 0 ? "" : ",",
                         onus_table_key(&path->names, columns->items[at]));
    const char *list = onus_text_finish(&names);
    const bool dropped = count > columns->count && path->model->module_count == 0;
    const char *hint = dropped ? "; Storm keeps unchanging ones only with --no-simplify" : "";
    return list != NULL &&
           ONUS_BAD_LINE(path->lines, "the state has %zu value%s, but the variables are (%.500s)%s",
                         count, onus_plural(count), list, hint);
}

static bool read_unnamed(onus_unresolved_path *path, const char **cursor, onus_indices *columns)
{
    if (columns->count == 0 && !use_model_order(path, *cursor, columns))
        return false;
    const size_t count = count_values(*cursor);
    if (count != columns->count)
        return refuse_count(path, columns, count);
    for (size_t at = 0; at < count; at++) {
        (void)(at > 0 && onus_take(cursor, ','));
        if (!onus_path_set(path, columns->items[at],
                           onus_parse_value(onus_take_until(cursor, ',', ')'))))
            return false;
    }
    return true;
}

static bool read_named(onus_unresolved_path *path, const char **cursor)
{
    do {
        const onus_word name = onus_take_until(cursor, '=', ',');
        if (name.length == 0 || !onus_take(cursor, '='))
            return ONUS_BAD_LINE(path->lines, "expected 'name=value', not '%.*s'",
                                 ONUS_SHOWN(name));
        const uint32_t variable = onus_path_variable_named(path, name);
        if (variable == ONUS_NONE ||
            !onus_path_set(path, variable, onus_parse_value(onus_take_until(cursor, ',', ')'))))
            return false;
    } while (onus_take(cursor, ','));
    return true;
}

/* A bare number could be a value, so it counts only for a model without variables. */
static bool is_state_number(const onus_unresolved_path *path, const char *cursor, uint64_t *state)
{
    return (onus_take(&cursor, '#') || path->model->variable_count == 0) &&
           onus_take_number(&cursor, state) && (*cursor == '\0' || onus_starts_with(cursor, "//"));
}

bool onus_read_tuple(onus_unresolved_path *path, onus_indices *columns)
{
    const char *line = path->lines->line;
    uint64_t number = 0;
    if (is_state_number(path, line, &number))
        return onus_path_add_number(path, number);
    const char *comment = strstr(line, "//");
    const char *cursor = line;
    if (comment != NULL)
        cursor = line = onus_copy_string(path->scratch, line, (size_t)(comment - line));
    if (line == NULL || !onus_require_variables(path))
        return false;
    /* A row of a .sta file has a number in front, which other tools need not share. */
    if (!onus_take_number(&cursor, &number) || !onus_take(&cursor, ':'))
        cursor = line;
    const bool bracketed = onus_take(&cursor, '(');
    const bool named = strchr(cursor, '=') != NULL;
    if (!bracketed && !named)
        return ONUS_BAD_LINE(
            path->lines, "expected a state such as (x=1, y=2), (1,2) or #17, not '%.80s'", line);
    if (named ? !read_named(path, &cursor) : !read_unnamed(path, &cursor, columns))
        return false;
    if ((bracketed && !onus_take(&cursor, ')')) || *cursor != '\0')
        return ONUS_BAD_LINE(path->lines, "expected one whole state on the line, not '%.80s'",
                             line);
    return onus_path_add_valuation(path);
}
