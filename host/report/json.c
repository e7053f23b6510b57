/* A report as JSON. Keys are only ever added; docs/command-line.md lists them. */
#include "host/report/escape.h"
#include "host/report/report.h"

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
    onus_json_number(json, "low", bracket->low);
    onus_json_number(json, "high", bracket->high);
    onus_json_close(json, '}');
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

static void write_explanation(onus_json *json, const Onus__Explanation *explanation)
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
    write_bracket(json, "without_actor", explanation->without_actor);
    write_bracket(json, "with_actor", explanation->with_actor);
    onus_json_close(json, '}');
}

static void write_actors(onus_json *json, const Onus__Result *result, bool explain)
{
    onus_json_open(json, "actors", '[');
    for (size_t at = 0; at < result->n_actors && onus_text_goes_on(json->text, at); at++) {
        const Onus__Actor *actor = result->actors[at];
        onus_json_open_inline(json, NULL, '{');
        write_actor(json, result, actor);
        onus_json_optional(json, "positive", onus_answer_word(actor->positive));
        if (explain && actor->explanation != NULL)
            write_explanation(json, actor->explanation);
        onus_json_close(json, '}');
    }
    onus_json_close(json, ']');
    onus_json_count(json, "actor_count", result->actor_count);
    onus_json_count(json, "deciding_count", result->deciding_count);
}

static void write_path(onus_json *json, const char *key, Onus__Step *const *steps, size_t count)
{
    if (count == 0)
        return;
    onus_json_open(json, key, '[');
    for (size_t at = 0; at < count && onus_text_goes_on(json->text, at); at++) {
        onus_json_open_inline(json, NULL, '{');
        onus_json_string(json, "state", steps[at]->state_text);
        onus_json_optional(json, "move", steps[at]->move);
        onus_json_optional(json, "actor", steps[at]->actor);
        onus_json_close(json, '}');
    }
    onus_json_close(json, ']');
}

void onus_write_json(onus_text *text, const onus_report *report, onus_style style)
{
    const Onus__Result *result = report->result;
    onus_json json = {.text = text};
    onus_json_open(&json, NULL, '{');
    onus_json_count(&json, "schema", SCHEMA);
    onus_write_query_words(&json, &report->question);
    onus_json_string(&json, "verdict", onus_verdict_word(result->verdict));
    onus_json_optional(&json, "answer", onus_answer_word(result->answer));
    onus_json_string(&json, "engine", onus_engine_word(result->engine));
    onus_json_string(&json, "accuracy", onus_accuracy_word(result->accuracy));
    if (result->accuracy == ONUS__ACCURACY__ACCURACY_ESTIMATED) {
        onus_json_count(&json, "samples", result->samples);
        onus_json_number(&json, "confidence", result->confidence);
    }
    write_bracket(&json, "value_of_none", result->value_of_none);
    write_bracket(&json, "value_of_all", result->value_of_all);
    write_actors(&json, result, style.explain);
    if (onus_has_intervals(result))
        onus_json_number(&json, "unlisted_high", result->unlisted_high);
    write_path(&json, "counterexample", result->counterexample, result->n_counterexample);
    onus_json_optional(&json, "remark", result->remark);
    write_path(&json, "unavoidable_path", result->unavoidable_path, result->n_unavoidable_path);
    onus_json_strings(&json, "notes", report->notes.items, report->notes.count);
    if (style.stats)
        onus_write_seconds(&json, report);
    onus_json_close(&json, '}');
}
