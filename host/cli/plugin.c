#include "host/cli/plugin.h"

#include "base/text.h"

#include <dlfcn.h>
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
