#include "host/bridge/bridge.h"

#include "frontends/formats/files.h"
#include "frontends/formats/load.h"
#include "frontends/formats/path.h"
#include "wire/message.h"
#include "wire/model_message.h"

#include <locale.h>

static void emit_text(const onus_bridge_call *call, const char *key, const char *text)
{
    if (text != NULL)
        call->emit(key, text, strlen(text));
}

static void emit_notes(const onus_bridge_call *call, const onus_strings *notes)
{
    for (size_t at = 0; at < notes->count; at++)
        emit_text(call, "note", notes->items[at]);
}

static bool emit_message(onus_pool *pool, const onus_bridge_call *call, const char *key,
                         const ProtobufCMessage *message)
{
    ProtobufCBinaryData packed;
    if (!onus_pack(pool, message, &packed))
        return false;
    call->emit(key, packed.data, packed.len);
    return true;
}

static bool read_model(onus_pool *pool, const onus_bridge_call *call, onus_model *model)
{
    const Onus__Model *message =
        onus_unpack(pool, &onus__model__descriptor, call->model, call->model_size);
    return message != NULL && onus_model_from_message(pool, message, model);
}

static bool load(onus_pool *pool, const onus_bridge_call *call)
{
    onus_loaded loaded;
    if (!onus_load_model(
            pool, call->path,
            (onus_load_options){.constants = call->constants, .max_states = call->max_states},
            &loaded))
        return false;
    emit_text(call, "source_name", loaded.source_name);
    emit_text(call, "source_text", loaded.source_text);
    emit_text(call, "constants", loaded.constants);
    emit_text(call, "advice_modules", loaded.advice.modules);
    emit_text(call, "advice_actions", loaded.advice.actions);
    emit_text(call, "advice_variables", loaded.advice.variables);
    emit_text(call, "advice_labels", loaded.advice.labels);
    emit_notes(call, &loaded.notes);
    const Onus__Model *message = onus_model_to_message(pool, &loaded.model, true);
    return message != NULL && emit_message(pool, call, "model", &message->base);
}

static bool outline(onus_pool *pool, const onus_bridge_call *call)
{
    onus_file file;
    onus_network *program = NULL;
    onus_model model;
    if (!onus_read_text(pool, call->path, &file) ||
        !onus_prism_parse(pool, file.name, file.bytes, file.size, call->constants, &program) ||
        !onus_network_outline(pool, program, &model))
        return false;
    emit_text(call, "source_name", file.name);
    emit_text(call, "source_text", file.bytes);
    emit_text(call, "constants", call->constants);
    model.choice_offsets = (uint32_t[]){0};
    const Onus__Model *message = onus_model_to_message(pool, &model, false);
    return message != NULL && emit_message(pool, call, "model", &message->base);
}

static bool select_states(onus_pool *pool, const onus_bridge_call *call)
{
    onus_model model;
    onus_network *program = NULL;
    onus_bits *selected = NULL;
    if (!read_model(pool, call, &model) ||
        (call->source_text != NULL &&
         !onus_prism_parse(pool, call->source_name, call->source_text, strlen(call->source_text),
                           call->constants, &program)) ||
        !onus_prism_select(pool, program, &model, call->name, call->text, &selected))
        return false;
    onus_indices states = {0};
    for (uint32_t state = 0; state < model.state_count; state++)
        if (!onus_tick(pool->context, state) ||
            (onus_bits_has(selected, state) && !ONUS_PUSH(pool, &states, state)))
            return false;
    call->emit("states", states.items, states.count * sizeof *states.items);
    return true;
}

static bool read_path(onus_pool *pool, const onus_bridge_call *call)
{
    onus_model model;
    onus_path_file path;
    if (!read_model(pool, call, &model) || !onus_read_path(pool, call->path, &model, &path))
        return false;
    Onus__Counterexample message = ONUS__COUNTEREXAMPLE__INIT;
    message.n_states = path.state_count;
    message.states = path.states;
    message.n_movers = path.mover_count;
    message.movers = path.movers;
    message.loop_length = path.loop_length;
    emit_notes(call, &path.notes);
    return emit_message(pool, call, "counterexample", &message.base);
}

static bool save(onus_pool *pool, const onus_bridge_call *call)
{
    onus_loaded loaded = {.source_name = call->source_name,
                          .source_text = call->source_text,
                          .constants = call->constants};
    uint8_t *bytes = NULL;
    size_t size = 0;
    if (!read_model(pool, call, &loaded.model) || !onus_save_model(pool, &loaded, &bytes, &size))
        return false;
    call->emit("saved", bytes, size);
    return true;
}

static bool read_property(onus_pool *pool, const onus_bridge_call *call)
{
    onus_file file = {.name = "property", .bytes = (char *)call->text};
    if (call->path == NULL)
        file.size = strlen(call->text);
    else if (!onus_read_text(pool, call->path, &file))
        return false;
    onus_prism_property property;
    if (!onus_prism_read_property(pool, file.name, file.bytes, file.size, call->name,
                                  call->constants, &property))
        return false;
    call->emit("objective", &(uint8_t){(uint8_t)property.objective}, 1);
    call->emit("probabilistic", &(uint8_t){property.probabilistic}, 1);
    emit_text(call, "target", property.target);
    emit_text(call, "reading", property.reading);
    emit_text(call, "constants", property.model_constants);
    return true;
}

static bool run_job(onus_context *context, const onus_bridge_call *call)
{
    static const struct {
        const char *name;
        bool (*run)(onus_pool *pool, const onus_bridge_call *call);
    } jobs[] = {
        {"load", load},      {"outline", outline}, {"select", select_states},
        {"path", read_path}, {"save", save},       {"property", read_property},
    };
    ONUS_SCRATCH(pool, context);
    for (size_t at = 0; at < ONUS_COUNT_OF(jobs); at++)
        if (strcmp(jobs[at].name, call->job) == 0)
            return jobs[at].run(&pool, call);
    return ONUS_FAIL(context, ONUS_INVALID, "there is no job '%s'", call->job);
}

int32_t onus_bridge_run(const onus_bridge_call *call)
{
    onus_context context;
    onus_context_init(&context);
    context.user = call->stop;
    context.cancelled = onus_bridge_stopped;
    /* The Python program may have chosen a locale with decimal commas. */
    const locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    if (plain == (locale_t)0)
        return ONUS_NO_MEMORY;
    const locale_t callers = uselocale(plain);
    const bool done = run_job(&context, call);
    uselocale(callers);
    freelocale(plain);
    if (done)
        return ONUS_OK;
    emit_text(call, "error", context.message);
    return (int32_t)context.status;
}

int32_t onus_bridge_stopped(void *flag)
{
    return __atomic_load_n((int32_t *)flag, __ATOMIC_RELAXED);
}
