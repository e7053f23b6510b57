/* memo.h: which of some conditions hold in a packed state, remembered by the bits that they read.
 *
 * An automaton's guards mostly read a small part of the state, and see the same values there again
 * and again (LTSmin's transition caching: Blom, van de Pol and Weber, CAV 2010). A hit takes
 * constant time, and a miss asks a term_index. The memo has a fixed size, and gives up on
 * conditions that it keeps missing, such as those on a counter. */
#ifndef ONUS_FRONTENDS_NETWORK_MEMO_H
#define ONUS_FRONTENDS_NETWORK_MEMO_H

#include "frontends/network/states.h"
#include "frontends/terms/index.h"

enum { NETWORK_MEMO_BITS = 12, NETWORK_MEMO_PATIENCE = 1 << 14 };

typedef struct network_conditions {
    term_index *index;
    const uint64_t *flags; /* Per condition; may be NULL. */
    /* The bits that they read. Conditions that read more than two words are not remembered. */
    uint32_t words[2];
    uint64_t masks[2];
    uint32_t number;   /* From 1. */
    uint32_t patience; /* How many more misses in a row it may have; 0 if it is not remembered. */
} network_conditions;

typedef struct network_found {
    const uint32_t *items; /* Ascending. */
    uint32_t count;
    uint32_t conditions; /* Their number. */
    uint64_t flags;      /* The union of theirs. */
} network_found;

typedef struct network_memo {
    onus_pool *pool;
    const network_field *fields;
    term_indexer *indexer;
    uint32_t last_number;
    size_t condition_count;
    onus_indices items; /* Never moves while a state is expanded. */
    struct network_entry {
        uint64_t key[2];
        network_found found;
    } * entries;
} network_memo;

/** Borrows the machine, which must hold the values of each state that is asked about. */
bool network_memo_open(onus_pool *pool, const network_field *fields, size_t variable_count,
                       term_machine *machine, network_memo *memo);

/** Prepares the borrowed conditions from `first` up to `end`, without flags. */
bool network_memo_add(network_memo *memo, const onus_term *const *terms, uint32_t first,
                      uint32_t end, network_conditions *conditions);

/** For the next two. */
void network_memo_forget(network_memo *memo);
void network_memo_keep(network_memo *memo, network_found *found);

/** Makes room for asking about all conditions once. What was found before becomes invalid. */
static inline void network_memo_prepare(network_memo *memo)
{
    if (memo->items.capacity - memo->items.count <= memo->condition_count)
        network_memo_forget(memo);
}

static inline bool network_look_up(const network_conditions *conditions, network_found *found)
{
    term_matches matches;
    if (!term_index_find(conditions->index, &matches))
        return false;
    uint64_t flags = 0;
    for (uint32_t at = 0; conditions->flags != NULL && at < matches.count; at++)
        flags |= conditions->flags[matches.items[at]];
    *found = (network_found){matches.items, matches.count, conditions->number, flags};
    return true;
}

/** Fails as term_index_find() does. */
static inline bool network_find(network_memo *memo, network_conditions *conditions,
                                const uint64_t *state, network_found *found)
{
    if (conditions->patience == 0)
        return network_look_up(conditions, found);
    const uint64_t one = state[conditions->words[0]] & conditions->masks[0];
    const uint64_t other = state[conditions->words[1]] & conditions->masks[1];
    const uint64_t mixed =
        onus_mix(one + (other + conditions->number) * UINT64_C(0x9e3779b97f4a7c15));
    struct network_entry *entry = &memo->entries[mixed >> (64 - NETWORK_MEMO_BITS)];
    if (entry->found.conditions == conditions->number && entry->key[0] == one &&
        entry->key[1] == other) {
        conditions->patience = NETWORK_MEMO_PATIENCE;
        *found = entry->found;
        return true;
    }
    conditions->patience--;
    if (!network_look_up(conditions, found))
        return false;
    network_memo_keep(memo, found);
    *entry = (struct network_entry){{one, other}, *found};
    return true;
}

#endif
