#include "frontends/terms/index.h"

#include <string.h>

enum {
    MOST_CHILDREN = 32,
    VISITS_PER_CHILD = 2, /* Before a leaf is split. */
    /* A tree's room is counted in candidates. */
    ROOM_OF_A_NODE = 32,
    LEAST_ROOM = 1 << 16,
    ROOM_PER_OPERATOR = 256,
    MOST_ROOM = 1 << 27,
};

/* Marks a candidate that has to be evaluated. */
#define OPEN (UINT32_C(1) << 31)

/* One child for each of `values`. The first and last also take the values beyond. */
typedef struct split {
    uint32_t variable; /* ONUS_NONE if no split would help. */
    term_range values;
} split;

typedef struct node {
    split split;       /* A leaf's is planned. */
    uint32_t children; /* The first of them; 0 in a leaf. */
    uint32_t parent;
    uint32_t *candidates;
    uint32_t candidate_count;
    uint16_t visits;
    bool settled; /* No candidate is open. */
} node;

/* The cuts that a leaf's open conditions propose for one variable. */
typedef struct tally {
    size_t votes;
    term_range cuts;
} tally;

struct term_indexer {
    onus_pool *pool;
    term_machine *machine;
    const term_range *whole;
    term_range *ranges; /* Equal to `whole` except during a split. */
    tally *tallies;
    onus_indices proposed; /* The variables with votes. */
    ONUS_LIST(term_cut) cuts;
};

struct term_index {
    term_indexer *indexer;
    const onus_term *const *conditions;
    ONUS_LIST(node) nodes;
    uint32_t *buffer; /* With room for every condition. */
    int64_t room;
};

term_indexer *term_indexer_new(onus_pool *pool, term_machine *machine, const term_range *ranges,
                               size_t variable_count)
{
    term_indexer *indexer = ONUS_NEW(pool, term_indexer, 1);
    term_range *copies = ONUS_NEW(pool, term_range, 2 * variable_count);
    tally *tallies = ONUS_NEW(pool, tally, variable_count);
    if (indexer == NULL || copies == NULL || tallies == NULL)
        return NULL;
    for (size_t at = 0; at < variable_count; at++)
        copies[at] = copies[variable_count + at] = ranges[at];
    *indexer = (term_indexer){pool, machine, copies, copies + variable_count, .tallies = tallies};
    return ONUS_RESERVE(pool, &indexer->proposed, variable_count + 1) ? indexer : NULL;
}

static void count_votes(term_indexer *indexer, const term_box *box)
{
    for (size_t at = 0; at < box->cut_count; at++) {
        const term_cut cut = box->cuts[at];
        tally *counted = &indexer->tallies[cut.variable];
        if (counted->votes++ == 0) {
            indexer->proposed.items[indexer->proposed.count++] = cut.variable;
            counted->cuts = (term_range){cut.value, cut.value};
        }
        counted->cuts.low = cut.value < counted->cuts.low ? cut.value : counted->cuts.low;
        counted->cuts.high = cut.value > counted->cuts.high ? cut.value : counted->cuts.high;
    }
}

/* Halving the span of a variable's cuts keeps the tree shallow without sorting them. */
static term_range child_values(term_range cuts)
{
    const uint64_t span = (uint64_t)cuts.high - (uint64_t)cuts.low;
    if (span <= MOST_CHILDREN - 2)
        return (term_range){cuts.low, cuts.high + 1};
    const int64_t middle = cuts.low + (int64_t)(span / 2);
    return (term_range){middle, middle + 1};
}

static uint32_t child_count(const split *split)
{
    return (uint32_t)(split->values.high - split->values.low) + 1;
}

static split elect_split(term_indexer *indexer)
{
    split best = {.variable = ONUS_NONE};
    size_t most = 0;
    for (size_t at = 0; at < indexer->proposed.count; at++) {
        tally *counted = &indexer->tallies[indexer->proposed.items[at]];
        if (counted->votes > most) {
            best = (split){indexer->proposed.items[at], child_values(counted->cuts)};
            most = counted->votes;
        }
        counted->votes = 0;
    }
    indexer->proposed.count = 0;
    return best;
}

/* Adds a leaf for the indexer's present box. `candidates` may be the index's buffer. */
static bool add_leaf(term_index *index, uint32_t parent, const uint32_t *candidates, uint32_t count)
{
    term_indexer *indexer = index->indexer;
    node leaf = {.parent = parent, .settled = true};
    for (uint32_t at = 0; at < count; at++) {
        const uint32_t number = candidates[at] & ~OPEN;
        const onus_term *condition = index->conditions[number];
        if (!ONUS_RESERVE(indexer->pool, &indexer->cuts, 2 * (size_t)condition->size) ||
            !term_spend(indexer->machine, condition->size))
            return false;
        term_box box = {indexer->ranges, indexer->machine->integers, indexer->cuts.items, 0};
        const term_verdict verdict = term_decide(&box, condition);
        if (verdict != TERM_NEVER)
            index->buffer[leaf.candidate_count++] = number | (verdict == TERM_OPEN ? OPEN : 0);
        leaf.settled &= verdict != TERM_OPEN;
        count_votes(indexer, &box);
    }
    leaf.split = elect_split(indexer);
    leaf.candidates = ONUS_NEW(indexer->pool, uint32_t, leaf.candidate_count);
    if (leaf.candidates == NULL)
        return false;
    memcpy(leaf.candidates, index->buffer, leaf.candidate_count * sizeof *leaf.candidates);
    index->room -= ROOM_OF_A_NODE + leaf.candidate_count;
    return ONUS_PUSH(indexer->pool, &index->nodes, leaf);
}

term_index *term_index_new(term_indexer *indexer, const onus_term *const *conditions,
                           uint32_t first, uint32_t end)
{
    term_index *index = ONUS_NEW(indexer->pool, term_index, 1);
    uint32_t *buffer = ONUS_NEW(indexer->pool, uint32_t, end - first);
    if (index == NULL || buffer == NULL)
        return NULL;
    *index = (term_index){indexer, conditions, .buffer = buffer, .room = LEAST_ROOM};
    for (uint32_t at = first; at < end; at++) {
        buffer[at - first] = at;
        if (index->room < MOST_ROOM)
            index->room += ROOM_PER_OPERATOR * (int64_t)conditions[at]->size;
    }
    index->room = index->room < MOST_ROOM ? index->room : MOST_ROOM;
    return add_leaf(index, ONUS_NONE, buffer, end - first) ? index : NULL;
}

/* Keeps of the ranges what leads to one child of a node. */
static void narrow(term_range *ranges, const split *split, uint32_t child)
{
    term_range *range = &ranges[split->variable];
    const int64_t value = split->values.low + child;
    if (value > split->values.low && value > range->low)
        range->low = value;
    if (value < split->values.high && value < range->high)
        range->high = value;
}

/* Adds one child of a node whose `children` is set. */
static bool add_child(term_index *index, uint32_t parent)
{
    term_indexer *indexer = index->indexer;
    uint32_t child = (uint32_t)index->nodes.count;
    for (uint32_t at = parent; at != ONUS_NONE; child = at, at = index->nodes.items[at].parent) {
        const node *above = &index->nodes.items[at];
        narrow(indexer->ranges, &above->split, child - above->children);
    }
    const node *old_leaf = &index->nodes.items[parent];
    const bool added = add_leaf(index, parent, old_leaf->candidates, old_leaf->candidate_count);
    for (uint32_t at = parent; at != ONUS_NONE; at = index->nodes.items[at].parent) {
        const uint32_t variable = index->nodes.items[at].split.variable;
        indexer->ranges[variable] = indexer->whole[variable];
    }
    return added;
}

static bool split_leaf(term_index *index, uint32_t leaf)
{
    index->nodes.items[leaf].children = (uint32_t)index->nodes.count;
    for (uint32_t child = 0; child < child_count(&index->nodes.items[leaf].split); child++)
        if (!add_child(index, leaf))
            return false;
    index->room += index->nodes.items[leaf].candidate_count;
    onus_release(index->indexer->pool, index->nodes.items[leaf].candidates);
    return true;
}

static bool evaluate_candidates(term_index *index, const node *leaf, term_matches *matches)
{
    term_machine *machine = index->indexer->machine;
    uint32_t count = 0;
    for (uint32_t at = 0; at < leaf->candidate_count; at++) {
        const uint32_t number = leaf->candidates[at] & ~OPEN;
        int64_t holds = 1;
        if (leaf->candidates[at] & OPEN) {
            holds = term_evaluate(machine, index->conditions[number]);
            if (holds == TERM_NO_VALUE || !term_spend(machine, index->conditions[number]->size))
                return false;
        }
        index->buffer[count] = number;
        count += (uint32_t)holds;
    }
    *matches = (term_matches){index->buffer, count};
    return true;
}

bool term_index_find(term_index *index, term_matches *matches)
{
    const int64_t *values = index->indexer->machine->values;
    for (uint32_t at = 0;;) {
        node *here = &index->nodes.items[at];
        if (here->children != 0) {
            const term_range ends = here->split.values;
            int64_t value = values[here->split.variable];
            value = value < ends.low ? ends.low : value;
            value = value > ends.high ? ends.high : value;
            at = here->children + (uint32_t)(value - ends.low);
        } else if (here->settled) {
            *matches = (term_matches){here->candidates, here->candidate_count};
            return true;
        } else if (here->split.variable == ONUS_NONE || index->room <= 0 ||
                   here->visits++ < VISITS_PER_CHILD * child_count(&here->split)) {
            return evaluate_candidates(index, here, matches);
        } else if (!split_leaf(index, at)) {
            return false;
        }
    }
}
