/* json_writer.h: writes JSON in the order of the calls, laid out so that it diffs well.
 *
 * Jansson cannot print a double in its shortest form, or keep a record on one line. `key` is
 * NULL inside an array and for the outermost value. Failures are those of the text. */
#ifndef ONUS_HOST_REPORT_JSON_WRITER_H
#define ONUS_HOST_REPORT_JSON_WRITER_H

#include "base/text.h"

/** Start with `{.text = &text}`. */
typedef struct onus_json {
    onus_text *text;
    int depth;
    int inline_depth; /* How many of the open containers are on one line. */
    bool has_member;  /* Whether the innermost one needs a comma before the next. */
} onus_json;

/** Opens a container with '{' or '['. Its members get a line each. */
void onus_json_open(onus_json *json, const char *key, char bracket);

/** Likewise, but all that it holds stays on one line. */
void onus_json_open_inline(onus_json *json, const char *key, char bracket);

/** Closes one with '}' or ']'. A line end follows the outermost. */
void onus_json_close(onus_json *json, char bracket);

void onus_json_string(onus_json *json, const char *key, const char *value);
void onus_json_number(onus_json *json, const char *key, double value);
void onus_json_count(onus_json *json, const char *key, uint64_t value);
void onus_json_literal(onus_json *json, const char *key, const char *literal); /* "true" */
void onus_json_strings(onus_json *json, const char *key, char *const *values, size_t count);

/** Writes a string unless it is NULL or empty. */
void onus_json_optional(onus_json *json, const char *key, const char *value);

#endif
