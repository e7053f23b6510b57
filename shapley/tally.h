/* tally.h: what the engines that count share: the scale of a tally, and threads to count on. */
#ifndef ONUS_SHAPLEY_TALLY_H
#define ONUS_SHAPLEY_TALLY_H

#include "shapley/values.h"

/** Fails with ONUS_INVALID, for a merged tally that no game can have. */
static inline bool onus_reject_tally(onus_context *context)
{
    return ONUS_REJECT(context, "parts", "parts: their counts contradict each other");
}

/** Tallies of utilities hold them as whole multiples of a unit, of which so many make their scale:
 *  the least power of 2 that no utility exceeds in magnitude. */
#define ONUS_FIXED_ONE (UINT64_C(1) << 62)

/** What such a tally ends with. Those of version 1 lack it, and have the scale 1. */
typedef struct onus_trailer {
    int exponent; /* Of the scale. */
    bool yes_or_no, tied;
} onus_trailer;

enum { ONUS_TRAILER_LENGTH = 3 };

int onus_scale_exponent(const onus_coalition_game *game);

/** Fills in the end of a shard's counts. `ties` is the last of them. */
void onus_write_trailer(const onus_coalition_game *game, const onus_settings *settings,
                        onus_tally *tally);

/** False unless the tally has `length` counts before a possible trailer. */
bool onus_read_trailer(const onus_tally *tally, size_t length, onus_trailer *trailer);

/** Each worker of a job starts with this. */
typedef struct onus_counter {
    uint64_t samples;
    uint64_t *counts;
} onus_counter;

typedef struct onus_job {
    const char *phase;
    const void *data;
    uint64_t task_count;  /* Of all shards. */
    bool endless;         /* Only the deadline will end it. */
    size_t worker_size;   /* Of the struct: a multiple of 64. */
    size_t worker_memory; /* About what `prepare` takes. */
    bool (*prepare)(onus_pool *pool, const void *data, void *worker);
    bool (*run)(const void *data, void *worker, uint64_t task);
    /* Optional: counts a task for which there was no time. It must not poll. */
    void (*skip)(const void *data, void *worker, uint64_t task);
} onus_job;

/** A prepared worker with `length` counts of 0, in the pool; or NULL. */
void *onus_new_worker(onus_pool *pool, const onus_job *job, size_t length);

/** Runs a shard's tasks on all threads, and sets the `samples` and `counts` of a tally that has its
 *  length. It does so too if the deadline passes once they have begun; on any other failure
 *  `counts` is NULL. */
bool onus_run_job(onus_pool *pool, const onus_job *job, const onus_settings *settings,
                  onus_tally *tally);

#endif
