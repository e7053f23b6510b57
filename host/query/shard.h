/* shard.h: which part of a run this process computes. Faults are ONUS_INVALID. */
#ifndef ONUS_HOST_QUERY_SHARD_H
#define ONUS_HOST_QUERY_SHARD_H

#include "base/pool.h"

enum { ONUS_MAX_SHARDS = 1000000 };

/** As in Query: `index` counts from 0, and a count of 0 means the whole run. */
typedef struct onus_shard {
    uint32_t index, count;
    bool guessed; /* From a Slurm array, which may be just the first tasks of an earlier one. */
} onus_shard;

/** Reads "K/N" with K from 1, or for "auto" and "auto/N" the environment of mpirun or Slurm. */
bool onus_read_shard(onus_context *context, const char *text, onus_shard *shard);

/** A copy of the path with K in place of each "{shard}", or NULL. */
char *onus_shard_path(onus_pool *pool, const char *path, onus_shard shard);

#endif
