/* bridge.h: the program's readers and its PRISM language, for the Python package to call.
 *
 * The library is private to the package: both change together. It keeps no state between calls,
 * and any number of threads may call it at once. */
#ifndef ONUS_HOST_BRIDGE_BRIDGE_H
#define ONUS_HOST_BRIDGE_BRIDGE_H

#include <stddef.h>
#include <stdint.h>

#define ONUS_BRIDGE_EXPORT __attribute__((visibility("default")))

/** A job's arguments; those that it does not need are NULL or 0. */
typedef struct onus_bridge_call {
    const char *job;
    const char *path, *text, *name, *constants;
    const uint8_t *model; /* A packed Model. */
    size_t model_size;
    const char *source_name, *source_text; /* The model's PRISM source, if it has one. */
    uint32_t max_states;
    void *stop; /* For onus_bridge_stopped(). */
    /** Is given each result, which is valid only until it returns. A key can come repeatedly. */
    void (*emit)(const char *key, const void *bytes, size_t size);
} onus_bridge_call;

/** Does a job and returns a Status of onus.proto. On failure it emits "error".
 *
 *  job         arguments                        results
 *  "load"      path, constants, max_states      model, source_name, source_text, note, advice_*
 *  "outline"   path, constants                  model (without states), source_name, source_text
 *  "select"    model, source, text, name        states (32 bits each)
 *  "path"      model, path                      counterexample (packed), note
 *  "save"      model, source                    saved
 *  "property"  text, or path and name           objective, probabilistic, target, reading,
 *                                               constants (those left for the model)
 *
 *  A source comes with its constants, and so does a property. */
ONUS_BRIDGE_EXPORT int32_t onus_bridge_run(const onus_bridge_call *call);

/** The value of the int32_t at `flag`, which another thread may set. As the plugin's `cancelled`
 *  callback it spares the analysis from waiting for Python's global lock. */
ONUS_BRIDGE_EXPORT int32_t onus_bridge_stopped(void *flag);

#endif
