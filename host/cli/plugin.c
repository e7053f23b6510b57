#include "host/cli/plugin.h"

#include "base/text.h"

#include <dlfcn.h>
#include <math.h>
#include <string.h>
#include <unistd.h>

static char *find_own_plugin(onus_pool *pool)
{
    static const char *const folders[] = {ONUS_LIBDIR_FROM_BINDIR, "../lib"};
    static const char *const names[] = {"libonus.so.1", "libonus.so"};
    char program[4096] = "";
    const bool known = readlink("/proc/self/exe", program, sizeof program - 1) > 0;
    const int length = known ? (int)(strrchr(program, '/') - program) : 0;
    for (size_t at = 0; known && at < ONUS_COUNT_OF(folders) * ONUS_COUNT_OF(names); at++) {
        char *path =
            onus_format(pool, "%.*s/%s/%s", length, program, folders[at / ONUS_COUNT_OF(names)],
                        names[at % ONUS_COUNT_OF(names)]);
        if (path == NULL || access(path, F_OK) == 0)
            return path;
    }
    onus_record_failure(pool->context, ONUS_INVALID, "",
                        "cannot find libonus.so in %.*s/%s; name it with --plugin", length, program,
                        folders[0]);
    return NULL;
}

const onus_plugin *onus_load_plugin(onus_context *context, const char *path)
{
    ONUS_SCRATCH(scratch, context);
    /* Without a slash, dlopen() would search the system's folders instead. */
    const char *file = path == NULL
                           ? find_own_plugin(&scratch)
                           : onus_format(&scratch, "%s%s", strchr(path, '/') ? "" : "./", path);
    if (file == NULL)
        return NULL;
    void *library = dlopen(file, RTLD_NOW | RTLD_LOCAL);
    const onus_plugin *plugin = library == NULL ? NULL : dlsym(library, ONUS_ENTRY_SYMBOL);
    if (plugin != NULL && plugin->abi_major == ONUS_ABI_MAJOR)
        return plugin;
    if (plugin == NULL)
        onus_record_failure(context, ONUS_INVALID, "", "cannot load the plugin: %s", dlerror());
    else
        onus_record_failure(context, ONUS_INVALID, "",
                            "the plugin %s has version %u of the interface, not %d", file,
                            plugin->abi_major, ONUS_ABI_MAJOR);
    return NULL;
}

/* What is left is known only once the model is packed and released. Protobuf reads two messages
 * in a row as one. */
bool onus_add_resources(onus_pool *pool, const onus_settings *settings, double share,
                        ProtobufCBinaryData *request)
{
    const onus_context *context = pool->context;
    Onus__Resources resources = ONUS__RESOURCES__INIT;
    resources.threads = context->threads;
    resources.kernel = (Onus__Kernel)settings->of[ONUS_OPTION_KERNEL].count;
    /* To the plugin 0 means no limit, so what is used up becomes the least there is. */
    if (isfinite(context->deadline))
        resources.time_limit = fmax((context->deadline - onus_now()) * share, 1e-9);
    const size_t used = context->memory_used;
    if (context->memory_limit != SIZE_MAX)
        resources.memory_limit = context->memory_limit > used ? context->memory_limit - used : 1;

    Onus__Request rest = ONUS__REQUEST__INIT;
    rest.resources = &resources;
    uint8_t *bytes =
        onus_resize(pool, request->data, request->len + onus__request__get_packed_size(&rest), 1);
    if (bytes == NULL)
        return false;
    request->data = bytes;
    request->len += onus__request__pack(&rest, bytes + request->len);
    return true;
}

Onus__Result *onus_call_plugin(onus_pool *pool, const onus_plugin *plugin,
                               ProtobufCBinaryData request)
{
    onus_context *context = pool->context;
    const onus_callbacks callbacks = {context->user, context->progress, context->cancelled};
    onus_bytes packed = {0};
    const int32_t status = plugin->run(request.data, request.len, &callbacks, &packed);
    onus_enter_overtime(context);
    const Onus__Response *response =
        onus_unpack(pool, &onus__response__descriptor, packed.data, packed.size);
    plugin->release(&packed);
    if (response == NULL)
        return NULL;
    if (status == ONUS_OK && response->n_results == 1)
        return response->results[0];
    if (response->status == ONUS__STATUS__STATUS_OK) {
        (void)ONUS_OUT_OF_MEMORY(context);
        return NULL;
    }
    /* Users of the program have not met the request's fields. */
    const char *rest = response->message;
    const size_t length = strlen(response->field);
    if (length > 0 && strncmp(rest, response->field, length) == 0)
        rest += length + (strncmp(rest + length, ": ", 2) == 0 ? 2 : 0);
    onus_record_failure(context, (onus_status)response->status, response->field, "%s%s",
                        *rest == ' ' ? "this" : "", rest);
    return NULL;
}
