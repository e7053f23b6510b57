/* Reports as CSV: one row per actor. Properties add columns at the end. */
#include "host/report/escape.h"
#include "host/report/report.h"

static void write_number(onus_text *text, bool present, double value)
{
    onus_text_format(text, ",%s", present ? onus_shortest(value).text : "");
}

static void write_string(onus_text *text, const char *string)
{
    onus_text_add(text, ",");
    onus_write_cell(text, string != NULL ? string : "");
}

void onus_write_checked_cells(onus_text *text, const Onus__Result *result)
{
    const Onus__Bracket *value = result != NULL ? result->property_value : NULL;
    write_string(text, result != NULL ? onus_holds_word(result->holds) : "");
    write_number(text, value != NULL, value != NULL ? value->low : 0);
    write_number(text, value != NULL, value != NULL ? value->high : 0);
}

static void write_actor(onus_text *text, const onus_report *report, const Onus__Actor *actor)
{
    const Onus__Result *result = report->result;
    const bool one_actor = report->question.words[ONUS_ASKED_ACTOR] != NULL;
    onus_write_cell(text, actor->name);
    write_string(text, onus_kind_word(actor->kind));
    write_number(text, onus_has_values(result), actor->value);
    write_string(text, actor->exact);
    write_number(text, onus_has_intervals(result), actor->low);
    write_number(text, onus_has_intervals(result), actor->high);
    write_string(text, onus_accuracy_word(result->accuracy));
    write_string(text, onus_answer_word(one_actor ? result->answer : actor->positive));
}

static void write_property(onus_text *text, const onus_report *report)
{
    const char *name = report->question.words[ONUS_ASKED_NAME];
    onus_write_checked_cells(text, report->result);
    write_string(text, name != NULL ? name : report->question.words[ONUS_ASKED_FORMULA]);
    write_string(text, report->result ? onus_verdict_word(report->result->verdict)
                                      : onus_status_word(report));
    const char *why = report->result ? "" : report->refusal;
    char *line = onus_copy_string(text->pool, why, strcspn(why, "\n"));
    text->failed |= line == NULL;
    write_string(text, line);
    onus_release(text->pool, line);
}

void onus_write_csv(onus_text *text, const onus_report *reports, size_t count, onus_style style)
{
    (void)style;
    const bool properties = reports->question.words[ONUS_ASKED_FORMULA] != NULL;
    onus_text_format(text, "name,kind,value,exact,low,high,accuracy,answer%s\n",
                     properties ? ONUS_CHECKED_COLUMNS ",property,verdict,error" : "");
    for (const onus_report *report = reports; report < reports + count; report++) {
        const size_t actors = report->result != NULL ? report->result->n_actors : 0;
        /* A property gets a row even if it has no actor. */
        for (size_t at = 0; (at < actors || (at == 0 && properties)) && onus_text_goes_on(text, at);
             at++) {
            if (at < actors)
                write_actor(text, report, report->result->actors[at]);
            else
                onus_text_add(text, ",,,,,,,");
            if (properties)
                write_property(text, report);
            onus_text_add(text, "\n");
        }
    }
}
