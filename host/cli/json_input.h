/* json_input.h: reads the JSON files that users store: suites, baselines and parts.
 *
 * Faults are ONUS_INVALID, with a message that starts with the file's name. */
#ifndef ONUS_HOST_CLI_JSON_INPUT_H
#define ONUS_HOST_CLI_JSON_INPUT_H

#include "frontends/formats/files.h"
#include "host/report/report.h"

#include <jansson.h>

/** The one version so far of all three formats. */
enum { ONUS_STORED_SCHEMA = 1 };

typedef struct onus_document {
    onus_pool *pool;
    const char *name; /* Of the file. */
    const char *kind; /* "suite" */
    json_t *root;
    size_t charged;
} onus_document;

void onus_close_document(onus_document *document);

/** Declares a document that closes itself when its scope ends. */
#define ONUS_DOCUMENT(name) __attribute__((cleanup(onus_close_document))) onus_document name = {0}

/** Parses an object and checks its "schema". With `offset`, it parses the one that starts there,
 *  allows more to follow, and moves on to that. Takes linear time. */
bool onus_open_document(onus_pool *pool, const onus_file *file, const char *kind, size_t *offset,
                        onus_document *document);

/** The member of that type, where JSON_REAL stands for any number; or NULL and a failure. */
json_t *onus_member(const onus_document *document, const json_t *object, const char *key,
                    json_type type);

/** A copy, in the pool, of a member that is a string; or NULL and a failure. */
char *onus_string_member(const onus_document *document, const json_t *object, const char *key);

/** Appends copies of the strings in a member that is an array of them, if it is there. */
bool onus_strings_member(const onus_document *document, const json_t *object, const char *key,
                         onus_strings *strings);

/** Reads what onus_write_query_words() wrote. */
bool onus_read_query_words(const onus_document *document, onus_query_words *question);

#endif
