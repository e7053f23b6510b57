/* simpath.c: the table that PRISM's simulator writes: `action [probability] step [time]`, the
 * variables, and perhaps rewards. */
#include "frontends/formats/paths/forms.h"

#include <inttypes.h>

typedef struct table {
    onus_pool *pool;
    onus_unresolved_path *path;
    size_t step_column;
    onus_indices columns; /* Per column after the step: its variable, or ONUS_NONE. */
    onus_table mover_names;
    onus_strings mover_copies; /* Per name, in the pool. */
} table;

bool onus_is_simpath_header(const char *line)
{
    const onus_word first = onus_take_field(&line);
    onus_word second = onus_take_field(&line);
    if (onus_word_is(second, "probability"))
        second = onus_take_field(&line);
    return onus_word_is(first, "action") && onus_word_is(second, "step");
}

static bool is_extra_column(const table *file, onus_word name)
{
    const onus_unresolved_path *path = file->path;
    const bool variable = onus_table_find(&path->names, name.start, name.length) != ONUS_NONE;
    if (onus_word_is(name, "time") && file->columns.count == 0)
        return !variable || path->model->kind == ONUS_CTMC;
    return !variable && (onus_starts_with(name.start, "state_reward") ||
                         onus_starts_with(name.start, "transition_reward"));
}

static bool read_header(table *file, const char *cursor)
{
    while (!onus_word_is(onus_take_field(&cursor), "step"))
        file->step_column++;
    while (*cursor != '\0') {
        const onus_word name = onus_take_field(&cursor);
        const bool extra = is_extra_column(file, name);
        const uint32_t variable = extra ? ONUS_NONE : onus_path_variable_named(file->path, name);
        if ((!extra && variable == ONUS_NONE) ||
            !ONUS_PUSH(file->path->scratch, &file->columns, variable))
            return false;
    }
    return true;
}

/* A mover that the model cannot tell from others, as it has no modules or actions, is unknown. */
static bool add_mover(table *file, onus_word name, onus_strings *movers)
{
    const onus_model *model = file->path->model;
    const bool known = name.start[0] == '['
                           ? name.length > 2 && model->choice_origins != NULL
                           : onus_is_letter(name.start[0]) && model->module_count > 0;
    name.length = known ? name.length : 0;
    onus_pool *scratch = file->path->scratch;
    const uint32_t number = onus_table_add(scratch, &file->mover_names, name.start, name.length);
    if (number == file->mover_copies.count) {
        char *copy = onus_copy_string(file->pool, name.start, name.length);
        if (copy == NULL || !ONUS_PUSH(scratch, &file->mover_copies, copy))
            return false;
    }
    return number < file->mover_copies.count &&
           ONUS_PUSH(file->pool, movers, file->mover_copies.items[number]);
}

static bool read_values(table *file, const char *cursor)
{
    size_t count = 0;
    for (; *cursor != '\0'; count++) {
        const onus_word field = onus_take_field(&cursor);
        const uint32_t variable =
            count < file->columns.count ? file->columns.items[count] : ONUS_NONE;
        if (variable != ONUS_NONE && !onus_path_set(file->path, variable, onus_parse_value(field)))
            return false;
    }
    if (count != file->columns.count)
        return ONUS_BAD_LINE(file->path->lines, "the row has %zu columns, but the header has %zu",
                             file->step_column + 1 + count,
                             file->step_column + 1 + file->columns.count);
    return onus_path_add_valuation(file->path);
}

/* False for a comment, and for the text of the log around the table. */
static bool take_row_start(const table *file, const char **cursor, onus_word *mover, int64_t *step)
{
    if (**cursor == '#' || strchr(*cursor, ':') != NULL)
        return false;
    *mover = onus_take_field(cursor);
    for (size_t column = 1; column < file->step_column; column++)
        if (onus_is_letter(onus_take_field(cursor).start[0]))
            return false;
    const onus_given_value number = onus_parse_value(onus_take_field(cursor));
    *step = number.number;
    return number.type == ONUS_VALUE_INTEGER;
}

bool onus_read_simpath(onus_pool *pool, onus_unresolved_path *path, onus_strings *movers)
{
    onus_lines *lines = path->lines;
    table file = {.pool = pool, .path = path};
    if (!onus_require_variables(path) || !read_header(&file, lines->line))
        return false;
    for (const char *cursor = NULL; (cursor = onus_next_line(lines)) != NULL;) {
        onus_word mover;
        int64_t step = 0;
        if (!take_row_start(&file, &cursor, &mover, &step))
            continue;
        if ((uint64_t)step != path->steps.count)
            return ONUS_BAD_LINE(lines,
                                 "expected step %zu, not %" PRId64 "; run -simpath without vars= "
                                 "and changes=, which leave steps out",
                                 path->steps.count, step);
        if ((step > 0 && !add_mover(&file, mover, movers)) || !read_values(&file, cursor))
            return false;
    }
    return onus_lines_ok(lines);
}
