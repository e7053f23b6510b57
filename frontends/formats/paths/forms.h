/* forms.h: the forms in which files give a path. Each function takes time linear in what it reads.
 */
#ifndef ONUS_FRONTENDS_FORMATS_PATHS_FORMS_H
#define ONUS_FRONTENDS_FORMATS_PATHS_FORMS_H

#include "frontends/formats/paths/unresolved.h"

/** Refuses the current line, which has values, if the model has no variables. */
bool onus_require_variables(const onus_unresolved_path *path);

/** Reads the names of variables, separated by blanks or commas, up to ')' or the line's end. */
bool onus_read_columns(onus_unresolved_path *path, const char *cursor, onus_indices *columns);

/** Reads the current line as `(x=1, y=2)`, `(1,2)` or `#17`. Unnamed values belong to `columns`;
 *  if that is empty, it is set to the model's order. */
bool onus_read_tuple(onus_unresolved_path *path, onus_indices *columns);

/** Whether the line heads a table from PRISM's -simpath. */
bool onus_is_simpath_header(const char *line);

/** Reads the table that the current line heads. Appends who made each step to `movers`, whose
 *  strings live in the pool. */
bool onus_read_simpath(onus_pool *pool, onus_unresolved_path *path, onus_strings *movers);

/** Takes a field that ends at a blank or a comma, and that separator. */
static inline onus_word onus_take_field(const char **cursor)
{
    const onus_word field = {*cursor, strcspn(*cursor, " \t\f,)")};
    *cursor = onus_skip_blanks(*cursor + field.length);
    (void)(onus_take(cursor, ',') || onus_take(cursor, ')'));
    return field;
}

#endif
