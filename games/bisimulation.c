/* Partition refinement by signatures (Blom and Orzan 2003), with hashes for blocks. Their rounds
 * carry news one edge further each. But nodes that are alike are equally far from the sinks, so a
 * round may go through these levels in turn and use what it has found in the earlier ones. Then a
 * few rounds do as a rule. The result is checked edge by edge before it is used. */
#include "games/bisimulation.h"

#include "base/hash.h"

#include <stdlib.h>
#include <string.h>

enum {
    /* It is tried if so many nodes, and one in so many of all, are on cycles of such a size. */
    FEWEST_NODES = 256,
    CYCLIC_SHARE = 8,
    LARGE_CYCLE = 16,
    MOST_ROUNDS = 64,
    SHORT_ROW = 16,
};

typedef struct link {
    uint32_t rank;
    uint32_t label; /* Odd if the edge is a player's, and so counts once however often it comes. */
} link;

/* A node's rank is its place in `order`. */
typedef struct partition {
    onus_pool *scratch;
    const onus_arena *arena;
    uint32_t *order, *ranks;
    onus_indices levels; /* The rank at which each starts, and one more. */
    /* The arena by rank, with hashes for labels. */
    uint32_t *offsets;
    link *links;
    uint64_t *hashes, *next_hashes;
    uint32_t *leaders; /* Per rank: the first with the same hash. */
    uint32_t *slots;
    uint32_t block_count;
} partition;

/* All that tells two edges apart, without padding. */
typedef struct label {
    uint64_t target, probability, reward;
} label;

static inline label label_of(const onus_arena *arena, uint32_t node, uint32_t edge, uint64_t block)
{
    const onus_edge whole = onus_edge_at(arena, edge);
    const bool on_path = arena->flags[node] & ONUS_ON_PATH && edge == arena->offsets[node];
    label label = {.target = block << 2 | whole.step << 1 | on_path};
    if (arena->owners[node] == ONUS_CHANCE)
        memcpy(&label.probability, &whole.probability, sizeof label.probability);
    memcpy(&label.reward, &whole.reward, sizeof label.reward);
    return label;
}

/* The sinks are like no other node. */
static inline uint64_t kind_of(const onus_arena *arena, uint32_t node)
{
    return (uint64_t)arena->owners[node] << 32 | (uint64_t)arena->flags[node] << 16 |
           (uint64_t)arena->priorities[node] << 8 | (node < ONUS_FIRST_OPEN_NODE ? node + 1 : 0);
}

/* Searches breadth first, backwards from the sinks. What it misses is one more level. */
static bool rank_nodes(partition *partition, const onus_predecessors *back)
{
    const uint32_t count = partition->arena->node_count;
    uint32_t *order = partition->order;
    uint32_t *ranks = partition->ranks;
    uint32_t found = 0;
    for (; found < ONUS_FIRST_OPEN_NODE; found++)
        order[found] = ranks[found] = found;
    for (uint32_t at = 0, level_end = 0; at < found; at++) {
        if (at == level_end) {
            level_end = found;
            if (!ONUS_PUSH(partition->scratch, &partition->levels, at))
                return false;
        }
        if (at + 16 < found) {
            __builtin_prefetch(&back->offsets[order[at + 16]]);
            __builtin_prefetch(&back->nodes[back->offsets[order[at + 8]]]);
        }
        for (uint32_t edge = back->offsets[order[at]]; edge < back->offsets[order[at] + 1]; edge++)
            if (ranks[back->nodes[edge]] == ONUS_NONE)
                order[ranks[back->nodes[edge]] = found++] = back->nodes[edge];
        if (!onus_tick(partition->scratch->context, at))
            return false;
    }
    if (!ONUS_PUSH(partition->scratch, &partition->levels, found))
        return false;
    for (uint32_t node = 0; node < count; node++)
        if (ranks[node] == ONUS_NONE)
            order[ranks[node] = found++] = node;
    return ONUS_PUSH(partition->scratch, &partition->levels, count);
}

/* Reads the arena in its own order, since scattered writes cost less than scattered reads. */
static bool copy_by_rank(const partition *partition)
{
    const onus_arena *arena = partition->arena;
    const uint32_t *ranks = partition->ranks;
    for (uint32_t node = 0; node < arena->node_count; node++) {
        partition->offsets[ranks[node] + 1] = arena->offsets[node + 1] - arena->offsets[node];
        partition->hashes[ranks[node]] = onus_mix(kind_of(arena, node));
    }
    for (uint32_t rank = 0; rank < arena->node_count; rank++)
        partition->offsets[rank + 1] += partition->offsets[rank];
    for (uint32_t node = 0; node < arena->node_count; node++) {
        link *copy = &partition->links[partition->offsets[ranks[node]]];
        for (uint32_t edge = arena->offsets[node]; edge < arena->offsets[node + 1]; edge++) {
            const label label = label_of(arena, node, edge, 1);
            const uint64_t hash =
                onus_mix(onus_mix(label.target + label.probability) + label.reward);
            *copy++ = (link){ranks[arena->successors[edge]],
                             (uint32_t)hash << 2 | 2 | (arena->owners[node] != ONUS_CHANCE)};
        }
        if (!onus_tick(partition->scratch->context, node))
            return false;
    }
    return true;
}

/* `done` are the ranks that this round has been through. */
static bool refine_level(partition *partition, onus_range level, onus_range done)
{
    uint64_t *const hashes[2] = {partition->hashes, partition->next_hashes};
    size_t mask = 1;
    while (mask < 3 * (size_t)(level.end - level.first) / 2)
        mask = 2 * mask + 1;
    memset(partition->slots, 0xff, (mask + 1) * sizeof *partition->slots);
    for (uint32_t rank = level.first; rank < level.end; rank++) {
        uint64_t sum = hashes[0][rank];
        uint64_t terms[SHORT_ROW];
        uint32_t count = 0;
        for (uint32_t at = partition->offsets[rank]; at < partition->offsets[rank + 1]; at++) {
            const link link = partition->links[at];
            const uint64_t term =
                hashes[link.rank - done.first < done.end - done.first][link.rank] * link.label;
            uint32_t repeated = 0;
            for (uint32_t earlier = 0; earlier < count; earlier++)
                repeated |= terms[earlier] == term;
            sum += repeated & link.label ? 0 : term;
            if (count < SHORT_ROW)
                terms[count++] = term;
        }
        hashes[1][rank] = onus_mix(sum);
    }
    for (uint32_t rank = level.first; rank < level.end; rank++) {
        size_t slot = hashes[1][rank] & mask;
        while (partition->slots[slot] != ONUS_NONE &&
               hashes[1][partition->slots[slot]] != hashes[1][rank])
            slot = (slot + 1) & mask;
        if (partition->slots[slot] == ONUS_NONE) {
            partition->slots[slot] = rank;
            partition->block_count++;
        }
        partition->leaders[rank] = partition->slots[slot];
        if (!onus_tick(partition->scratch->context, rank))
            return false;
    }
    return true;
}

/* Goes up and down until no block splits. It gives up if less than a quarter would be saved. */
static bool refine(partition *partition, bool *stable)
{
    const uint32_t count = partition->arena->node_count;
    const uint32_t *starts = partition->levels.items;
    const size_t level_count = partition->levels.count - 1;
    *stable = false;
    for (uint32_t round = 0; !*stable && round < MOST_ROUNDS; round++) {
        const uint32_t before = partition->block_count;
        partition->block_count = 0;
        for (size_t step = 0; step < level_count; step++) {
            const size_t at = round % 2 == 0 ? step : level_count - 1 - step;
            const onus_range level = {starts[at], starts[at + 1]};
            const onus_range done =
                round % 2 == 0 ? (onus_range){0, level.first} : (onus_range){level.end, count};
            if (!refine_level(partition, level, done))
                return false;
        }
        uint64_t *old = partition->hashes;
        partition->hashes = partition->next_hashes;
        partition->next_hashes = old;
        if (partition->block_count > count - count / 4)
            break;
        *stable = partition->block_count == before;
    }
    return true;
}

/* Sets each node's entry in `ranks` to its block, and each block's in `order` to its first node. */
static bool find_blocks(partition *partition, const onus_predecessors *predecessors, bool *stable)
{
    ONUS_SCRATCH(scratch, partition->scratch->context);
    const size_t count = partition->arena->node_count;
    if (!rank_nodes(partition, predecessors))
        return false;
    partition->offsets = ONUS_NEW(&scratch, uint32_t, count + 1);
    partition->links = ONUS_NEW(&scratch, link, onus_edge_count(partition->arena));
    partition->hashes = ONUS_NEW(&scratch, uint64_t, count);
    partition->next_hashes = ONUS_NEW(&scratch, uint64_t, count);
    partition->slots = ONUS_NEW(&scratch, uint32_t, 3 * count + 2);
    uint32_t *blocks = partition->leaders = ONUS_NEW(&scratch, uint32_t, count);
    if (scratch.context->status != ONUS_OK || !copy_by_rank(partition) ||
        !refine(partition, stable))
        return false;
    for (uint32_t rank = 0, block = 0; *stable && rank < count; rank++) {
        const bool leads = blocks[rank] == rank;
        if (leads)
            partition->order[block] = partition->order[rank];
        blocks[rank] = leads ? block++ : blocks[blocks[rank]];
    }
    for (uint32_t node = 0; *stable && node < count; node++)
        partition->ranks[node] = blocks[partition->ranks[node]];
    return true;
}

/* Whether the node being written has that edge lately, its first aside, which may be the path's. */
static bool is_repeated(const onus_writer *writer, onus_edge edge)
{
    const uint32_t first = writer->arena.offsets[writer->arena.node_count];
    for (uint32_t at = writer->edge_count - 1; at > first && writer->edge_count - at <= SHORT_ROW;
         at--) {
        const onus_edge other = onus_edge_at(&writer->arena, at);
        if (other.successor == edge.successor && other.step == edge.step &&
            other.reward == edge.reward)
            return true;
    }
    return false;
}

static bool write_quotient(const partition *partition, onus_writer *writer)
{
    const onus_arena *old = partition->arena;
    size_t edge_count = 0;
    for (uint32_t block = 0; block < partition->block_count; block++)
        edge_count +=
            old->offsets[partition->order[block] + 1] - old->offsets[partition->order[block]];
    if (!onus_writer_init(partition->scratch, writer, old, partition->block_count, edge_count))
        return false;
    for (uint32_t block = ONUS_FIRST_OPEN_NODE; block < partition->block_count; block++) {
        const uint32_t node = partition->order[block];
        for (uint32_t edge = old->offsets[node]; edge < old->offsets[node + 1]; edge++) {
            onus_edge copy = onus_edge_at(old, edge);
            copy.successor = partition->ranks[copy.successor];
            if (old->owners[node] == ONUS_CHANCE || !is_repeated(writer, copy))
                onus_write_edge(writer, copy);
        }
        onus_write_node(writer, old->owners[node], old->flags[node], old->priorities[node]);
        if (!onus_tick(partition->scratch->context, block))
            return false;
    }
    writer->arena.initial = partition->ranks[old->initial];
    return true;
}

static inline int compare_labels(const void *left, const void *right)
{
    const label *first = left;
    const label *second = right;
    if (first->target != second->target)
        return first->target < second->target ? -1 : 1;
    return memcmp(first, second, sizeof(label));
}

/* Sorts a node's labels, and returns how many differ; under chance, how many there are. */
static uint32_t sort_labels(label *labels, uint32_t count, bool drawn)
{
    if (count > SHORT_ROW)
        qsort(labels, count, sizeof(label), compare_labels);
    uint32_t kept = 0;
    for (uint32_t next = 0; next < count; next++) {
        const label label = labels[next];
        uint32_t at = kept;
        while (at > 0 && compare_labels(&labels[at - 1], &label) > 0)
            at--;
        if (!drawn && at > 0 && compare_labels(&labels[at - 1], &label) == 0)
            continue;
        for (uint32_t place = kept++; place > at; place--)
            labels[place] = labels[place - 1];
        labels[at] = label;
    }
    return kept;
}

/* `blocks` is per node, or NULL for the nodes themselves. */
static uint32_t read_labels(const onus_arena *arena, uint32_t node, const uint32_t *blocks,
                            label *labels)
{
    uint32_t count = 0;
    for (uint32_t edge = arena->offsets[node]; edge < arena->offsets[node + 1]; edge++) {
        const uint32_t next = arena->successors[edge];
        labels[count++] = label_of(arena, node, edge, blocks != NULL ? blocks[next] : next);
    }
    return sort_labels(labels, count, arena->owners[node] == ONUS_CHANCE);
}

/* Whether every node has the very edges of its block. */
static bool check(const partition *partition, const onus_arena *quotient, bool *stable)
{
    const onus_arena *arena = partition->arena;
    ONUS_LIST(label) row = {0};
    for (uint32_t node = ONUS_FIRST_OPEN_NODE; *stable && node < arena->node_count; node++) {
        const uint32_t block = partition->ranks[node];
        const uint32_t degree = arena->offsets[node + 1] - arena->offsets[node];
        const size_t room =
            (size_t)degree + quotient->offsets[block + 1] - quotient->offsets[block];
        if (!ONUS_RESERVE(partition->scratch, &row, room) ||
            !onus_tick(partition->scratch->context, node))
            return false;
        const uint32_t count = read_labels(arena, node, partition->ranks, row.items);
        *stable = kind_of(arena, node) == kind_of(quotient, block) &&
                  count == read_labels(quotient, block, NULL, row.items + count) &&
                  memcmp(row.items, row.items + count, count * sizeof(label)) == 0;
    }
    return true;
}

static bool may_pay(const onus_reduced *game)
{
    uint32_t cyclic = 0;
    for (uint32_t at = 0; at < game->cycle_count; at++)
        if (game->cycles[at].end - game->cycles[at].first >= LARGE_CYCLE)
            cyclic += game->cycles[at].end - game->cycles[at].first;
    return cyclic >= FEWEST_NODES && cyclic >= game->arena.node_count / CYCLIC_SHARE;
}

bool onus_take_quotient(onus_pool *pool, onus_reduced *game, uint32_t **places)
{
    if (!may_pay(game))
        return true;
    ONUS_SCRATCH(scratch, pool->context);
    const uint32_t count = game->arena.node_count;
    partition partition = {
        .scratch = &scratch,
        .arena = &game->arena,
        .order = ONUS_NEW(&scratch, uint32_t, count),
        .ranks = onus_new_unset(&scratch, count),
    };
    bool stable = false;
    onus_writer quotient;
    if (scratch.context->status != ONUS_OK ||
        !find_blocks(&partition, &game->predecessors, &stable))
        return false;
    if (stable &&
        !(write_quotient(&partition, &quotient) && check(&partition, &quotient.arena, &stable)))
        return false;
    if (!stable)
        return true;
    *places = ONUS_NEW(pool, uint32_t, count);
    if (*places == NULL || !onus_lay_out(pool, &quotient.arena, ONUS_NONE, game, partition.order))
        return false;
    for (uint32_t node = 0; node < count; node++)
        (*places)[node] = partition.order[partition.ranks[node]];
    return onus_find_predecessors(pool, &game->arena, &game->predecessors);
}
