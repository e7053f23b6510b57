/* values.h: what engines are asked and what they answer. */
#ifndef ONUS_SHAPLEY_VALUES_H
#define ONUS_SHAPLEY_VALUES_H

#include "games/coalition.h"

/* These enums have the same numbers as their namesakes in onus.proto. */
typedef enum onus_index { ONUS_SHAPLEY, ONUS_BANZHAF } onus_index;
typedef enum onus_engine { ONUS_AUTO, ONUS_ENUMERATE, ONUS_SYMBOLIC, ONUS_SAMPLE } onus_engine;
typedef enum onus_accuracy { ONUS_EXACT, ONUS_BRACKETED, ONUS_ESTIMATED } onus_accuracy;
typedef enum onus_answer { ONUS_YES = 1, ONUS_NO, ONUS_UNKNOWN } onus_answer;

/** All of an estimate's intervals hold at once with this probability. */
#define ONUS_CONFIDENCE 0.99

#define ONUS_MAX_SAMPLES (UINT64_C(1) << 62)

typedef struct onus_settings {
    onus_engine engine;
    onus_index index;
    uint64_t samples; /* 0 if not given. */
    double epsilon;   /* 0 if not given. */
    uint64_t seed;
    uint32_t shard_index; /* From 0. */
    uint32_t shard_count; /* 1 for the whole. */
} onus_settings;

/** Each actor's value. The arrays live in a pool. */
typedef struct onus_values {
    onus_engine engine;
    onus_accuracy accuracy;
    uint32_t actor_count;
    char **exact; /* "2/3" or "0"; NULL unless ONUS_EXACT. */
    double *value, *low, *high;
    uint64_t samples;
    bool tied;      /* Some coalition's number was taken to equal the payoff's bound. */
    bool cut_short; /* The time limit ended the engine's work, and these are the values reached. */
} onus_values;

/** A coalition whose value is certainly better with an actor than without. */
typedef struct onus_witness {
    uint32_t size;           /* 0 if none is known. */
    bool cleared;            /* It is proved that there is none. */
    const uint32_t *members; /* With the actor. No other can leave without the proof failing. */
    onus_bracket without_actor, with_actor; /* The two values, unless the game is yes-or-no. */
} onus_witness;

/** Allocates `value`, `low` and `high`, all 0. */
static inline bool onus_values_allocate(onus_pool *pool, onus_values *values, uint32_t actor_count)
{
    values->actor_count = actor_count;
    values->value = ONUS_NEW(pool, double, actor_count);
    values->low = ONUS_NEW(pool, double, actor_count);
    values->high = ONUS_NEW(pool, double, actor_count);
    return values->value != NULL && values->low != NULL && values->high != NULL;
}

static inline bool onus_is_answered(const onus_witness *witness)
{
    return witness->size > 0 || witness->cleared;
}

/** Stored in parts: the numbers, and the layouts that go with them, never change. */
typedef enum onus_tally_kind {
    ONUS_TALLY_WINNERS, /* Winning coalitions by member and size. */
    ONUS_TALLY_DRAWS,   /* Sampled: how often each actor was pivotal, or agreed with v. */
    ONUS_TALLY_SUMS,    /* As the first, with sums of utilities. */
    ONUS_TALLY_HITS,    /* As the second, at random levels of utility. */
} onus_tally_kind;

/** What an enumeration or a sample has counted. The tallies of all shards add up, `samples` and
 * `counts` entry by entry, to exactly that of the whole. */
typedef struct onus_tally {
    onus_tally_kind kind;
    onus_index index;
    uint32_t actor_count;
    uint64_t samples;
    size_t length;
    uint64_t *counts;
} onus_tally;

#endif
