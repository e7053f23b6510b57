#include "frontends/formats/path.h"

#include "frontends/formats/files.h"
#include "frontends/formats/paths/forms.h"

#include <strings.h>

static const char witness_heading[] = "Counterexample/witness:";

typedef struct reader {
    onus_pool *pool;
    onus_unresolved_path path;
    onus_indices columns; /* The variables of unnamed values, once known. */
    onus_strings movers;
    size_t loop_start; /* The state after the line `loop`, from 1; 0 without such a line. */
    onus_strings *notes;
} reader;

/* The next line that is no comment. "#17" is none. */
static const char *next_entry(onus_lines *lines)
{
    const char *line = NULL;
    do
        line = onus_next_line(lines);
    while (line != NULL &&
           (onus_starts_with(line, "//") || (line[0] == '#' && !onus_is_digit(line[1]))));
    return line;
}

/* `loop`, perhaps with a colon or a comment. */
static bool is_loop_mark(const char *line)
{
    if (strncasecmp(line, "loop", strlen("loop")) != 0)
        return false;
    line = onus_skip_blanks(line + strlen("loop"));
    (void)onus_take(&line, ':');
    return *line == '\0' || onus_starts_with(line, "//");
}

static bool mark_loop(reader *file)
{
    if (file->loop_start != 0)
        return ONUS_BAD_LINE(file->path.lines, "a lasso has one loop, but this is a second 'loop'");
    file->loop_start = file->path.steps.count + 1;
    return true;
}

static bool starts_plain_list(const char *line)
{
    if (line[0] == '(' || line[0] == '#' || onus_is_digit(line[0]) || is_loop_mark(line))
        return true;
    const char *cursor = line;
    while (onus_is_letter(*cursor) || onus_is_digit(*cursor))
        cursor++;
    return cursor > line && *onus_skip_blanks(cursor) == '=';
}

/* As in a .sta file, a first line such as (x,y) names the columns. */
static bool names_columns(const onus_unresolved_path *path, const char *cursor)
{
    if (!onus_take(&cursor, '(') || strchr(cursor, '=') != NULL)
        return false;
    const onus_word name = onus_take_field(&cursor);
    return onus_table_find(&path->names, name.start, name.length) != ONUS_NONE;
}

static bool read_plain_list(reader *file)
{
    onus_unresolved_path *path = &file->path;
    const char *line = path->lines->line;
    if (names_columns(path, line)) {
        if (!onus_read_columns(path, onus_skip_blanks(line + 1), &file->columns))
            return false;
        line = next_entry(path->lines);
    }
    for (; line != NULL; line = next_entry(path->lines))
        if (!(is_loop_mark(line) ? mark_loop(file) : onus_read_tuple(path, &file->columns)))
            return false;
    return onus_lines_ok(path->lines);
}

static bool read_witness(reader *file)
{
    onus_lines *lines = file->path.lines;
    const char *line = NULL;
    while ((line = onus_next_line(lines)) != NULL && line[0] == '(')
        if (!onus_read_tuple(&file->path, &file->columns))
            return false;
    size_t count = 1;
    for (; line != NULL; line = onus_next_line(lines))
        count += strcmp(line, witness_heading) == 0;
    return onus_lines_ok(lines) &&
           (count == 1 || onus_note(file->pool, file->notes, "%s has %zu paths; the first is used",
                                    lines->text->name, count));
}

/* Looks through a log for a witness or a simulator's table. */
static bool read_log(reader *file)
{
    onus_unresolved_path *path = &file->path;
    onus_lines *lines = path->lines;
    const uint64_t first_line = lines->number;
    const char *names = NULL;
    for (const char *line = lines->line; line != NULL; line = onus_next_line(lines)) {
        if (onus_is_simpath_header(line))
            return onus_read_simpath(file->pool, path, &file->movers);
        if (strcmp(line, witness_heading) == 0)
            return (names == NULL || (onus_require_variables(path) &&
                                      onus_read_columns(path, names, &file->columns))) &&
                   read_witness(file);
        if (names == NULL && onus_take_keyword(&line, "Variables:") &&
            (names = onus_format(path->scratch, "%s", line)) == NULL)
            return false;
    }
    onus_record_bad_file(lines->text, ONUS_INVALID, first_line,
                         "expected states such as (x=1, y=2), a -simpath table that starts with "
                         "'action step', or a PRISM log with '%s', which PRISM prints for a true "
                         "E [ F ... ] or a false A [ G ... ]",
                         witness_heading);
    return false;
}

/* A file may leave out the last state of a marked loop, which is its first. */
static bool close_loop(const reader *file, onus_path_file *result)
{
    if (file->loop_start > result->state_count)
        return ONUS_BAD_FILE(file->path.lines->text, "no state follows the line 'loop'");
    const size_t start = file->loop_start - 1;
    const size_t last = result->state_count - 1;
    if (last == start || result->states[last] != result->states[start]) {
        result->states[last + 1] = result->states[start];
        result->lines[last + 1] = result->lines[start];
        result->state_count++;
    }
    result->loop_length = (uint32_t)(result->state_count - 1 - start);
    return true;
}

static bool finish(reader *file, onus_path_file *result)
{
    const onus_unresolved_path *path = &file->path;
    if (path->steps.count == 0)
        return ONUS_BAD_FILE(path->lines->text, "the counterexample has no states");
    result->state_count = path->steps.count;
    result->states = ONUS_NEW(file->pool, uint32_t, result->state_count + 1);
    result->lines = ONUS_NEW(file->pool, uint32_t, result->state_count + 1);
    result->mover_count = file->movers.count;
    result->movers = file->movers.items;
    if (result->states == NULL || result->lines == NULL)
        return false;
    for (size_t at = 0; at < result->state_count; at++)
        result->lines[at] = path->steps.items[at].line;
    if (!onus_path_resolve(file->pool, path, result->states, &result->notes))
        return false;
    return file->loop_start == 0 || close_loop(file, result);
}

bool onus_read_path(onus_pool *pool, const char *file, const onus_model *model,
                    onus_path_file *result)
{
    ONUS_INPUT(input, pool->context);
    onus_lines lines;
    *result = (onus_path_file){.file_name = onus_file_name(pool, file)};
    reader job = {.pool = pool,
                  .path = {.scratch = &input.pool, .lines = &lines, .model = model},
                  .notes = &result->notes};
    if (result->file_name == NULL || !onus_lines_open(&lines, &input, file, result->file_name) ||
        !onus_path_start(&job.path))
        return false;
    const char *first = next_entry(&lines);
    if (first != NULL && !(starts_plain_list(first) ? read_plain_list(&job) : read_log(&job)))
        return false;
    return onus_lines_ok(&lines) && finish(&job, result);
}
