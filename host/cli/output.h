/* output.h: writes files so that nothing is lost.
 *
 * A regular file is replaced atomically, keeping its permissions and any links that lead to it.
 * Devices, FIFOs and the program's own standard streams are written as they are; "-" is standard
 * output. Failures are ONUS_INVALID or ONUS_CANCELLED, and leave an old file as it was. */
#ifndef ONUS_HOST_CLI_OUTPUT_H
#define ONUS_HOST_CLI_OUTPUT_H

#include "host/query/settings.h"

bool onus_write_file(onus_context *context, const char *path, const void *bytes, size_t size);

/** Likewise for a text, unless that has failed. */
bool onus_write_text(onus_text *text, const char *path);

bool onus_is_standard_output(const char *path);

/** Whether writing would make or replace a regular file. */
bool onus_is_replaced(const char *path);

/** The path of --output, or "-". */
const char *onus_output_path(const onus_host_settings *settings);

/** Whether to print the result. A diagram or a report on standard output is meant for a pipe,
 *  which a table that nobody asked for would spoil. */
bool onus_result_is_wanted(const onus_host_settings *settings);

/** How much of a path names its folder, with the last slash. */
int onus_folder_length(const char *path);

/** Makes a folder and those above it, unless they are there. */
bool onus_make_folder(onus_context *context, const char *path);

/** Appends the files that a run with these settings may read. */
bool onus_list_inputs(onus_pool *pool, const onus_host_settings *settings, onus_strings *inputs);

/** Fails if writing to `path` is bound to fail, or would replace one of `inputs`. */
bool onus_check_output(onus_context *context, const char *path, const onus_strings *inputs);

/** Likewise for every output of the settings, which must also differ from each other. */
bool onus_check_outputs(onus_context *context, const onus_host_settings *settings);

#endif
