#include "host/bridge/jobs.h"

#include <locale.h>

onus_bridge_item onus_argument(const onus_bridge_job *job, const char *key)
{
    for (size_t at = 0; at < job->call->argument_count; at++)
        if (strcmp(job->call->arguments[at].key, key) == 0)
            return job->call->arguments[at];
    return (onus_bridge_item){0};
}

void *onus_message_argument(const onus_bridge_job *job, const char *key,
                            const ProtobufCMessageDescriptor *descriptor)
{
    const onus_bridge_item item = onus_argument(job, key);
    return onus_unpack(job->pool, descriptor, (const uint8_t *)item.bytes, item.size);
}

void onus_emit_text(const onus_bridge_job *job, const char *key, const char *text)
{
    if (text != NULL)
        job->call->emit(key, text, strlen(text));
}

void onus_emit_texts(const onus_bridge_job *job, const char *key, const onus_strings *texts)
{
    for (size_t at = 0; at < texts->count; at++)
        onus_emit_text(job, key, texts->items[at]);
}

/* Python takes the options that say what is asked, as a suite does, and the decision problems and
 * shards, but none that names a file to write. */
static bool is_for_python(size_t option)
{
    const onus_option *row = &onus_options[option];
    return onus_takes(ONUS_SUITE_ENTRY, option) ||
           (row->field != NULL && row->type != ONUS_TAKES_OUTPUT);
}

static bool read_options(onus_bridge_job *job)
{
    onus_context *context = job->pool->context;
    for (size_t at = 0; at < job->call->argument_count; at++) {
        const onus_bridge_item *item = &job->call->arguments[at];
        if (strncmp(item->key, "--", 2) != 0)
            continue;
        const uint32_t option = onus_find_option(context, ONUS_ANALYZE, "--", item->key + 2);
        if (option == ONUS_NONE || !is_for_python(option)) {
            onus_emit_text(job, "unknown_option", item->key);
            return ONUS_FAIL(context, ONUS_INVALID, "unknown option '%s'", item->key);
        }
        if (!onus_set_option(job->pool, &job->settings, option, (char *)item->bytes))
            return false;
    }
    if (onus_given(&job->settings, ONUS_OPTION_VIEW))
        job->settings.of[ONUS_OPTION_DOT].text = "-";
    return onus_check_settings(context, &job->settings);
}

static bool run_job(onus_bridge_job *job)
{
    static const struct {
        const char *name;
        onus_bridge_work *run;
    } jobs[] = {
        {"load", onus_bridge_load},   {"outline", onus_bridge_outline},
        {"save", onus_bridge_save},   {"select", onus_bridge_select},
        {"merge", onus_bridge_merge}, {"analyze", onus_bridge_analyze},
        {"page", onus_bridge_page},
    };
    for (size_t at = 0; at < ONUS_COUNT_OF(jobs); at++)
        if (strcmp(jobs[at].name, job->call->job) == 0)
            return read_options(job) && jobs[at].run(job);
    return ONUS_FAIL(job->pool->context, ONUS_INVALID, "there is no job '%s'", job->call->job);
}

static int32_t is_stopped(void *flag)
{
    return __atomic_load_n((int32_t *)flag, __ATOMIC_RELAXED);
}

int32_t onus_bridge_run(const onus_bridge_call *call)
{
    onus_context context;
    onus_context_init(&context);
    context.user = call->stop;
    context.cancelled = is_stopped;
    context.progress = call->progress;
    ONUS_SCRATCH(pool, &context);
    onus_bridge_job job = {&pool, call, .settings = {.verb = ONUS_ANALYZE}};
    /* The Python program may have chosen a locale with decimal commas. */
    const locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    if (plain == (locale_t)0)
        return ONUS_NO_MEMORY;
    const locale_t callers = uselocale(plain);
    const bool done = run_job(&job);
    uselocale(callers);
    freelocale(plain);
    if (done)
        return ONUS_OK;
    onus_emit_text(&job, "error", context.message);
    return (int32_t)context.status;
}
