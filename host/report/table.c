/* A report for people at a terminal. */
#include "host/report/escape.h"
#include "host/report/grid.h"
#include "host/report/report.h"
#include "host/report/valuations.h"

#include <math.h>

enum {
    INDENT = 2,
    BAR_COLUMNS = 24,
    LONGEST_LEADING_NAME = 32, /* Longer names go last, where they push nothing out of line. */
    MOST_IDLE_NAMES = 12,
    MOST_STEPS = 40,
};

typedef struct table {
    onus_pool *pool;
    const Onus__Result *result;
    onus_grid grid;
    onus_strings names;   /* The heading of that column, and then its rows. */
    size_t ranked, shown; /* Actors that deserve a row, and that get one. */
    bool names_last, fractions, long_fractions;
    int places;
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

static void add_heading(table *table)
{
    onus_grid *grid = &table->grid;
    const bool estimated = table->result->accuracy == ONUS__ACCURACY__ACCURACY_ESTIMATED;
    if (!table->names_last)
        onus_grid_left(grid, ONUS_FAINT, table->names.items[0]);
    if (onus_has_values(table->result)) {
        onus_grid_right(grid, ONUS_FAINT, table->fractions ? "exact" : "");
        onus_grid_right(grid, ONUS_FAINT, estimated ? "estimate" : "value");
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
    const bool inexact = onus_has_intervals(table->result);
    const double largest = table->result->actors[0]->value;
    const char *fraction = onus_is_legible(actor->exact) ? actor->exact : "…";
    onus_grid_right(grid, ONUS_PLAIN, table->fractions ? fraction : "");
    onus_grid_right(grid, ONUS_PLAIN,
                    onus_format(table->pool, "%s%s", inexact ? "~" : "",
                                onus_decimal(actor->value, table->places).text));
    onus_grid_left(grid, ONUS_FAINT,
                   inexact ? onus_interval(actor->low, actor->high, table->places).text : "");
    onus_grid_left(grid, ONUS_YELLOW,
                   bar(table->pool, largest > 0 ? actor->value / largest : 0,
                       table->names_last ? BAR_COLUMNS / 2 : BAR_COLUMNS));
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
                         "In %s: ", onus_interval(0, result->unlisted_high, table->places).text);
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

static void write_line(onus_text *text, onus_style style, int indent, const char *ink,
                       const char *line)
{
    text->failed |= line == NULL;
    if (line == NULL || *line == '\0')
        return;
    onus_text_format(text, "%*s", indent, "");
    onus_write_inked(text, style.colour, ink, line);
    onus_text_add(text, "\n");
}

static void write_ranking(onus_text *text, onus_pool *pool, const onus_report *report,
                          onus_style style)
{
    const Onus__Result *result = report->result;
    const bool all_asked = report->question.words[ONUS_ASKED_ACTOR] == NULL;
    if (!all_asked && !onus_has_values(result))
        return; /* The answer has said it all. */
    table table = {pool, result, .grid = {.pool = pool}, .places = onus_places(result)};
    text->failed |= !fill_grid(&table, style);
    onus_text idle = onus_text_open(pool);
    describe_idle(&idle, &table, all_asked);
    if (table.shown > 0 || idle.bytes.count > 0)
        onus_text_add(text, "\n");
    onus_write_grid(text, &table.grid, style.colour, INDENT);
    if (table.shown < table.ranked)
        write_line(text, style, INDENT, ONUS_FAINT,
                   onus_format(pool, "… and %s more; --top 0 lists all.",
                               onus_grouped(table.ranked - table.shown).text));
    if (table.shown > 0 && (idle.bytes.count > 0 || table.long_fractions))
        onus_text_add(text, "\n");
    write_line(text, style, INDENT, ONUS_FAINT, onus_text_finish(&idle));
    if (table.long_fractions)
        write_line(text, style, INDENT, ONUS_FAINT,
                   "All values are exact; --format json and csv give the long fractions in full.");
}

static void write_path(onus_text *text, onus_pool *pool, onus_style style, const char *title,
                       Onus__Step *const *steps, size_t count)
{
    if (count == 0)
        return;
    onus_text_add(text, "\n");
    write_line(text, style, 0, ONUS_BOLD,
               onus_format(pool, "%s (%s step%s)", title, onus_grouped(count - 1).text,
                           onus_plural(count - 1)));
    onus_grid grid = {.pool = pool};
    for (size_t at = 0; at < count; at++) {
        if (count > MOST_STEPS && at == MOST_STEPS / 2) {
            onus_grid_right(&grid, ONUS_FAINT, "…");
            onus_grid_end_row(&grid);
            at = count - MOST_STEPS / 2;
        }
        onus_grid_right(&grid, ONUS_FAINT, onus_grouped(at).text);
        onus_grid_left(&grid, ONUS_PLAIN, steps[at]->state_text);
        onus_grid_left(&grid, ONUS_FAINT, steps[at]->move);
        onus_grid_end_row(&grid);
    }
    onus_write_grid(text, &grid, style.colour, INDENT);
}

static void write_explanation(onus_text *text, onus_pool *pool, onus_style style,
                              const Onus__Explanation *explanation)
{
    write_line(text, style, INDENT, ONUS_PLAIN, explanation->text);
    for (size_t at = 0; at < explanation->n_decisions; at++)
        write_line(text, style, 2 * INDENT, ONUS_PLAIN, explanation->decisions[at]->text);
    if (explanation->decision_count > explanation->n_decisions)
        write_line(
            text, style, 2 * INDENT, ONUS_FAINT,
            onus_format(pool, "… and %s more",
                        onus_grouped(explanation->decision_count - explanation->n_decisions).text));
}

/* Returns how many there were. */
static size_t write_explanations(onus_text *text, onus_pool *pool, const Onus__Result *result,
                                 onus_style style)
{
    size_t count = 0;
    for (size_t at = 0; at < result->n_actors; at++) {
        if (result->actors[at]->explanation == NULL)
            continue;
        if (count++ == 0) {
            onus_text_add(text, "\n");
            write_line(text, style, 0, ONUS_BOLD, "Why");
        }
        write_explanation(text, pool, style, result->actors[at]->explanation);
        if (count == style.most_rows)
            break;
    }
    return count;
}

/* Empty if no decision problem was posed. */
static char *describe_answer(onus_pool *pool, const onus_report *report)
{
    const char *actor = report->question.words[ONUS_ASKED_ACTOR];
    const char *threshold = report->question.words[ONUS_ASKED_THRESHOLD];
    const char *answer = onus_answer_word(report->result->answer);
    if (*answer == '\0')
        return onus_copy_string(pool, "", 0);
    if (actor == NULL)
        return onus_format(pool, "Is any actor responsible? %s", answer);
    if (threshold == NULL)
        return onus_format(pool, "Is %s responsible? %s", actor, answer);
    return onus_format(pool, "Is the value of %s at least %s? %s", actor, threshold, answer);
}

static void write_headline(onus_text *text, onus_pool *pool, const onus_report *report,
                           onus_style style)
{
    static const char *const inks[] = {ONUS_BOLD, ONUS_GREEN, ONUS_BOLD, ONUS_RED};
    const Onus__Verdict verdict = report->result->verdict;
    const char *question = onus_describe_question(pool, &report->question);
    text->failed |= question == NULL;
    onus_fill(text, ONUS_AS_LINE, "$: ", question == NULL ? "" : question);
    write_line(text, style, 0, inks[verdict % ONUS_COUNT_OF(inks)], onus_verdict_word(verdict));
    write_line(text, style, 0, ONUS_BOLD, describe_answer(pool, report));
}

void onus_write_table(onus_text *text, const onus_report *report, onus_style style)
{
    ONUS_SCRATCH(scratch, text->pool->context);
    const Onus__Result *result = report->result;
    write_headline(text, &scratch, report, style);
    write_ranking(text, &scratch, report, style);

    onus_strings sentences = {0};
    text->failed |= !onus_describe_result(&scratch, report, &sentences);
    onus_text_add(text, sentences.count > 0 ? "\n" : "");
    for (size_t at = 0; at < sentences.count; at++)
        write_line(text, style, 0, ONUS_PLAIN, sentences.items[at]);

    write_path(text, &scratch, style, "A play that no actor can prevent", result->unavoidable_path,
               result->n_unavoidable_path);
    if (style.explain && write_explanations(text, &scratch, result, style) > 0)
        write_path(text, &scratch, style, "Counterexample", result->counterexample,
                   result->n_counterexample);
    if (style.stats)
        onus_text_format(
            text, "\nEngine %s on %s deciding actor%s of %s; load %.3f s, compute %.3f s\n",
            onus_engine_word(result->engine), onus_grouped(result->deciding_count).text,
            onus_plural(result->deciding_count), onus_grouped(result->actor_count).text,
            report->load_seconds, report->compute_seconds);
}
