/* fixtures.h: makes files for the readers to read. Everything here aborts if it fails. */
#ifndef ONUS_TESTS_FORMATS_SUPPORT_FIXTURES_H
#define ONUS_TESTS_FORMATS_SUPPORT_FIXTURES_H

#include "frontends/formats/load.h"

typedef struct fixture {
    const char *name;
    const void *bytes;
    size_t size;
} fixture;

typedef enum packing { PLAIN, GZIP, XZ } packing;

fixture text_fixture(const char *name, const char *text);

/** The path of a file in this process's temporary folder. */
const char *fixture_path(onus_pool *pool, const char *name);

/** Writes the file into that folder and returns its path. */
const char *write_fixture(onus_pool *pool, fixture file);

/** Empties that folder. */
void remove_fixtures(void);

/** The file compressed, under another name. */
fixture compressed(onus_pool *pool, const char *name, packing method, fixture file);

/** A tar archive of the members. */
fixture archived(onus_pool *pool, const char *name, packing method, const fixture *members,
                 size_t count);

/** Cuts a fuzzer's input into at most `room` files, each after a line "--NAME". */
size_t split_fixtures(onus_pool *pool, const uint8_t *data, size_t size, fixture *files,
                      size_t room);

/** Loads a model within tight limits, and aborts if it is not well formed, if a failure has no
 *  reason or if memory stays charged. For fuzzers. */
void load_with_checks(const char *path);

/** Declares a pool with a context of its own, for fuzzers. */
#define FUZZ_POOL(name)                                                                            \
    onus_context name##_context;                                                                   \
    onus_context_init(&name##_context);                                                            \
    ONUS_SCRATCH(name, &name##_context)

#endif
