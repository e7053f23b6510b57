/* Partition refinement by signatures (Blom and Orzan 2003). When a block splits, its largest part
 * keeps its number, so a node changes number at most log n times (Hopcroft 1971), and only the
 * predecessors of those that did are looked at again. Signatures are hashes; the result is checked
 * edge by edge before it is used. */
#include "games/bisimulation.h"

#include "base/hash.h"

#include <stdlib.h>
#include <string.h>

enum {
    FEWEST_NODES = 256, /* On cycles. Fewer are solved sooner than refined. */
    CYCLIC_SHARE = 8,   /* At least one node in so many must be on a large cycle. */
    LARGE_CYCLE = 16,
    WORK_PER_EDGE = 64, /* Nodes with very many edges could make it quadratic. */
    SHORT_ROW = 16,
};

typedef struct block {
    uint32_t first, end; /* In `members`. */
    uint32_t dirty_end;  /* The members up to here have a successor whose block has changed. */
} block;

typedef struct member {
    uint64_t signature;
    uint32_t node;
} member;

typedef struct partition {
    onus_pool *scratch;
    const onus_arena *arena;
    const onus_predecessors *predecessors;
    uint32_t *members, *positions, *blocks_of; /* Per node. */
    ONUS_LIST(block) blocks;
    onus_indices dirty; /* Blocks, in the order in which they are to be split. */
    ONUS_LIST(member) signed_members;
    uint64_t work;
} partition;

static uint64_t bits_of(const double *numbers, uint32_t edge)
{
    uint64_t bits = 0;
    if (numbers != NULL)
        memcpy(&bits, &numbers[edge], sizeof bits);
    return bits;
}

/* All that tells two edges apart, without padding. */
typedef struct label {
    uint64_t target, probability, reward;
} label;

static inline label label_of(const onus_arena *arena, const uint32_t *blocks_of, uint32_t node,
                             uint32_t edge)
{
    const bool step = arena->steps != NULL && onus_bits_has(arena->steps, edge);
    const bool on_path = arena->flags[node] & ONUS_ON_PATH && edge == arena->offsets[node];
    return (label){(uint64_t)blocks_of[arena->successors[edge]] << 2 | step << 1 | on_path,
                   bits_of(arena->owners[node] == ONUS_CHANCE ? arena->probabilities : NULL, edge),
                   bits_of(arena->rewards, edge)};
}

/* The sinks are like no other node. */
static inline uint64_t kind_of(const onus_arena *arena, uint32_t node)
{
    return (uint64_t)arena->owners[node] << 32 | (uint64_t)arena->flags[node] << 16 |
           (uint64_t)arena->priorities[node] << 8 | (node < ONUS_FIRST_OPEN_NODE ? node + 1 : 0);
}

static uint64_t signature_of(partition *partition, uint32_t node)
{
    const onus_arena *arena = partition->arena;
    uint64_t sum = onus_mix(kind_of(arena, node));
    for (uint32_t edge = arena->offsets[node]; edge < arena->offsets[node + 1]; edge++) {
        const label label = label_of(arena, partition->blocks_of, node, edge);
        sum += onus_mix(label.target + 1 + label.probability * UINT64_C(0x9e3779b97f4a7c15) +
                        (label.probability >> 32) + onus_mix(label.reward));
    }
    partition->work += arena->offsets[node + 1] - arena->offsets[node];
    return sum;
}

static bool mark_dirty(partition *partition, uint32_t node)
{
    const uint32_t number = partition->blocks_of[node];
    block *block = &partition->blocks.items[number];
    const uint32_t position = partition->positions[node];
    if (position < block->dirty_end || block->end - block->first == 1)
        return true;
    const uint32_t other = partition->members[block->dirty_end];
    partition->members[position] = other;
    partition->positions[other] = position;
    partition->members[block->dirty_end] = node;
    partition->positions[node] = block->dirty_end;
    return block->dirty_end++ > block->first ||
           ONUS_PUSH(partition->scratch, &partition->dirty, number);
}

/* Brings equal signatures together, by three-way quicksort. As they are random, so are the pivots,
 * and the depth of the recursion is logarithmic. */
static void group(member *members, size_t count)
{
    while (count > 1) {
        const uint64_t pivot = members[count / 2].signature;
        size_t below = 0;
        size_t above = count;
        for (size_t at = 0; at < above;) {
            const member member = members[at];
            if (member.signature == pivot) {
                at++;
                continue;
            }
            const bool lower = member.signature < pivot;
            const size_t place = lower ? below++ : --above;
            members[at] = members[place];
            members[place] = member;
            at += lower;
        }
        group(members, below);
        members += above;
        count -= above;
    }
}

static bool add_block(partition *partition, uint32_t first, uint32_t end)
{
    for (uint32_t at = first; at < end; at++)
        partition->blocks_of[partition->members[at]] = (uint32_t)partition->blocks.count;
    return ONUS_PUSH(partition->scratch, &partition->blocks, (block){first, end, first});
}

/* Splits a block by the signatures of its dirty members. The others form one more part. */
static bool split(partition *partition, uint32_t number)
{
    const block old = partition->blocks.items[number];
    const uint32_t count = old.dirty_end - old.first;
    if (!ONUS_RESERVE(partition->scratch, &partition->signed_members, count))
        return false;
    member *members = partition->signed_members.items;
    for (uint32_t at = 0; at < count; at++) {
        const uint32_t node = partition->members[old.first + at];
        members[at] = (member){signature_of(partition, node), node};
        if (!onus_tick(partition->scratch->context, at))
            return false;
    }
    group(members, count);
    onus_range largest = {old.dirty_end, old.end};
    for (uint32_t at = 0, start = old.first; at < count; at++) {
        const uint32_t position = old.first + at;
        partition->members[position] = members[at].node;
        partition->positions[members[at].node] = position;
        if (at + 1 < count && members[at + 1].signature == members[at].signature)
            continue;
        onus_range part = {start, position + 1};
        start = part.end;
        if (part.end - part.first > largest.end - largest.first) {
            const onus_range smaller = largest;
            largest = part;
            part = smaller;
        }
        if (part.end > part.first && !add_block(partition, part.first, part.end))
            return false;
    }
    partition->blocks.items[number] = (block){largest.first, largest.end, largest.first};
    return true;
}

/* Marking shuffles the members of a block, so it goes by a copy. */
static bool mark_predecessors(partition *partition, size_t first_new)
{
    const onus_predecessors *back = partition->predecessors;
    member *moved = partition->signed_members.items;
    size_t count = 0;
    for (size_t number = first_new; number < partition->blocks.count; number++) {
        const block block = partition->blocks.items[number];
        for (uint32_t at = block.first; at < block.end; at++)
            moved[count++].node = partition->members[at];
    }
    for (size_t at = 0; at < count; at++) {
        for (uint32_t edge = back->offsets[moved[at].node];
             edge < back->offsets[moved[at].node + 1]; edge++)
            if (!mark_dirty(partition, back->nodes[edge]))
                return false;
        if (!onus_tick(partition->scratch->context, at))
            return false;
    }
    return true;
}

/* Stops early, with blocks left dirty, once too many nodes have been told apart. */
static bool refine(partition *partition, uint32_t most_blocks)
{
    const uint32_t count = partition->arena->node_count;
    for (uint32_t node = 0; node < count; node++)
        partition->members[node] = partition->positions[node] = node;
    if (!ONUS_PUSH(partition->scratch, &partition->blocks, (block){0, count, count}) ||
        !ONUS_PUSH(partition->scratch, &partition->dirty, 0))
        return false;
    const uint64_t most_work = (uint64_t)WORK_PER_EDGE * onus_edge_count(partition->arena);
    size_t next = 0;
    for (; next < partition->dirty.count && partition->blocks.count <= most_blocks &&
           partition->work <= most_work;
         next++) {
        const size_t first_new = partition->blocks.count;
        if (!split(partition, partition->dirty.items[next]) ||
            !mark_predecessors(partition, first_new) ||
            !onus_tick(partition->scratch->context, next << 6 | 0x3f))
            return false;
    }
    partition->dirty.count -= next;
    return true;
}

static int compare_labels(const void *left, const void *right)
{
    return memcmp(left, right, sizeof(label));
}

/* Whether every node has the very edges of its block's first. */
static bool check(const partition *partition, bool *stable)
{
    const onus_arena *arena = partition->arena;
    ONUS_LIST(label) row = {0};
    *stable = true;
    for (uint32_t node = 0; *stable && node < arena->node_count; node++) {
        const uint32_t leader =
            partition->members[partition->blocks.items[partition->blocks_of[node]].first];
        const uint32_t degree = arena->offsets[node + 1] - arena->offsets[node];
        *stable = kind_of(arena, node) == kind_of(arena, leader) &&
                  degree == arena->offsets[leader + 1] - arena->offsets[leader];
        if (!*stable || node == leader)
            continue;
        if (!ONUS_RESERVE(partition->scratch, &row, 2 * (size_t)degree) ||
            !onus_tick(partition->scratch->context, node))
            return false;
        label *ours = row.items;
        label *theirs = row.items + degree;
        for (uint32_t at = 0; at < degree; at++) {
            ours[at] = label_of(arena, partition->blocks_of, node, arena->offsets[node] + at);
            theirs[at] = label_of(arena, partition->blocks_of, leader, arena->offsets[leader] + at);
        }
        if (degree > SHORT_ROW) {
            qsort(ours, degree, sizeof(label), compare_labels);
            qsort(theirs, degree, sizeof(label), compare_labels);
        }
        for (uint32_t at = 0; *stable && at < degree; at++) {
            uint32_t match = at;
            while (match < degree && compare_labels(&ours[at], &theirs[match]) != 0)
                match++;
            *stable = match < degree;
            theirs[*stable ? match : at] = theirs[at];
        }
    }
    return true;
}

/* Keeps the first node of each block, so the sinks stay in front. `numbers` is per block. */
static bool write_quotient(const partition *partition, uint32_t *numbers, onus_writer *writer)
{
    const onus_arena *old = partition->arena;
    uint32_t *leaders = partition->positions;
    uint32_t count = 0;
    size_t edge_count = 0;
    for (uint32_t node = 0; node < old->node_count; node++) {
        if (numbers[partition->blocks_of[node]] != ONUS_NONE)
            continue;
        numbers[partition->blocks_of[node]] = count;
        leaders[count++] = node;
        edge_count += old->offsets[node + 1] - old->offsets[node];
    }
    if (!onus_writer_init(partition->scratch, writer, old, count, edge_count))
        return false;
    for (uint32_t at = ONUS_FIRST_OPEN_NODE; at < count; at++) {
        const uint32_t node = leaders[at];
        for (uint32_t edge = old->offsets[node]; edge < old->offsets[node + 1]; edge++) {
            onus_edge copy = onus_edge_at(old, edge);
            copy.successor = numbers[partition->blocks_of[copy.successor]];
            onus_write_edge(writer, copy);
        }
        onus_write_node(writer, old->owners[node], old->flags[node], old->priorities[node]);
        if (!onus_tick(partition->scratch->context, at))
            return false;
    }
    writer->arena.initial = numbers[partition->blocks_of[old->initial]];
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
        .predecessors = &game->predecessors,
        .members = ONUS_NEW(&scratch, uint32_t, count),
        .positions = ONUS_NEW(&scratch, uint32_t, count),
        .blocks_of = ONUS_NEW(&scratch, uint32_t, count),
    };
    if (scratch.context->status != ONUS_OK || !refine(&partition, count - count / 4))
        return false;
    bool stable = partition.dirty.count == 0 && partition.blocks.count <= count - count / 4;
    if (stable && !check(&partition, &stable))
        return false;
    if (!stable)
        return true;
    uint32_t *numbers = onus_new_unset(&scratch, partition.blocks.count);
    uint32_t *laid_places = ONUS_NEW(&scratch, uint32_t, partition.blocks.count);
    *places = ONUS_NEW(pool, uint32_t, count);
    onus_writer quotient;
    if (scratch.context->status != ONUS_OK || !write_quotient(&partition, numbers, &quotient) ||
        !onus_lay_out(pool, &quotient.arena, ONUS_NONE, game, laid_places))
        return false;
    for (uint32_t node = 0; node < count; node++)
        (*places)[node] = laid_places[numbers[partition.blocks_of[node]]];
    return onus_find_predecessors(pool, &game->arena, &game->predecessors);
}
