/* A report as JSON. Keys are only ever added; docs/command-line.md lists them. */
#include "host/report/escape.h"
#include "host/report/report.h"

#include <math.h>

enum { SCHEMA = 1 };

void onus_write_query_words(onus_json *json, const onus_query_words *question)
{
    onus_json_open_inline(json, "query", '{');
    for (size_t aspect = 0; aspect < ONUS_ASPECT_COUNT; aspect++)
        if (question->words[aspect] != NULL)
            onus_json_string(json, onus_aspect_keys[aspect], question->words[aspect]);
    onus_json_close(json, '}');
}

void onus_write_seconds(onus_json *json, const onus_report *report)
{
    onus_json_open_inline(json, "seconds", '{');
    onus_json_number(json, "load", report->load_seconds);
    onus_json_number(json, "compute", report->compute_seconds);
    onus_json_close(json, '}');
}

static void write_bracket(onus_json *json, const char *key, const Onus__Bracket *bracket)
{
    if (bracket == NULL)
        return;
    onus_json_open_inline(json, key, '{');
    if (isinf(bracket->low)) {
        onus_json_literal(json, "infinite", "true");
    } else {
        onus_json_number(json, "low", bracket->low);
        onus_json_number(json, "high", bracket->high);
    }
    onus_json_close(json, '}');
}

void onus_write_checked(onus_json *json, const Onus__Result *result)
{
    static const char *const literals[] = {NULL, "true", "false", "null"};
    if (literals[result->holds] != NULL)
        onus_json_literal(json, "holds", literals[result->holds]);
    write_bracket(json, "property_value", result->property_value);
}

static void write_lines(onus_json *json, const char *key, const onus_source *source,
                        const uint32_t *commands, size_t count)
{
    onus_json_open(json, key, '[');
    for (size_t at = 0; at < count; at++)
        if (commands[at] < source->command_count && source->commands[commands[at]].line > 0)
            onus_json_count(json, NULL, source->commands[commands[at]].line);
    onus_json_close(json, ']');
}

static void write_rules(onus_json *json, const onus_source *source,
                        const Onus__Explanation *explanation)
{
    if (explanation->n_rules == 0)
        return;
    onus_json_open(json, "rules", '[');
    for (size_t at = 0; at < explanation->n_rules; at++) {
        const Onus__Rule *rule = explanation->rules[at];
        onus_json_open(json, NULL, '{');
        onus_json_string(json, "when", rule->when);
        onus_json_string(json, "take", rule->take);
        onus_json_string(json, "avoid", rule->avoid);
        onus_json_string(json, "text", rule->text);
        write_lines(json, "take_lines", source, rule->take_commands, rule->n_take_commands);
        write_lines(json, "avoid_lines", source, rule->avoid_commands, rule->n_avoid_commands);
        onus_json_count(json, "decision_count", rule->decision_count);
        onus_json_close(json, '}');
    }
    onus_json_close(json, ']');
    onus_json_count(json, "covered_count", explanation->covered_count);
    onus_json_literal(json, "rules_checked", explanation->rules_checked ? "true" : "false");
}

static void write_actor(onus_json *json, const Onus__Result *result, const Onus__Actor *actor)
{
    onus_json_string(json, "name", actor->name);
    onus_json_string(json, "kind", onus_kind_word(actor->kind));
    if (onus_has_values(result))
        onus_json_number(json, "value", actor->value);
    onus_json_optional(json, "exact", actor->exact);
    if (onus_has_intervals(result)) {
        onus_json_number(json, "low", actor->low);
        onus_json_number(json, "high", actor->high);
    }
}

static void write_explanation(onus_json *json, const onus_source *source,
                              const Onus__Explanation *explanation)
{
    onus_json_open(json, "explanation", '{');
    onus_json_string(json, "text", explanation->text);
    onus_json_strings(json, "coalition", explanation->coalition, explanation->n_coalition);
    onus_json_open(json, "decisions", '[');
    for (size_t at = 0; at < explanation->n_decisions; at++) {
        const Onus__Decision *decision = explanation->decisions[at];
        onus_json_open(json, NULL, '{');
        onus_json_string(json, "state", decision->state_text);
        onus_json_string(json, "take", decision->take);
        onus_json_string(json, "avoid", decision->avoid);
        onus_json_string(json, "text", decision->text);
        onus_json_close(json, '}');
    }
    onus_json_close(json, ']');
    onus_json_count(json, "decision_count", explanation->decision_count);
    write_rules(json, source, explanation);
    write_bracket(json, "without_actor", explanation->without_actor);
    write_bracket(json, "with_actor", explanation->with_actor);
    write_bracket(json, "with_rules", explanation->with_rules);
    onus_json_optional(json, "rules_text", explanation->rules_text);
    onus_json_close(json, '}');
}

static void write_actors(onus_json *json, const onus_report *report, bool explain)
{
    const Onus__Result *result = report->result;
    onus_json_open(json, "actors", '[');
    for (size_t at = 0; at < result->n_actors && onus_text_goes_on(json->text, at); at++) {
        const Onus__Actor *actor = result->actors[at];
        onus_json_open_inline(json, NULL, '{');
        write_actor(json, result, actor);
        onus_json_optional(json, "positive", onus_answer_word(actor->positive));
        if (explain && actor->explanation != NULL)
            write_explanation(json, &report->source, actor->explanation);
        onus_json_close(json, '}');
    }
    onus_json_close(json, ']');
    onus_json_count(json, "actor_count", result->actor_count);
    onus_json_count(json, "deciding_count", result->deciding_count);
}

static void write_path(onus_json *json, const char *key, Onus__Step *const *steps, size_t count,
                       size_t loop_length)
{
    if (count == 0)
        return;
    onus_json_open(json, key, '[');
    for (size_t at = 0; at < count && onus_text_goes_on(json->text, at); at++) {
        onus_json_open_inline(json, NULL, '{');
        onus_json_string(json, "state", steps[at]->state_text);
        onus_json_optional(json, "move", steps[at]->move);
        onus_json_optional(json, "actor", steps[at]->actor);
        onus_json_optional(json, "changes", steps[at]->changes);
        if (loop_length > 0 && at + 1 + loop_length >= count)
            onus_json_literal(json, "loop", "true");
        onus_json_close(json, '}');
    }
    onus_json_close(json, ']');
}

static void write_result(onus_json *json, const onus_report *report, onus_style style)
{
    const Onus__Result *result = report->result;
    onus_write_checked(json, result);
    onus_write_query_words(json, &report->question);
    onus_json_string(json, "verdict", onus_verdict_word(result->verdict));
    onus_json_optional(json, "answer", onus_answer_word(result->answer));
    onus_json_string(json, "engine", onus_engine_word(result->engine));
    onus_json_string(json, "accuracy", onus_accuracy_word(result->accuracy));
    if (result->accuracy == ONUS__ACCURACY__ACCURACY_ESTIMATED) {
        onus_json_count(json, "samples", result->samples);
        onus_json_number(json, "confidence", result->confidence);
    }
    write_bracket(json, "value_of_none", result->value_of_none);
    write_bracket(json, "value_of_all", result->value_of_all);
    if (onus_has_numbers(report)) {
        write_bracket(json, "number_of_none", result->number_of_none);
        write_bracket(json, "number_of_all", result->number_of_all);
    }
    write_actors(json, report, style.explain);
    if (onus_has_intervals(result))
        onus_json_number(json, "unlisted_high", result->unlisted_high);
    write_path(json, "counterexample", result->counterexample, result->n_counterexample,
               result->loop_length);
    const char *remark = onus_describe_remark(json->text->pool, result);
    json->text->failed |= remark == NULL;
    onus_json_optional(json, "remark", remark);
    onus_json_optional(json, "follow_up", onus_follow_up(report));
    write_path(json, "unavoidable_path", result->unavoidable_path, result->n_unavoidable_path,
               result->unavoidable_loop_length);
    onus_json_strings(json, "notes", report->notes.items, report->notes.count);
}

static void write_properties(onus_json *json, const onus_report *reports, size_t count,
                             onus_style style)
{
    static const char *const statuses[] = {"answered", "unsupported", "stopped"};
    onus_json_open_inline(json, "summary", '{');
    for (size_t status = 0; status < ONUS_COUNT_OF(statuses); status++) {
        size_t tally = 0;
        for (size_t at = 0; at < count; at++)
            tally += strcmp(onus_status_word(&reports[at]), statuses[status]) == 0;
        onus_json_count(json, statuses[status], tally);
    }
    onus_json_close(json, '}');
    onus_json_open(json, "properties", '[');
    for (const onus_report *report = reports; report < reports + count; report++) {
        onus_json_open(json, NULL, '{');
        onus_json_optional(json, "name", report->question.words[ONUS_ASKED_NAME]);
        onus_json_optional(json, "formula", report->question.words[ONUS_ASKED_FORMULA]);
        onus_json_string(json, "status", onus_status_word(report));
        onus_json_optional(json, "error", report->refusal);
        if (report->result != NULL)
            write_result(json, report, style);
        onus_json_close(json, '}');
    }
    onus_json_close(json, ']');
}

void onus_write_json(onus_text *text, const onus_report *reports, size_t count, onus_style style)
{
    onus_json json = {.text = text};
    onus_json_open(&json, NULL, '{');
    onus_json_count(&json, "schema", SCHEMA);
    if (count == 1)
        write_result(&json, reports, style);
    else
        write_properties(&json, reports, count, style);
    if (style.stats)
        onus_write_seconds(&json, &reports[count - 1]);
    onus_json_close(&json, '}');
}
