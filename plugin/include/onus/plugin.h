/* plugin.h: the public interface of libonus.so, for C and C++ hosts.
 *
 *     void *library = dlopen("libonus.so.1", RTLD_NOW | RTLD_LOCAL);
 *     const onus_plugin *onus = dlsym(library, ONUS_ENTRY_SYMBOL);
 *
 * Requests and responses are the messages of onus.proto, packed. The plugin never prints, exits,
 * reads files or keeps state between calls. Any number of threads may call it at once, and it
 * may be unloaded whenever no call is running and every response is released. */
#ifndef ONUS_PLUGIN_H
#define ONUS_PLUGIN_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define ONUS_ABI_MAJOR 1
#define ONUS_ABI_MINOR 1

/** The one exported symbol: a `const onus_plugin`, with the ELF version ONUS_1. */
#define ONUS_ENTRY_SYMBOL "onus_entry"

typedef struct onus_bytes {
    uint8_t *data;
    size_t size;
} onus_bytes;

/** Both functions are optional. They run only on the thread that called run(), and only during
 *  that call. They must not throw or jump out. */
typedef struct onus_callbacks {
    void *user; /* Passed back as it is. */
    /** Reports the share of `phase` that is done, from 0 to 1, or -1 if that is unknown.
     *  `phase` is valid during the callback. */
    void (*progress)(void *user, const char *phase, double fraction);
    /** Asked about every 10 ms. Any answer but 0 ends the call with STATUS_CANCELLED. */
    int32_t (*cancelled)(void *user);
} onus_callbacks;

/** A packed Request that its host wants back early. */
typedef struct onus_loan {
    const uint8_t *request;
    size_t size;
    void *lender; /* Passed back as it is. */
    /** Optional. Called at most once, on the calling thread, when the request has been decoded.
     *  The plugin does not read it again, so it may be freed. */
    void (*give_back)(void *lender);
} onus_loan;

typedef struct onus_plugin {
    uint32_t abi_major;  /* A host refuses a major that it does not know. */
    uint32_t abi_minor;  /* Rises when a member or a field is added; check it before using one. */
    const char *version; /* Of the release, such as "1.0.0". */
    /** Answers a packed Request, which is only borrowed. `callbacks` may be NULL.
     *  Returns the Response's Status, 0 for success, and fills `*response` with the packed
     *  Response, also on failure. Only if even that cannot be allocated is `*response` empty. */
    int32_t (*run)(const uint8_t *request, size_t size, const onus_callbacks *callbacks,
                   onus_bytes *response);
    /** Releases a response from run(), empty or not, and leaves it empty. */
    void (*release)(onus_bytes *response);
    /** Since minor 1. As run(), but spares the memory of the packed request during the analysis. */
    int32_t (*run_on_loan)(const onus_loan *loan, const onus_callbacks *callbacks,
                           onus_bytes *response);
} onus_plugin;

/** For hosts that link the library instead of loading it. */
__attribute__((visibility("default"))) extern const onus_plugin onus_entry;

#ifdef __cplusplus
}
#endif

#endif
