#include "host/nightly/outcome.h"

#include "host/report/escape.h"
#include "host/report/grid.h"
#include "host/report/lines.h"

#include <string.h>

enum { SCHEMA = 1, FATE_COLUMNS = 11, MOST_FINDINGS = 30 };

static const char *const fate_words[ONUS_FATE_COUNT] = {"passed",    "recorded", "skipped",
                                                        "regressed", "broken",   "stopped"};

static size_t count_fate(const onus_check_outcomes *outcomes, onus_fate fate)
{
    size_t count = 0;
    for (size_t at = 0; at < outcomes->list.count; at++)
        count += outcomes->list.items[at].fate == fate;
    return count;
}

static bool has_property(const onus_check_outcome *outcome)
{
    return outcome->property != NULL && *outcome->property != '\0';
}

/* On a terminal it is broken to fit. NULL counts as a failure. */
static void write_detail(onus_text *text, onus_medium medium, const char *detail)
{
    text->failed |= detail == NULL;
    if (medium == ONUS_AS_LINE)
        onus_write_line(text, false, FATE_COLUMNS, ONUS_PLAIN, detail);
    else if (detail != NULL)
        onus_fill(text, medium, medium == ONUS_AS_MARKDOWN ? "- $\n" : "$\n", detail);
}

/* The property's result, the findings, hints and diagram, a line each. */
static void write_details(onus_text *text, const onus_check_outcome *outcome, onus_medium medium)
{
    ONUS_SCRATCH(scratch, text->pool->context);
    if (has_property(outcome))
        write_detail(text, medium, outcome->property);
    for (size_t at = 0; at < outcome->findings.count && at < MOST_FINDINGS; at++) {
        const onus_finding *finding = &outcome->findings.items[at];
        write_detail(text, medium,
                     *finding->where == '\0'
                         ? finding->text
                         : onus_format(&scratch, "%s (%s)", finding->text, finding->where));
    }
    if (outcome->findings.count > MOST_FINDINGS)
        write_detail(text, medium,
                     onus_format(&scratch, "… and %zu more; --format json and csv list all",
                                 outcome->findings.count - MOST_FINDINGS));
    for (size_t at = 0; at < outcome->hints.count; at++)
        write_detail(text, medium, outcome->hints.items[at]);
    if (outcome->file != NULL)
        write_detail(text, medium,
                     onus_format(&scratch, "%s: %s",
                                 outcome->fate == ONUS_RECORDED ? "Baseline" : "Diagram",
                                 outcome->file));
}

void onus_write_outcome(onus_text *text, const onus_check_outcome *outcome, bool colour)
{
    const char *word = fate_words[outcome->fate];
    onus_write_inked(text, colour, outcome->fate < ONUS_REGRESSED ? ONUS_GREEN : ONUS_RED, word);
    onus_text_format(text, "%*s", FATE_COLUMNS - (int)strlen(word), "");
    onus_write_inked(text, colour, ONUS_BOLD, outcome->name);
    onus_text_add(text, "\n");
    write_details(text, outcome, ONUS_AS_LINE);
}

void onus_write_tally(onus_text *text, const onus_check_outcomes *outcomes)
{
    onus_text_format(text, "\n%zu check%s", outcomes->list.count,
                     onus_plural(outcomes->list.count));
    const char *joint = ": ";
    for (onus_fate fate = 0; fate < ONUS_FATE_COUNT; fate++) {
        if (count_fate(outcomes, fate) > 0) {
            onus_text_format(text, "%s%zu %s", joint, count_fate(outcomes, fate), fate_words[fate]);
            joint = ", ";
        }
    }
    onus_text_add(text, ".\n");
    if (count_fate(outcomes, ONUS_REGRESSED) > 0)
        onus_text_add(text, "If a change is intended, 'onus record' makes it the baseline.\n");
}

static void write_findings_json(onus_json *json, const onus_check_outcome *outcome)
{
    onus_json_open(json, "findings", '[');
    for (size_t at = 0; at < outcome->findings.count; at++) {
        const onus_finding *finding = &outcome->findings.items[at];
        onus_json_open_inline(json, NULL, '{');
        onus_json_string(json, "kind", finding->kind);
        onus_json_optional(json, "actor", finding->actor);
        onus_json_optional(json, "old", finding->before);
        onus_json_optional(json, "new", finding->after);
        onus_json_string(json, "text", finding->text);
        onus_json_optional(json, "where", finding->where);
        onus_json_close(json, '}');
    }
    onus_json_close(json, ']');
}

void onus_write_outcomes_json(onus_text *text, const onus_check_outcomes *outcomes)
{
    onus_json json = {.text = text};
    onus_json_open(&json, NULL, '{');
    onus_json_count(&json, "schema", SCHEMA);
    onus_json_open(&json, "checks", '[');
    for (size_t at = 0; at < outcomes->list.count; at++) {
        const onus_check_outcome *outcome = &outcomes->list.items[at];
        onus_json_open(&json, NULL, '{');
        onus_json_string(&json, "name", outcome->name);
        onus_write_checked(&json, &outcome->checked);
        onus_json_string(&json, "status", fate_words[outcome->fate]);
        onus_json_optional(&json, "error", outcome->error);
        onus_json_optional(&json, "file", outcome->file);
        write_findings_json(&json, outcome);
        onus_json_strings(&json, "hints", outcome->hints.items, outcome->hints.count);
        onus_json_close(&json, '}');
    }
    onus_json_close(&json, ']');
    onus_json_close(&json, '}');
}

void onus_write_outcomes_csv(onus_text *text, const onus_check_outcomes *outcomes)
{
    bool properties = false;
    for (size_t at = 0; at < outcomes->list.count; at++)
        properties |= has_property(&outcomes->list.items[at]);
    onus_text_format(text, "check,status,kind,actor,old,new,text,where%s\n",
                     properties ? ONUS_CHECKED_COLUMNS : "");
    for (size_t at = 0; at < outcomes->list.count; at++) {
        const onus_check_outcome *outcome = &outcomes->list.items[at];
        const onus_finding none = {"", "", "", "", outcome->error ? outcome->error : "", ""};
        for (size_t row = 0; row == 0 || row < outcome->findings.count; row++) {
            const onus_finding *finding =
                outcome->findings.count ? &outcome->findings.items[row] : &none;
            const char *cells[] = {outcome->name,   fate_words[outcome->fate],
                                   finding->kind,   finding->actor,
                                   finding->before, finding->after,
                                   finding->text,   finding->where};
            for (size_t column = 0; column < ONUS_COUNT_OF(cells); column++) {
                onus_text_add(text, column > 0 ? "," : "");
                onus_write_cell(text, cells[column]);
            }
            if (properties)
                onus_write_checked_cells(text, &outcome->checked);
            onus_text_add(text, "\n");
        }
    }
}

static void write_test_case(onus_text *text, const char *suite_name,
                            const onus_check_outcome *outcome)
{
    /* Jenkins takes what precedes a dot for a package. */
    char *class = onus_format(text->pool, "%s", suite_name);
    text->failed |= class == NULL;
    for (char *dot = class; dot != NULL && (dot = strchr(dot, '.')) != NULL; dot++)
        *dot = strcasecmp(dot, ".json") == 0 && dot != class ? '\0' : '_';
    onus_fill(text, ONUS_AS_MARKUP, "    <testcase classname=\"$\" name=\"$\"", class ? class : "",
              outcome->name);
    onus_text_format(text, " time=\"%.3f\">", outcome->seconds);
    if (outcome->fate == ONUS_SKIPPED) {
        onus_fill(text, ONUS_AS_MARKUP, "\n      <skipped message=\"$\"/>\n    ", outcome->error);
    } else if (outcome->error != NULL) {
        onus_fill(text, ONUS_AS_MARKUP, "\n      <error type=\"$\" message=\"",
                  fate_words[outcome->fate]);
        onus_escape_bytes(text, ONUS_AS_MARKUP, outcome->error, strcspn(outcome->error, "\n"));
        onus_fill(text, ONUS_AS_MARKUP, "\">$</error>\n    ", outcome->error);
    } else if (outcome->fate == ONUS_REGRESSED) {
        onus_fill(text, ONUS_AS_MARKUP, "\n      <failure type=\"regressed\" message=\"$\">",
                  outcome->findings.items[0].text);
        write_details(text, outcome, ONUS_AS_MARKUP);
        onus_text_add(text, "</failure>\n    ");
    }
    if (has_property(outcome))
        onus_fill(text, ONUS_AS_MARKUP, "<system-out>$</system-out>", outcome->property);
    onus_text_add(text, "</testcase>\n");
}

static void write_totals(onus_text *text, const onus_check_outcomes *outcomes)
{
    onus_text_format(text, " tests=\"%zu\" failures=\"%zu\" errors=\"%zu\">\n",
                     outcomes->list.count, count_fate(outcomes, ONUS_REGRESSED),
                     count_fate(outcomes, ONUS_BROKEN) + count_fate(outcomes, ONUS_STOPPED));
}

void onus_write_junit(onus_text *text, const onus_check_outcomes *outcomes)
{
    onus_text_add(text, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"onus\"");
    write_totals(text, outcomes);
    onus_fill(text, ONUS_AS_MARKUP, "  <testsuite name=\"$\"", outcomes->suite_name);
    write_totals(text, outcomes);
    for (size_t at = 0; at < outcomes->list.count; at++)
        write_test_case(text, outcomes->suite_name, &outcomes->list.items[at]);
    onus_text_add(text, "  </testsuite>\n</testsuites>\n");
}

static void write_code_block(onus_text *text, const char *lines)
{
    while (*lines != '\0') {
        const size_t length = strcspn(lines, "\n");
        onus_text_add(text, "    ");
        onus_escape_bytes(text, ONUS_AS_LINES, lines, length);
        onus_text_add(text, "\n");
        lines += length + (lines[length] == '\n');
    }
}

void onus_write_markdown(onus_text *text, const onus_check_outcomes *outcomes)
{
    onus_fill(text, ONUS_AS_MARKDOWN, "# Responsibility checks: $\n", outcomes->suite_name);
    onus_write_tally(text, outcomes);
    onus_text_add(text, "\n| check | result |\n|---|---|\n");
    for (size_t at = 0; at < outcomes->list.count; at++) {
        const onus_check_outcome *outcome = &outcomes->list.items[at];
        onus_fill(text, ONUS_AS_MARKDOWN,
                  outcome->fate == ONUS_PASSED ? "| $ | $ |\n" : "| $ | **$** |\n", outcome->name,
                  fate_words[outcome->fate]);
    }
    for (size_t at = 0; at < outcomes->list.count; at++) {
        const onus_check_outcome *outcome = &outcomes->list.items[at];
        if (outcome->fate == ONUS_PASSED && !has_property(outcome))
            continue;
        onus_fill(text, ONUS_AS_MARKDOWN, "\n## $\n\n", outcome->name);
        if (outcome->error != NULL)
            write_code_block(text, outcome->error);
        write_details(text, outcome, ONUS_AS_MARKDOWN);
    }
}
