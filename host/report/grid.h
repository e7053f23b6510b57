/* grid.h: text in aligned columns, for a terminal. Fails as the text does. */
#ifndef ONUS_HOST_REPORT_GRID_H
#define ONUS_HOST_REPORT_GRID_H

#include "base/text.h"

/** The parameters of a terminal's colour sequences. */
#define ONUS_PLAIN ""
#define ONUS_BOLD "1"
#define ONUS_FAINT "2"
#define ONUS_RED "1;31"
#define ONUS_GREEN "1;32"
#define ONUS_YELLOW "33"

/** Appends the string, escaped as a line; in that ink if `colour` is set. */
void onus_write_inked(onus_text *text, bool colour, const char *ink, const char *string);

enum { ONUS_MAX_COLUMNS = 8 };

typedef struct onus_cell {
    const char *string, *ink;
    bool right_aligned;
    size_t column;
} onus_cell;

/** Start with `{.pool = pool}`, whose context is that of the text. */
typedef struct onus_grid {
    onus_pool *pool;
    ONUS_LIST(onus_cell) cells;
    size_t next_column;
    bool failed;
} onus_grid;

/** These add a copy of the string to the current row. NULL counts as a failure. */
void onus_grid_left(onus_grid *grid, const char *ink, const char *string);
void onus_grid_right(onus_grid *grid, const char *ink, const char *string);
void onus_grid_end_row(onus_grid *grid);

/** Appends the rows, each indented by `indent` and without blanks at its end. */
void onus_write_grid(onus_text *text, const onus_grid *grid, bool colour, int indent);

#endif
