/* part.h: the file in which a shard leaves its share of a result.
 *
 * A part is one line of JSON, so the parts of many shards can follow each other in one file. */
#ifndef ONUS_HOST_CLI_PART_H
#define ONUS_HOST_CLI_PART_H

#include "host/cli/json_input.h"
#include "host/query/shard.h"

typedef struct onus_part {
    const char *file_name;
    uint64_t number, count;            /* K, from 1, and N. */
    uint64_t property, property_count; /* Which, from 0, of how many that the run asks about. */
    onus_report report;        /* Without a result. The plugin's notes are inside `bytes`. */
    ProtobufCBinaryData bytes; /* Result.part. */
} onus_part;

typedef ONUS_LIST(onus_part) onus_parts;

/** Appends the part of one of the reports. */
void onus_write_part(onus_text *text, const onus_reports *reports, size_t property,
                     onus_shard shard, bool stats);

/** Appends the one or more parts of a file. They live in the pool. Takes linear time. */
bool onus_read_parts(onus_pool *pool, const onus_file *file, onus_parts *parts);

/** Fails if the files that `path` names, with K for "{shard}", show that the shard is only a
 *  resubmitted piece of a run with more parts. */
bool onus_check_earlier_parts(onus_context *context, const char *path, onus_shard shard);

#endif
