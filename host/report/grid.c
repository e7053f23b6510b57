#include "host/report/grid.h"

#include "host/report/escape.h"

#include <string.h>

enum { GAP = 2 };

void onus_write_inked(onus_text *text, bool colour, const char *ink, const char *string)
{
    if (colour && *ink != '\0')
        onus_fill(text, ONUS_AS_LINE, "\x1b[$m$\x1b[0m", ink, string);
    else
        onus_escape(text, ONUS_AS_LINE, string);
}

static void add_cell(onus_grid *grid, const char *ink, const char *string, bool right_aligned)
{
    const onus_cell cell = {
        .string = string == NULL ? NULL : onus_copy_string(grid->pool, string, strlen(string)),
        .ink = ink,
        .right_aligned = right_aligned,
        .column = grid->next_column++ % ONUS_MAX_COLUMNS,
    };
    if (cell.string == NULL || !ONUS_PUSH(grid->pool, &grid->cells, cell))
        grid->failed = true;
}

void onus_grid_left(onus_grid *grid, const char *ink, const char *string)
{
    add_cell(grid, ink, string, false);
}

void onus_grid_right(onus_grid *grid, const char *ink, const char *string)
{
    add_cell(grid, ink, string, true);
}

void onus_grid_end_row(onus_grid *grid)
{
    grid->next_column = 0;
}

void onus_write_grid(onus_text *text, const onus_grid *grid, bool colour, int indent)
{
    text->failed |= grid->failed;
    const onus_cell *cells = grid->cells.items;
    size_t widths[ONUS_MAX_COLUMNS] = {0};
    for (size_t at = 0; at < grid->cells.count && onus_text_goes_on(text, at); at++) {
        const size_t width = onus_columns(cells[at].string);
        if (width > widths[cells[at].column])
            widths[cells[at].column] = width;
    }
    size_t blanks = (size_t)indent; /* Owed, and written only if something follows. */
    for (size_t at = 0; at < grid->cells.count && onus_text_goes_on(text, at); at++) {
        const onus_cell *cell = &cells[at];
        const size_t width = widths[cell->column];
        const size_t slack = width - onus_columns(cell->string);
        blanks += cell->right_aligned ? slack : 0;
        if (*cell->string != '\0') {
            onus_text_format(text, "%*s", (int)blanks, "");
            onus_write_inked(text, colour, cell->ink, cell->string);
            blanks = 0;
        }
        blanks += (cell->right_aligned ? 0 : slack) + (width > 0 ? GAP : 0);
        if (at + 1 == grid->cells.count || cells[at + 1].column == 0) {
            onus_text_add(text, "\n");
            blanks = (size_t)indent;
        }
    }
}
