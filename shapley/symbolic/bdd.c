#include "shapley/symbolic/bdd.h"

#include <string.h>

enum { FIRST_SLOTS = 1 << 10, MOST_MEMOS = 1 << 25, MAX_NODES = INT32_MAX };

/* An operation is named by its absorbing constant: false for "and", true for "or". */
typedef struct onus_bdd_memo {
    uint32_t left, right; /* Ascending for "and", descending for "or". */
    uint32_t result;
} memo;

typedef struct onus_bdd_call {
    uint32_t left, right;
    uint32_t level;
    uint32_t low; /* ONUS_NONE until it is known. */
} call;

static size_t hash_of(uint32_t first, uint32_t second, uint32_t third)
{
    const uint64_t pair = (uint64_t)first << 32 | second;
    return (
        size_t)(((pair + third * UINT64_C(0xd6e8feb86659fd93)) * UINT64_C(0x9e3779b97f4a7c15)) >>
                32);
}

static uint32_t *slot_of(const onus_bdd *bdd, onus_bdd_node node)
{
    for (size_t at = hash_of(node.low, node.high, node.level);; at++) {
        uint32_t *slot = &bdd->slots[at & bdd->slot_mask];
        const onus_bdd_node *found = &bdd->nodes.items[*slot];
        if (*slot == 0 ||
            (found->low == node.low && found->high == node.high && found->level == node.level))
            return slot;
    }
}

/* Makes a new table with room for twice the nodes that there are. */
static bool rebuild_slots(onus_bdd *bdd)
{
    size_t size = FIRST_SLOTS;
    while (size < 4 * bdd->nodes.count)
        size *= 2;
    onus_release(bdd->pool, bdd->slots);
    bdd->slot_mask = size - 1;
    bdd->slots = ONUS_NEW(bdd->pool, uint32_t, size);
    if (bdd->slots == NULL)
        return false;
    for (uint32_t node = ONUS_BDD_FIRST_NODE; node < bdd->nodes.count; node++) {
        const onus_bdd_node *entry = &bdd->nodes.items[node];
        size_t at = hash_of(entry->low, entry->high, entry->level);
        while (bdd->slots[at & bdd->slot_mask] != 0)
            at++;
        bdd->slots[at & bdd->slot_mask] = node;
        if (!onus_tick(bdd->pool->context, node))
            return false;
    }
    return true;
}

static memo *memo_of(const onus_bdd *bdd, uint32_t left, uint32_t right)
{
    return &bdd->memos[hash_of(left, right, 0) & bdd->memo_mask];
}

/* Makes a new table of results, with the old ones if their nodes still have the same numbers. */
static bool rebuild_memos(onus_bdd *bdd, size_t size, bool keep)
{
    memo *old = bdd->memos;
    const size_t old_size = keep ? bdd->memo_mask + 1 : 0;
    bdd->memo_mask = size - 1;
    bdd->memos = ONUS_NEW(bdd->pool, memo, size);
    for (size_t at = 0; bdd->memos != NULL && at < old_size && onus_tick(bdd->pool->context, at);
         at++)
        if (old[at].left != old[at].right)
            *memo_of(bdd, old[at].left, old[at].right) = old[at];
    onus_release(bdd->pool, old);
    return bdd->memos != NULL;
}

bool onus_bdd_init(onus_pool *pool, onus_bdd *bdd, uint64_t step_limit)
{
    *bdd = (onus_bdd){.pool = pool, .step_limit = step_limit};
    for (uint32_t constant = 0; constant < ONUS_BDD_FIRST_NODE; constant++)
        if (!ONUS_PUSH(pool, &bdd->nodes, (onus_bdd_node){ONUS_NONE, constant, constant}))
            return false;
    return rebuild_slots(bdd) && rebuild_memos(bdd, FIRST_SLOTS, false);
}

static uint32_t make_node(onus_bdd *bdd, onus_bdd_node node)
{
    if (node.low == node.high)
        return node.low;
    uint32_t *slot = slot_of(bdd, node);
    if (*slot != 0)
        return *slot;
    const uint32_t number = (uint32_t)bdd->nodes.count;
    if (number == MAX_NODES)
        (void)ONUS_FAIL(bdd->pool->context, ONUS_TOO_LARGE,
                        "the decision diagram has reached %d nodes, which is the limit", MAX_NODES);
    if (number == MAX_NODES || !ONUS_PUSH(bdd->pool, &bdd->nodes, node))
        return ONUS_NONE;
    *slot = number;
    return 2 * bdd->nodes.count <= bdd->slot_mask || rebuild_slots(bdd) ? number : ONUS_NONE;
}

uint32_t onus_bdd_variable(onus_bdd *bdd, uint32_t level)
{
    if (bdd->pool->context->status != ONUS_OK)
        return ONUS_NONE;
    return make_node(bdd, (onus_bdd_node){level, ONUS_BDD_FALSE, ONUS_BDD_TRUE});
}

/* The result if it is trivial or remembered, otherwise ONUS_NONE. Orders the arguments. */
static inline uint32_t look_up(const onus_bdd *bdd, uint32_t absorbing, call *call)
{
    const uint32_t lesser = call->left < call->right ? call->left : call->right;
    const uint32_t greater = call->left < call->right ? call->right : call->left;
    if (lesser < ONUS_BDD_FIRST_NODE || lesser == greater)
        return lesser == absorbing || greater == absorbing ? absorbing : greater;
    call->left = absorbing == ONUS_BDD_FALSE ? lesser : greater;
    call->right = absorbing == ONUS_BDD_FALSE ? greater : lesser;
    const memo *memo = memo_of(bdd, call->left, call->right);
    return memo->left == call->left && memo->right == call->right ? memo->result : ONUS_NONE;
}

static inline call branch(const onus_bdd *bdd, const call *parent, bool high)
{
    const onus_bdd_node *left = &bdd->nodes.items[parent->left];
    const onus_bdd_node *right = &bdd->nodes.items[parent->right];
    return (call){
        .left = left->level != parent->level ? parent->left
                : high                       ? left->high
                                             : left->low,
        .right = right->level != parent->level ? parent->right
                 : high                        ? right->high
                                               : right->low,
        .low = ONUS_NONE,
    };
}

/* Counts a step. An operation that forgets its own results takes exponential time, so their table
 * grows with the longest operation, and with the diagrams. */
static bool take_step(onus_bdd *bdd, uint64_t first_step)
{
    const size_t size = bdd->memo_mask + 1;
    if (++bdd->steps > bdd->step_limit || !onus_tick(bdd->pool->context, bdd->steps))
        return false;
    const bool crowded = 2 * (bdd->steps - first_step) > size || bdd->nodes.count > size;
    return !crowded || size >= MOST_MEMOS || rebuild_memos(bdd, 2 * size, true);
}

static uint32_t apply(onus_bdd *bdd, uint32_t absorbing, uint32_t left, uint32_t right)
{
    /* After a failure the tables may be gone. */
    if (left == ONUS_NONE || right == ONUS_NONE || bdd->pool->context->status != ONUS_OK)
        return ONUS_NONE;
    const uint64_t first_step = bdd->steps;
    bdd->calls.count = 0;
    for (call next = {.left = left, .right = right, .low = ONUS_NONE};;) {
        uint32_t result = look_up(bdd, absorbing, &next);
        if (result == ONUS_NONE) {
            const uint32_t left_level = bdd->nodes.items[next.left].level;
            const uint32_t right_level = bdd->nodes.items[next.right].level;
            next.level = left_level < right_level ? left_level : right_level;
            if (!take_step(bdd, first_step) || !ONUS_PUSH(bdd->pool, &bdd->calls, next))
                return ONUS_NONE;
            next = branch(bdd, &next, false);
            continue;
        }
        while (bdd->calls.count > 0 && bdd->calls.items[bdd->calls.count - 1].low != ONUS_NONE) {
            const call done = bdd->calls.items[--bdd->calls.count];
            result = make_node(bdd, (onus_bdd_node){done.level, done.low, result});
            if (result == ONUS_NONE)
                return ONUS_NONE;
            *memo_of(bdd, done.left, done.right) = (memo){done.left, done.right, result};
        }
        if (bdd->calls.count == 0)
            return result;
        bdd->calls.items[bdd->calls.count - 1].low = result;
        next = branch(bdd, &bdd->calls.items[bdd->calls.count - 1], true);
    }
}

uint32_t onus_bdd_and(onus_bdd *bdd, uint32_t left, uint32_t right)
{
    return apply(bdd, ONUS_BDD_FALSE, left, right);
}

uint32_t onus_bdd_or(onus_bdd *bdd, uint32_t left, uint32_t right)
{
    return apply(bdd, ONUS_BDD_TRUE, left, right);
}

bool onus_bdd_collect(onus_bdd *bdd, uint32_t *roots, size_t root_count)
{
    /* The hash table is about to be rebuilt, and has room for a number per node until then. */
    uint32_t *numbers = bdd->slots;
    onus_bdd_node *nodes = bdd->nodes.items;
    const uint32_t count = (uint32_t)bdd->nodes.count;
    memset(numbers, 0, count * sizeof *numbers);
    for (size_t at = 0; at < root_count; at++)
        numbers[roots[at]] = true;
    for (uint32_t node = count; node-- > ONUS_BDD_FIRST_NODE;) {
        if (numbers[node])
            numbers[nodes[node].low] = numbers[nodes[node].high] = true;
        if (!onus_tick(bdd->pool->context, node))
            return false;
    }
    bdd->nodes.count = 0;
    for (uint32_t node = 0; node < count; node++) {
        if (!onus_tick(bdd->pool->context, node))
            return false;
        if (!numbers[node] && node >= ONUS_BDD_FIRST_NODE)
            continue;
        numbers[node] = (uint32_t)bdd->nodes.count;
        nodes[bdd->nodes.count++] =
            (onus_bdd_node){nodes[node].level, numbers[nodes[node].low], numbers[nodes[node].high]};
    }
    for (size_t at = 0; at < root_count; at++)
        roots[at] = numbers[roots[at]];
    return rebuild_slots(bdd) && rebuild_memos(bdd, bdd->memo_mask + 1, false);
}
