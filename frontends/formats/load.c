#include "frontends/formats/load.h"

#include "frontends/formats/advice.h"
#include "frontends/formats/drn/drn.h"
#include "frontends/formats/explicit/explicit.h"
#include "frontends/formats/files.h"
#include "frontends/formats/input/decode.h"
#include "frontends/formats/recognise.h"
#include "frontends/formats/saved.h"
#include "frontends/formats/umb/umb.h"
#include "frontends/jani/jani.h"
#include "frontends/network/build.h"
#include "frontends/network/network.h"

typedef struct loading {
    onus_pool *pool;
    const char *path;
    onus_load_options options;
    onus_input *input;
    onus_lines lines; /* Of a text format. */
    onus_loaded *loaded;
} loading;

static bool check_state_count(const loading *job)
{
    const uint32_t limit = job->options.max_states;
    return limit == 0 || job->loaded->model.state_count <= limit ||
           ONUS_OVERSIZED_FILE(job->input->file, "the model has more states than the limit of %u",
                               limit);
}

bool onus_parse_source(onus_pool *pool, onus_loaded *loaded)
{
    const char *text = loaded->source_text;
    if (text[strspn(text, " \t\f\n")] == '{')
        return onus_jani_parse(pool, loaded->source_name, text, strlen(text), loaded->constants,
                               &loaded->program, &loaded->properties);
    return onus_prism_parse(pool, loaded->source_name, text, strlen(text), loaded->constants,
                            &loaded->program);
}

/* Leaves `*needs` alone if anything may be asked. */
static bool find_needs(const loading *job, onus_needs *needs)
{
    const onus_load_options *options = &job->options;
    onus_loaded *loaded = job->loaded;
    if (options->lists_rewards_only) {
        needs->rewards = onus_bits_new(job->pool, loaded->program->rewards.count);
        return needs->rewards != NULL;
    }
    if (options->wants_own_properties && loaded->properties.count > 0)
        return onus_pick_property(job->pool, options->own_property, &loaded->properties) &&
               onus_find_needs(job->pool, &loaded->properties, loaded->program, needs);
    if (options->properties == NULL)
        return true;
    if (options->properties->count == 0 && options->target != NULL)
        return onus_find_needs_of_target(job->pool, options->target, loaded->program, needs);
    return onus_find_needs(job->pool, options->properties, loaded->program, needs);
}

static bool load_program(loading *job)
{
    onus_loaded *loaded = job->loaded;
    onus_stream *text = job->lines.text;
    if (!onus_stream_fill_all(text, ONUS_MAX_WHOLE_FILE_BYTES))
        return false;
    const size_t length = onus_stream_size(text);
    loaded->source_text = onus_copy_string(job->pool, onus_stream_bytes(text), length);
    loaded->constants = job->options.constants;
    onus_needs needs = {0};
    if (loaded->source_text == NULL || !onus_parse_source(job->pool, loaded) ||
        !find_needs(job, &needs))
        return false;
    const onus_build_options options = {
        .max_states = job->options.max_states,
        .rewards = needs.rewards,
        .decided = job->options.may_stop_early ? needs.decided : NULL,
        .notes = &loaded->notes,
    };
    return onus_network_build(job->pool, loaded->program, options, &loaded->model);
}

static bool load_saved(loading *job)
{
    if (!onus_read_saved_model(job->pool, job->input->content, job->options, job->loaded))
        return false;
    const char *given = job->options.constants;
    const char *used = job->loaded->constants;
    if (given != NULL && used != NULL && strcmp(given, used) != 0)
        return ONUS_BAD_FILE(
            job->input->file,
            "the model was saved with the constants %s; convert it again for others", used);
    return check_state_count(job);
}

static bool fill_from_drn(loading *job, onus_model_builder *builder)
{
    return onus_read_drn(&job->lines, builder);
}

static bool fill_from_explicit(loading *job, onus_model_builder *builder)
{
    return onus_read_explicit(&job->lines, job->path, builder);
}

static bool fill_from_umb(loading *job, onus_model_builder *builder)
{
    return onus_read_umb(&job->input->tar, builder);
}

static bool load_export(loading *job, bool fill(loading *, onus_model_builder *))
{
    ONUS_SCRATCH(scratch, job->pool->context);
    const uint32_t limit = job->options.max_states;
    onus_model_builder builder = {
        .pool = job->pool,
        .scratch = &scratch,
        .file = job->input->file,
        .loaded = job->loaded,
        .wants_rewards = onus_wants_rewards(job->options),
        .max_states = limit == 0 || limit > ONUS_MAX_STATES ? ONUS_MAX_STATES : limit,
    };
    return onus_builder_start(&builder) && fill(job, &builder) && onus_builder_finish(&builder);
}

/* A format either feeds a builder or loads the model by itself. */
static const struct {
    const char *name;
    bool (*fill)(loading *job, onus_model_builder *builder);
    bool (*load)(loading *job);
    const onus_advice *advice;
} formats[] = {
    [ONUS_FORMAT_PRISM] = {"prism", .load = load_program},
    [ONUS_FORMAT_JANI] = {"jani", .load = load_program},
    [ONUS_FORMAT_SAVED] = {"saved", .load = load_saved},
    [ONUS_FORMAT_DRN] = {"drn", fill_from_drn, .advice = &onus_drn_advice},
    [ONUS_FORMAT_UMB] = {"umb", fill_from_umb, .advice = &onus_umb_advice},
    [ONUS_FORMAT_EXPLICIT] = {"explicit", fill_from_explicit, .advice = &onus_explicit_advice},
    [ONUS_FORMAT_STORM_EXPLICIT] = {"storm-explicit", fill_from_explicit,
                                    .advice = &onus_storm_explicit_advice},
};

static bool recognise(loading *job, onus_model_format *format)
{
    *format = ONUS_FORMAT_UMB;
    if (onus_is_umb(&job->input->tar))
        return true;
    if (!onus_stream_fill(job->input->content, ONUS_TAR_BLOCK))
        return false;
    *format = ONUS_FORMAT_SAVED;
    if (onus_is_saved_model(job->input->content))
        return true;
    job->lines.text = onus_decode_text(job->input->content);
    return job->lines.text != NULL && onus_recognise_text(job->lines.text, format);
}

bool onus_load_model(onus_pool *pool, const char *path, onus_load_options options,
                     onus_loaded *loaded)
{
    ONUS_INPUT(input, pool->context);
    if (options.constants != NULL && options.constants[0] == '\0')
        options.constants = NULL;
    loading job = {
        .pool = pool, .path = path, .options = options, .input = &input, .loaded = loaded};
    const char *name = onus_file_name(pool, path);
    *loaded = (onus_loaded){.source_name = name};
    onus_model_format format = ONUS_FORMAT_PRISM;
    if (name == NULL || !onus_input_open(&input, path, name) || !recognise(&job, &format))
        return false;
    loaded->format = formats[format].name;
    if (formats[format].advice != NULL)
        loaded->advice = *formats[format].advice;
    if (formats[format].fill != NULL ? !load_export(&job, formats[format].fill)
                                     : !formats[format].load(&job))
        return false;
    if (job.lines.text != NULL &&
        !onus_note_guessed_model(pool, name, onus_guessed_in(job.lines.text), &loaded->model,
                                 &loaded->notes))
        return false;
    return options.constants == NULL || loaded->constants != NULL ||
           onus_note(pool, &loaded->notes, "%s is built already, so the constants have no effect",
                     name);
}
