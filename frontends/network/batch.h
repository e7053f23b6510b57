/* batch.h: some consecutive states and their choices, before the targets have numbers. */
#ifndef ONUS_FRONTENDS_NETWORK_BATCH_H
#define ONUS_FRONTENDS_NETWORK_BATCH_H

#include "frontends/network/states.h"

/** A branch is a run of words: these two, its packed target, and if branches earn rewards then
 *  one for each wanted structure. */
enum { NETWORK_HASH, NETWORK_WEIGHT, NETWORK_TARGET };

typedef ONUS_LIST(uint64_t) network_words;

static inline double network_real(uint64_t word)
{
    double real;
    memcpy(&real, &word, sizeof real);
    return real;
}

static inline uint64_t network_word(double real)
{
    uint64_t word;
    memcpy(&word, &real, sizeof word);
    return word;
}

typedef struct network_choice {
    /* Below the number of edges, an edge that moves alone under its own action. Otherwise that
     * many more than the number of a key in `origins`. */
    uint32_t origin;
    uint32_t branch_count;
} network_choice;

typedef struct network_mark {
    uint32_t label, state; /* After the network's labels come "init" and "deadlock". */
} network_mark;

typedef struct network_batch {
    onus_pool pool;
    uint32_t first_state, state_count;
    network_words sources; /* Those of them that have yet to be expanded, packed. */

    onus_indices choice_ends; /* Per state that has been expanded. */
    onus_indices players;     /* Likewise, in a game. */
    ONUS_LIST(network_choice) choices;
    network_words branches;
    size_t numbered_words; /* Of the branches whose targets the graph has. */
    ONUS_LIST(network_mark) marks;
    ONUS_LIST(double) state_rewards, choice_rewards; /* For each, one per wanted structure. */

    /* These outlast the states. A key is an action, or ONUS_NONE, followed by edges. */
    onus_table origins;
    onus_indices model_origins; /* Per key. */

    /* The fault of the next state, if `message` is set. It is reported once the states before it
     * have had their turn, so that users see the same one whatever the threads do. */
    onus_status status;
    source_place place;
    const char *message;
} network_batch;

/** Leaves the batch without states. */
static inline void network_batch_restart(network_batch *batch, uint32_t first_state)
{
    batch->first_state = first_state;
    batch->state_count = 0;
    batch->choice_ends.count = batch->players.count = batch->choices.count = 0;
    batch->branches.count = batch->numbered_words = batch->marks.count = 0;
    batch->state_rewards.count = batch->choice_rewards.count = 0;
}

/** Notes a fault in the batch and yields false. */
#define NETWORK_FAULT(batch, failure, where, ...)                                                  \
    ((batch)->status = (failure), (batch)->place = (where),                                        \
     (batch)->message = onus_format(&(batch)->pool, __VA_ARGS__), false)

#endif
