#include "host/report/ranking.h"

#include "host/report/escape.h"
#include "host/report/grid.h"
#include "host/report/lines.h"
#include "host/report/valuations.h"

#include <math.h>

enum {
    INDENT = 2,
    BAR_COLUMNS = 24,
    LONGEST_LEADING_NAME = 32, /* Longer names go last, where they push nothing out of line. */
    WIDEST_EXACT = 41,         /* The columns of a row without its name and bar. */
    WIDEST_INEXACT = 51,
    MOST_IDLE_NAMES = 12,
};

typedef struct table {
    onus_pool *pool;
    const Onus__Result *result;
    onus_grid grid;
    onus_strings names;   /* The heading of that column, and then its rows. */
    size_t ranked, shown; /* Actors that deserve a row, and that get one. */
    bool names_last, short_bars, fractions, long_fractions;
} table;

static bool is_idle(const Onus__Result *result, const Onus__Actor *actor)
{
    if (!onus_has_values(result))
        return actor->positive == ONUS__ANSWER__ANSWER_NO;
    return actor->high == 0 && (*actor->exact == '\0' || strcmp(actor->exact, "0") == 0);
}

static char *bar(onus_pool *pool, double share, int columns)
{
    static const char *const eighths[] = {"", "▏", "▎", "▍", "▌", "▋", "▊", "▉"};
    const int length = share > 0 ? (int)fmax(1, round(fmin(share, 1) * columns * 8)) : 0;
    onus_text text = onus_text_open(pool);
    for (int column = 0; column < length / 8; column++)
        onus_text_add(&text, "█");
    onus_text_add(&text, eighths[length % 8]);
    return onus_text_finish(&text);
}

/* Inexact values differ in their number of places. */
static void add_value_cell(table *table, const char *ink, const char *string)
{
    if (onus_has_intervals(table->result))
        onus_grid_left(&table->grid, ink, string);
    else
        onus_grid_right(&table->grid, ink, string);
}

static void add_heading(table *table)
{
    onus_grid *grid = &table->grid;
    const bool estimated = table->result->accuracy == ONUS__ACCURACY__ACCURACY_ESTIMATED;
    if (!table->names_last)
        onus_grid_left(grid, ONUS_FAINT, table->names.items[0]);
    if (onus_has_values(table->result)) {
        onus_grid_right(grid, ONUS_FAINT, table->fractions ? "exact" : "");
        add_value_cell(table, ONUS_FAINT, estimated ? "estimate" : "value");
        const char *range = estimated ? "interval" : "bracket";
        onus_grid_left(grid, ONUS_FAINT, onus_has_intervals(table->result) ? range : "");
        onus_grid_left(grid, ONUS_PLAIN, "");
    } else {
        onus_grid_left(grid, ONUS_FAINT, "responsible");
    }
    if (table->names_last)
        onus_grid_left(grid, ONUS_FAINT, table->names.items[0]);
    onus_grid_end_row(grid);
}

static void add_values(table *table, const Onus__Actor *actor)
{
    onus_grid *grid = &table->grid;
    const double largest = table->result->actors[0]->value;
    const char *fraction = onus_is_legible(actor->exact) ? actor->exact : "…";
    onus_grid_right(grid, ONUS_PLAIN, table->fractions ? fraction : "");
    const onus_value_cells cells = onus_spell_value(table->result, actor);
    add_value_cell(table, ONUS_PLAIN, cells.value.text);
    onus_grid_left(grid, ONUS_FAINT, cells.range.text);
    onus_grid_left(grid, ONUS_YELLOW,
                   bar(table->pool, largest > 0 ? actor->value / largest : 0,
                       table->short_bars ? BAR_COLUMNS / 2 : BAR_COLUMNS));
}

static void add_row(table *table, const Onus__Actor *actor, const char *name)
{
    if (!table->names_last)
        onus_grid_left(&table->grid, ONUS_PLAIN, name);
    if (onus_has_values(table->result))
        add_values(table, actor);
    else
        onus_grid_left(&table->grid, ONUS_PLAIN, onus_answer_word(actor->positive));
    if (table->names_last)
        onus_grid_left(&table->grid, ONUS_PLAIN, name);
    onus_grid_end_row(&table->grid);
}

static bool choose_rows(table *table, onus_style style)
{
    const Onus__Result *result = table->result;
    if (!ONUS_PUSH(table->pool, &table->names, "actor"))
        return false;
    for (size_t at = 0; at < result->n_actors; at++) {
        const Onus__Actor *actor = result->actors[at];
        if (is_idle(result, actor) || (++table->ranked > style.most_rows && style.most_rows > 0))
            continue;
        if (!ONUS_PUSH(table->pool, &table->names, actor->name) ||
            !onus_tick(table->pool->context, at))
            return false;
        table->shown++;
        table->names_last |= onus_columns(actor->name) > LONGEST_LEADING_NAME;
        /* The name and the numbers must leave room for the bar. */
        const size_t numbers = onus_has_intervals(result) ? WIDEST_INEXACT : WIDEST_EXACT;
        table->short_bars |= table->names_last ||
                             onus_columns(actor->name) + numbers + BAR_COLUMNS > ONUS_LINE_COLUMNS;
        table->fractions |= onus_is_legible(actor->exact);
        table->long_fractions |= *actor->exact != '\0' && !onus_is_legible(actor->exact);
    }
    /* Elsewhere names stay whole, for grep and for --positive. */
    return !table->names_last || !style.on_terminal ||
           onus_align_valuations(table->pool, &table->names);
}

static bool fill_grid(table *table, onus_style style)
{
    if (!choose_rows(table, style))
        return false;
    if (table->shown > 0)
        add_heading(table);
    for (size_t at = 0, row = 0; row < table->shown; at++) {
        if (!onus_tick(table->pool->context, at))
            return false;
        if (!is_idle(table->result, table->result->actors[at]))
            add_row(table, table->result->actors[at], table->names.items[++row]);
    }
    return true;
}

/* Says what became of the actors without a row. */
static void describe_idle(onus_text *line, const table *table, bool all_asked)
{
    const Onus__Result *result = table->result;
    const size_t listed = result->n_actors - table->ranked;
    const size_t unlisted = all_asked && result->actor_count > result->n_actors
                                ? result->actor_count - result->n_actors
                                : 0;
    const size_t idle = listed + unlisted;
    if (idle == 0)
        return;
    if (unlisted > 0 && result->unlisted_high > 0)
        onus_text_format(line,
                         "In %s: ", onus_outwards(0, result->unlisted_high, ONUS_DIGITS).text);
    else
        onus_text_add(line, "Not responsible: ");
    if (unlisted > 0 || listed > MOST_IDLE_NAMES) {
        onus_text_format(line, "%s%s actor%s", onus_grouped(idle).text,
                         table->ranked > 0 ? " other" : "", onus_plural(idle));
        return;
    }
    for (size_t at = 0, named = 0; at < result->n_actors; at++)
        if (is_idle(result, result->actors[at]))
            onus_text_format(line, "%s%s", named++ > 0 ? ", " : "", result->actors[at]->name);
}

void onus_write_ranking(onus_text *text, onus_pool *pool, const onus_report *report,
                        onus_style style)
{
    const Onus__Result *result = report->result;
    const bool all_asked = report->question.words[ONUS_ASKED_ACTOR] == NULL;
    if (!all_asked && !onus_has_values(result))
        return; /* The answer has said it all. */
    table table = {pool, result, .grid = {.pool = pool}};
    text->failed |= !fill_grid(&table, style);
    onus_text idle = onus_text_open(pool);
    describe_idle(&idle, &table, all_asked);
    if (table.shown > 0 || idle.bytes.count > 0)
        onus_text_add(text, "\n");
    onus_write_grid(text, &table.grid, style.colour, INDENT);
    if (table.shown < table.ranked)
        onus_write_line(text, style.colour, INDENT, ONUS_FAINT,
                        onus_format(pool, "… and %s more; --top 0 lists all.",
                                    onus_grouped(table.ranked - table.shown).text));
    if (table.shown > 0 && (idle.bytes.count > 0 || table.long_fractions))
        onus_text_add(text, "\n");
    onus_write_line(text, style.colour, INDENT, ONUS_FAINT, onus_text_finish(&idle));
    if (table.long_fractions)
        onus_write_line(
            text, style.colour, INDENT, ONUS_FAINT,
            "All values are exact; --format json and csv give the long fractions in full.");
}
