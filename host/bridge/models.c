/* models.c: the jobs that read, search and save a model. */
#include "frontends/formats/files.h"
#include "frontends/formats/saved.h"
#include "frontends/network/build.h"
#include "host/bridge/jobs.h"

bool onus_model_argument(onus_pool *pool, const onus_bridge_job *job, onus_load_options options,
                         onus_loaded *loaded)
{
    const onus_bridge_item model = onus_argument(job, "model");
    *loaded = (onus_loaded){.source_name = ""};
    return onus_unpack_saved_model(pool, (const uint8_t *)model.bytes, model.size, options, loaded);
}

static bool emit_model(const onus_bridge_job *job, const onus_loaded *loaded)
{
    uint8_t *bytes = NULL;
    size_t size = 0;
    if (!onus_save_model(job->pool, loaded, &bytes, &size))
        return false;
    job->call->emit("model", bytes, size);
    return true;
}

bool onus_bridge_load(const onus_bridge_job *job)
{
    onus_loaded loaded;
    if (!onus_load_model(job->pool, onus_argument(job, "path").bytes,
                         onus_load_options_of(&job->settings), &loaded))
        return false;
    onus_emit_text(job, "advice_modules", loaded.advice.modules);
    onus_emit_text(job, "advice_actions", loaded.advice.actions);
    onus_emit_text(job, "advice_variables", loaded.advice.variables);
    onus_emit_text(job, "advice_labels", loaded.advice.labels);
    onus_emit_texts(job, "note", &loaded.notes);
    return emit_model(job, &loaded);
}

bool onus_bridge_outline(const onus_bridge_job *job)
{
    onus_file file;
    if (!onus_read_text(job->pool, onus_argument(job, "path").bytes, &file))
        return false;
    onus_loaded loaded = {.source_name = file.name,
                          .source_text = file.bytes,
                          .constants = job->settings.of[ONUS_OPTION_CONST].text};
    if (!onus_parse_source(job->pool, &loaded) ||
        !onus_network_outline(job->pool, loaded.program, &loaded.model))
        return false;
    loaded.model.choice_offsets = (uint32_t[]){0};
    return emit_model(job, &loaded);
}

bool onus_bridge_select(const onus_bridge_job *job)
{
    onus_loaded loaded;
    onus_bits *selected = NULL;
    if (!onus_model_argument(job->pool, job, (onus_load_options){0}, &loaded) ||
        !onus_prism_select(job->pool, loaded.program, &loaded.model,
                           onus_argument(job, "name").bytes, onus_argument(job, "text").bytes,
                           &selected))
        return false;
    onus_indices states = {0};
    for (uint32_t state = 0; state < loaded.model.state_count; state++)
        if (!onus_tick(job->pool->context, state) ||
            (onus_bits_has(selected, state) && !ONUS_PUSH(job->pool, &states, state)))
            return false;
    job->call->emit("states", states.items, states.count * sizeof *states.items);
    return true;
}

bool onus_bridge_save(const onus_bridge_job *job)
{
    onus_loaded loaded;
    return onus_model_argument(job->pool, job, (onus_load_options){0}, &loaded) &&
           emit_model(job, &loaded);
}
