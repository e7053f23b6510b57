/* bridge.h: the program's readers, options and reports, for the Python package to call.
 *
 * The library is private to the package: both change together. It keeps no state between calls,
 * and any number of threads may call it at once. */
#ifndef ONUS_HOST_BRIDGE_BRIDGE_H
#define ONUS_HOST_BRIDGE_BRIDGE_H

#include <onus/plugin.h>

#define ONUS_BRIDGE_EXPORT __attribute__((visibility("default")))

/** An argument or a result. A key can come repeatedly. An argument's bytes are followed by NUL. */
typedef struct onus_bridge_item {
    const char *key;
    const char *bytes;
    size_t size;
} onus_bridge_item;

typedef struct onus_bridge_call {
    const char *job;
    const onus_bridge_item *arguments;
    size_t argument_count;
    const onus_plugin *plugin;
    int32_t *stop; /* Another thread may set it. C polls it without Python's global lock. */
    void (*progress)(void *stop, const char *phase, double fraction); /* May be NULL. */
    /** Is given each result, which is valid only until it returns. */
    void (*emit)(const char *key, const void *bytes, size_t size);
} onus_bridge_call;

/** Does a job and returns a Status of onus.proto. On failure it emits "error", and perhaps
 *  "unknown_option". A key such as "--max-states" is an option of `onus analyze`.
 *
 *  job        arguments                           results
 *  "load"     path, options                       model, note, advice_*
 *  "outline"  path, options                       model (without states)
 *  "select"   model, text, name                   states (32 bits each)
 *  "save"     model                               model (as a file)
 *  "analyze"  model, options, [given], [several]  reports
 *  "merge"    request, word:*                     a report
 *  "page"     model, [svg], a report              page
 *
 *  A model is a packed SavedModel, and `given` a packed Query as in inquiry.h. A report starts with
 *  "report", its summary, and word:*. Then comes "unsupported" or "stopped", or else result, note,
 *  question, table, heading, sentence, and for the first actors fraction, value and range. */
ONUS_BRIDGE_EXPORT int32_t onus_bridge_run(const onus_bridge_call *call);

#endif
