/* From the response to the reports: the second half of inquiry.h. */
#include "host/query/failure.h"
#include "host/query/inquiry.h"

bool onus_add_notes(onus_pool *pool, onus_report *report, char *const *notes, size_t count)
{
    for (size_t at = 0; at < count; at++)
        if (!onus_note(pool, &report->notes, "%s", notes[at]))
            return false;
    return true;
}

bool onus_refuse_report(onus_pool *pool, onus_report *report)
{
    report->status = pool->context->status;
    report->refusal = onus_take_failure(pool);
    return report->refusal != NULL;
}

/* Users have not met the request's fields, so the message loses that of its own. */
static bool fail_as_plugin(onus_context *context, Onus__Status status, const char *field,
                           const char *message)
{
    if (status == ONUS__STATUS__STATUS_OK)
        return ONUS_OUT_OF_MEMORY(context); /* Not even the failure could be packed. */
    const size_t length = strlen(field);
    if (length > 0 && strncmp(message, field, length) == 0)
        message += length + (strncmp(message + length, ": ", 2) == 0 ? 2 : 0);
    onus_record_failure(context, (onus_status)status, field, "%s%s", *message == ' ' ? "this" : "",
                        message);
    return false;
}

static bool take_result(onus_pool *pool, const Onus__Response *response, size_t at,
                        onus_report *report)
{
    if (at >= response->n_results)
        return fail_as_plugin(pool->context, response->status, response->field, response->message);
    const Onus__Result *result = response->results[at];
    if (result->status != ONUS__STATUS__STATUS_OK)
        return fail_as_plugin(pool->context, result->status, result->field, result->message);
    report->result = result;
    /* What the options have left open, the plugin has settled. */
    const char **words = report->question.words;
    if (result->chance != ONUS__CHANCE__CHANCE_UNSPECIFIED)
        words[ONUS_ASKED_CHANCE] = onus_options[ONUS_OPTION_CHANCE].words[result->chance];
    if (result->aim != ONUS__AIM__AIM_UNSPECIFIED &&
        result->holds == ONUS__ANSWER__ANSWER_UNSPECIFIED && words[ONUS_ASKED_FORMULA] != NULL)
        words[ONUS_ASKED_AIM] = onus_options[ONUS_OPTION_AIM].words[result->aim];
    return onus_add_notes(pool, report, result->notes, result->n_notes);
}

bool onus_take_result(onus_pool *pool, const Onus__Response *response, onus_report *report)
{
    return take_result(pool, response, 0, report);
}

/* Puts the counterexample's file and line before the message, or the model and the option. */
static bool blame_input(onus_pool *pool, const onus_inquiry *inquiry)
{
    onus_context *context = pool->context;
    const onus_path_file *path = &inquiry->path;
    const char *field = strstr(context->field, "].");
    if (path->file_name != NULL && strstr(context->field, ".counterexample") != NULL) {
        const uint32_t mover = onus_failed_index(context, ".movers[");
        const uint32_t step =
            mover != ONUS_NONE ? mover + 1 : onus_failed_index(context, ".states[");
        const char *place = step < path->state_count
                                ? onus_format(pool, "%s:%u", path->file_name, path->lines[step])
                                : path->file_name;
        return place != NULL && onus_locate_failure(context, place, NULL);
    }
    /* The plugin may have said already what to do. */
    const bool wants_advice = strstr(context->field, ".scheme") && !strstr(context->message, "; ");
    const onus_option *option = field ? onus_option_behind(inquiry->settings, field + 2) : NULL;
    const char *name = option ? onus_format(pool, "--%s", option->name) : NULL;
    onus_locate_failure(context, name, wants_advice ? inquiry->advice : NULL);
    return onus_locate_failure(context, inquiry->model_name, NULL);
}

/* What refuses all properties in the same words is no fault of theirs. */
static bool share_refusal(const onus_reports *reports)
{
    for (size_t at = 0; at < reports->count; at++)
        if (reports->items[at].refusal == NULL ||
            strcmp(reports->items[at].refusal, reports->items->refusal) != 0)
            return false;
    return true;
}

bool onus_conclude_inquiry(onus_pool *pool, onus_inquiry *inquiry, const Onus__Response *response)
{
    const bool several = inquiry->reports.count > 1 && response->n_results > 0;
    for (size_t at = 0, posed = 0; at < inquiry->reports.count; at++) {
        onus_report *report = &inquiry->reports.items[at];
        if (report->refusal != NULL || take_result(pool, response, posed++, report))
            continue;
        blame_input(pool, inquiry);
        if (!several || report->result != NULL || !onus_refuse_report(pool, report))
            return false;
    }
    const onus_report *first = inquiry->reports.items;
    return !share_refusal(&inquiry->reports) ||
           ONUS_FAIL(pool->context, first->status, "%s", first->refusal);
}

bool onus_answer_unknown(onus_pool *pool, onus_inquiry *inquiry)
{
    onus_context *context = pool->context;
    onus_report *report = &inquiry->reports.items[0];
    if (inquiry->common.goal == ONUS__GOAL__GOAL_VALUES || inquiry->reports.count > 1 ||
        (context->status != ONUS_TIME_LIMIT && context->status != ONUS_MEMORY_LIMIT))
        return false;
    char *why = onus_take_failure(pool);
    Onus__Result *result = onus_new_message(pool, &onus__result__descriptor);
    if (why == NULL || result == NULL || !ONUS_PUSH(pool, &report->notes, why))
        return false;
    onus_enter_overtime(context);
    result->engine = ONUS__ENGINE__ENGINE_SEARCH;
    result->accuracy = ONUS__ACCURACY__ACCURACY_NO_VALUES;
    result->answer = ONUS__ANSWER__ANSWER_UNKNOWN;
    report->result = result;
    return true;
}
