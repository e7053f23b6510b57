/* Reports for people at a terminal. */
#include "host/report/escape.h"
#include "host/report/grid.h"
#include "host/report/lines.h"
#include "host/report/ranking.h"

enum { INDENT = 2, RULE_INDENT = 4, GAP = 2, MOST_STEPS = 40, WIDEST_COLUMN = 28 };

/* What one report's parts write with. */
typedef struct sheet {
    onus_text *text;
    onus_pool *pool; /* For what is needed meanwhile. */
    onus_style style;
} sheet;

static void write_line(const sheet *sheet, size_t indent, const char *ink, const char *words)
{
    onus_write_line(sheet->text, sheet->style.colour, indent, ink, words);
}

static void write_title(const sheet *sheet, const char *title)
{
    onus_text_add(sheet->text, "\n");
    write_line(sheet, 0, ONUS_BOLD, title);
}

/* A column grows for its entries, but not for the few very long ones. */
static size_t widen(size_t width, const char *entry)
{
    const size_t columns = onus_columns(entry);
    return columns > width && columns <= WIDEST_COLUMN ? columns : width;
}

/* The first state in full, and of the others the move that leads there and what it changes. */
static void write_step(const sheet *sheet, Onus__Step *const *steps, size_t at, size_t number_end,
                       size_t move_width)
{
    const Onus__Step *step = steps[at];
    const onus_numeral number = onus_grouped(at);
    onus_line line = {sheet->text, sheet->style.colour, .hang = number_end + GAP + 1};
    onus_pad_line(&line, number_end - strlen(number.text), 0);
    onus_add_words(&line, ONUS_FAINT, number.text);
    onus_pad_line(&line, 0, GAP);
    if (at > 0 && move_width > 0) {
        onus_add_words(&line, ONUS_FAINT, steps[at - 1]->move);
        line.hang = number_end + GAP + move_width + GAP;
        onus_pad_line(&line, line.hang, GAP);
    }
    const bool stays = at > 0 && step->state == steps[at - 1]->state;
    const char *changes = *step->changes != '\0' && at > 0 ? step->changes : step->state_text;
    onus_add_words(&line, ONUS_PLAIN, stays ? "(no change)" : changes);
    onus_end_line(&line);
}

static void write_path(const sheet *sheet, const char *title, Onus__Step *const *steps,
                       size_t count, size_t loop_length)
{
    if (count <= loop_length)
        return;
    const size_t stem = count - 1 - loop_length;
    write_title(sheet,
                onus_format(sheet->pool, "%s (%s step%s%s%s)", title, onus_grouped(stem).text,
                            onus_plural(stem), loop_length > 0 ? ", then a loop of " : "",
                            loop_length > 0 ? onus_grouped(loop_length).text : ""));
    size_t move_width = 0;
    for (size_t at = 0; at < count; at++)
        move_width = widen(move_width, steps[at]->move);
    const size_t number_end = INDENT + strlen(onus_grouped(count - 1).text);
    bool skipping = false;
    for (size_t at = 0; at < count; at++) {
        const bool near_loop = loop_length > 0 && at >= stem && at <= stem + MOST_STEPS / 2;
        const bool shown = at < MOST_STEPS / 2 || at + MOST_STEPS / 2 >= count || near_loop;
        if (shown)
            write_step(sheet, steps, at, number_end, move_width);
        else if (!skipping)
            write_line(sheet, number_end - 1, ONUS_FAINT, "…");
        skipping = !shown;
        if (at == stem && loop_length > 0)
            write_line(sheet, INDENT, ONUS_BOLD, "and then for ever:");
    }
}

static void write_explanation(const sheet *sheet, const Onus__Explanation *explanation)
{
    write_line(sheet, INDENT, ONUS_PLAIN, explanation->text);
    for (size_t at = 0; at < explanation->n_rules; at++)
        write_line(sheet, RULE_INDENT, ONUS_PLAIN, explanation->rules[at]->text);
    const bool has_rules = explanation->n_rules > 0;
    for (size_t at = 0; !has_rules && at < explanation->n_decisions; at++)
        write_line(sheet, RULE_INDENT, ONUS_PLAIN, explanation->decisions[at]->text);
    write_line(sheet, RULE_INDENT, ONUS_FAINT, explanation->rules_text);
    if (!has_rules && explanation->decision_count > explanation->n_decisions)
        write_line(
            sheet, RULE_INDENT, ONUS_FAINT,
            onus_format(sheet->pool, "… and %s more",
                        onus_grouped(explanation->decision_count - explanation->n_decisions).text));
}

/* Returns how many there were. */
static size_t write_explanations(const sheet *sheet, const Onus__Result *result)
{
    size_t count = 0;
    for (size_t at = 0; sheet->style.explain && at < result->n_actors; at++) {
        if (result->actors[at]->explanation == NULL)
            continue;
        if (count++ == 0)
            write_title(sheet, "Why");
        write_explanation(sheet, result->actors[at]->explanation);
        if (count == sheet->style.most_rows)
            break;
    }
    return count;
}

static void write_heading(const sheet *sheet, const onus_report *report)
{
    static const char *const inks[] = {ONUS_YELLOW, ONUS_GREEN, ONUS_BOLD, ONUS_RED};
    const Onus__Verdict verdict = report->result->verdict;
    write_line(sheet, 0, ONUS_BOLD, onus_describe_property(sheet->pool, report));
    onus_line line = {sheet->text, sheet->style.colour, .hang = 0};
    onus_add_words(&line, ONUS_PLAIN, onus_describe_question(sheet->pool, &report->question));
    onus_add_words(&line, ONUS_PLAIN, ":");
    onus_add_words(&line, inks[verdict],
                   onus_format(sheet->pool, " %s", onus_verdict_word(verdict)));
    onus_end_line(&line);
    write_line(sheet, 0, ONUS_BOLD, onus_describe_answer(sheet->pool, report));
}

static void write_report(const sheet *sheet, const onus_report *report)
{
    onus_text *text = sheet->text;
    const Onus__Result *result = report->result;
    write_heading(sheet, report);
    onus_write_ranking(text, sheet->pool, report, sheet->style);

    onus_strings sentences = {0};
    text->failed |= !onus_describe_result(sheet->pool, report, &sentences);
    onus_text_add(text, sentences.count > 0 ? "\n" : "");
    for (size_t at = 0; at < sentences.count; at++)
        write_line(sheet, 0, ONUS_PLAIN, sentences.items[at]);
    if (onus_follow_up(report) != NULL)
        onus_write_command(text, sheet->style.colour, INDENT, onus_follow_up(report));

    write_path(sheet, "A play that no actor can prevent", result->unavoidable_path,
               result->n_unavoidable_path, result->unavoidable_loop_length);
    if (write_explanations(sheet, result) > 0 || result->loop_length > 0)
        write_path(sheet, "Counterexample", result->counterexample, result->n_counterexample,
                   result->loop_length);
    if (sheet->style.stats)
        onus_text_format(
            text, "\nEngine %s on %s deciding actor%s of %s; load %.3f s, compute %.3f s\n",
            onus_engine_word(result->engine), onus_grouped(result->deciding_count).text,
            onus_plural(result->deciding_count), onus_grouped(result->actor_count).text,
            report->load_seconds, report->compute_seconds);
}

static void write_summary(const sheet *sheet, const onus_report *reports, size_t count)
{
    size_t answered = 0;
    size_t width = 0;
    for (size_t at = 0; at < count; at++) {
        answered += reports[at].result != NULL;
        width = widen(width, reports[at].question.words[ONUS_ASKED_NAME]);
    }
    write_line(sheet, 0, ONUS_BOLD,
               onus_format(sheet->pool, "%zu of %zu properties answered", answered, count));
    onus_text_add(sheet->text, "\n");
    for (const onus_report *report = reports; report < reports + count; report++) {
        onus_line line = {sheet->text, sheet->style.colour, .hang = INDENT + width + GAP};
        onus_pad_line(&line, INDENT, 0);
        onus_add_words(&line, ONUS_BOLD, report->question.words[ONUS_ASKED_NAME]);
        onus_pad_line(&line, line.hang, GAP);
        onus_add_words(&line, report->result ? ONUS_PLAIN : ONUS_FAINT,
                       onus_summarise(sheet->pool, report));
        onus_end_line(&line);
    }
}

void onus_write_table(onus_text *text, const onus_report *reports, size_t count, onus_style style)
{
    ONUS_SCRATCH(scratch, text->pool->context);
    const sheet sheet = {text, &scratch, style};
    if (count > 1)
        write_summary(&sheet, reports, count);
    for (const onus_report *report = reports; report < reports + count; report++) {
        if (report->result == NULL)
            continue;
        onus_text_add(text, count > 1 ? "\n" : "");
        for (size_t column = 0; count > 1 && column < ONUS_LINE_COLUMNS; column++)
            onus_text_add(text, column + 1 < ONUS_LINE_COLUMNS ? "─" : "─\n");
        write_report(&sheet, report);
    }
}
