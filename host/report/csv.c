/* A report as CSV: one row per actor, with the same columns whatever was asked. */
#include "host/report/escape.h"
#include "host/report/report.h"

static void write_number(onus_text *text, bool present, double value)
{
    onus_text_format(text, ",%s", present ? onus_shortest(value).text : "");
}

void onus_write_csv(onus_text *text, const onus_report *report, onus_style style)
{
    (void)style;
    const Onus__Result *result = report->result;
    const bool one_actor = report->question.words[ONUS_ASKED_ACTOR] != NULL;
    onus_text_add(text, "name,kind,value,exact,low,high,accuracy,answer\n");
    for (size_t at = 0; at < result->n_actors && onus_text_goes_on(text, at); at++) {
        const Onus__Actor *actor = result->actors[at];
        onus_write_cell(text, actor->name);
        onus_text_format(text, ",%s", onus_kind_word(actor->kind));
        write_number(text, onus_has_values(result), actor->value);
        onus_text_add(text, ",");
        onus_write_cell(text, actor->exact);
        write_number(text, onus_has_intervals(result), actor->low);
        write_number(text, onus_has_intervals(result), actor->high);
        onus_text_format(text, ",%s,%s\n", onus_accuracy_word(result->accuracy),
                         onus_answer_word(one_actor ? result->answer : actor->positive));
    }
}
