#include "games/simplify.h"

#include "base/hash.h"
#include "base/sort.h"
#include "games/components.h"
#include "games/region.h"

#include <assert.h>

/* Until the pass ends, a successor that has not had its turn yet is written as its old number
 * with this bit set. All others have their new numbers. */
#define PENDING (UINT32_C(1) << 31)

enum { SHORT_ROW = 24 };

/* Which rules a payoff allows. */
typedef struct rules {
    uint32_t best, worst; /* The sinks, as Safe sees them. */
    /* Time does not count: a player who takes a loop once takes it for ever, and of the priorities
     * on a cycle only the highest matters. */
    bool timeless;
    bool endless_is_top;   /* Whatever the priority. */
    bool chance_may_retry; /* It costs nothing if a draw comes back to its own node. */
    bool only_support;     /* Probabilities do not matter. */
    bool rewarded;
} rules;

static rules rules_of(const onus_payoff *payoff)
{
    return (rules){
        .best = payoff->minimise ? ONUS_BOTTOM_NODE : ONUS_TOP_NODE,
        .worst = payoff->minimise ? ONUS_TOP_NODE : ONUS_BOTTOM_NODE,
        .timeless = !payoff->has_horizon,
        .endless_is_top = payoff->measure == ONUS_TOTAL_REWARD,
        .chance_may_retry = !payoff->has_horizon && payoff->measure != ONUS_TOTAL_REWARD,
        .rewarded = payoff->measure >= ONUS_TOTAL_REWARD,
        .only_support = !onus_is_quantitative(payoff),
    };
}

typedef struct pass {
    onus_pool *scratch;
    onus_arena old;
    rules rules;
    onus_writer writer;
    size_t spare_edges; /* Room for rows that come out longer than they were. */
    uint32_t component; /* The first new node of the one in hand. */
    uint32_t *images;   /* Per old node: what stands for it; itself, pending, before its turn. */
    uint32_t *first_parents; /* Per new node: the first row in which it is the newest, or 0. */
    uint32_t *slots;         /* A hash table of the other new nodes; 0 is empty. */
    size_t slot_mask;
    ONUS_LIST(onus_edge) edges; /* Room for a row. */
} pass;

/* A node in the making. */
typedef struct row {
    onus_edge *edges;
    uint32_t count;
    uint32_t self; /* Its old number, pending. */
    uint32_t owner;
    uint8_t flags, priority;
} row;

static uint32_t image_of(pass *pass, uint32_t old_node)
{
    uint32_t image = pass->images[old_node];
    while (image & PENDING && pass->images[image & ~PENDING] != image)
        image = pass->images[image & ~PENDING];
    while (pass->images[old_node] != image) {
        const uint32_t next = pass->images[old_node] & ~PENDING;
        pass->images[old_node] = image;
        old_node = next;
    }
    return image;
}

/* Whether taking the edge changes nothing but the node. */
static bool is_plain(const onus_edge *edge)
{
    return !edge->step && edge->reward == 0;
}

static int compare_edges(const onus_edge *first, const onus_edge *second)
{
    if (first->successor != second->successor)
        return first->successor < second->successor ? -1 : 1;
    if (first->step != second->step)
        return first->step < second->step ? -1 : 1;
    if (first->reward != second->reward)
        return first->reward < second->reward ? -1 : 1;
    return (first->probability > second->probability) - (first->probability < second->probability);
}

static bool leads_alike(const onus_edge *edge, const onus_edge *other)
{
    return edge->successor == other->successor && edge->step == other->step &&
           edge->reward == other->reward;
}

static int compare_places(const void *edges, uint32_t left, uint32_t right)
{
    return compare_edges((const onus_edge *)edges + left, (const onus_edge *)edges + right);
}

static void sort_long_row(onus_context *context, onus_edge *edges, uint32_t count)
{
    ONUS_SCRATCH(scratch, context);
    uint32_t *places = ONUS_NEW(&scratch, uint32_t, count);
    onus_edge *copy = ONUS_NEW(&scratch, onus_edge, count);
    if (places == NULL || copy == NULL)
        return;
    for (uint32_t at = 0; at < count; at++) {
        places[at] = at;
        copy[at] = edges[at];
    }
    const bool sorted = onus_sort(context, places, count, compare_places, copy);
    for (uint32_t at = 0; sorted && at < count; at++)
        edges[at] = copy[places[at]];
}

/* If it fails the row is right still, and the context says so at the next poll. */
static inline void sort_edges(onus_context *context, onus_edge *edges, uint32_t count)
{
    if (count > SHORT_ROW)
        sort_long_row(context, edges, count);
    for (uint32_t next = 1; count <= SHORT_ROW && next < count; next++) {
        if (edges[next - 1].successor < edges[next].successor)
            continue;
        const onus_edge edge = edges[next];
        uint32_t at = next;
        for (; at > 0 && compare_edges(&edges[at - 1], &edge) > 0; at--)
            edges[at] = edges[at - 1];
        edges[at] = edge;
    }
}

/* An edge of a node that is already written. */
static onus_edge written_edge(pass *pass, uint32_t edge)
{
    onus_edge written = onus_edge_at(&pass->writer.arena, edge);
    if (written.successor & PENDING)
        written.successor = image_of(pass, written.successor & ~PENDING);
    return written;
}

/* Whether a row may do the work of a node of the helpers to which it has that edge. */
static bool can_absorb(const pass *pass, const row *row, const onus_edge *edge)
{
    const onus_arena *arena = &pass->writer.arena;
    const uint32_t node = edge->successor;
    return node >= ONUS_FIRST_OPEN_NODE && !(node & PENDING) &&
           arena->owners[node] == ONUS_HELPERS && arena->priorities[node] <= row->priority &&
           !(arena->flags[node] & ONUS_TARGET) && is_plain(edge);
}

static inline void add_edge(const pass *pass, row *row, onus_edge edge)
{
    const rules *rules = &pass->rules;
    uint32_t next = edge.successor;
    if (next == row->self && rules->timeless && row->owner != ONUS_CHANCE)
        next = rules->endless_is_top || row->priority % 2 == 0 ? ONUS_TOP_NODE : ONUS_BOTTOM_NODE;
    onus_edge *added = &row->edges[row->count++];
    added->successor = next;
    added->reward = rules->rewarded && next != ONUS_TOP_NODE ? edge.reward : 0;
    added->step =
        !rules->timeless && edge.step && (next >= ONUS_FIRST_OPEN_NODE || added->reward > 0);
    added->probability = row->owner == ONUS_CHANCE && !rules->only_support ? edge.probability : 0;
}

static inline bool read_row(pass *pass, uint32_t node, row *row)
{
    const onus_arena *old = &pass->old;
    const uint32_t *offsets = pass->writer.arena.offsets;
    const uint32_t owner = old->owners[node];
    const bool reach_only = owner == ONUS_ADVERSARY || owner == ONUS_CHANCE;
    const uint32_t end = reach_only ? onus_reach_end(old, node) : old->offsets[node + 1];
    if (!ONUS_RESERVE(pass->scratch, &pass->edges, end - old->offsets[node]))
        return false;
    const uint8_t flags = old->flags[node] & (onus_is_actor(owner) ? UINT8_MAX : ~ONUS_ON_PATH);
    *row = (struct row){pass->edges.items, 0, node | PENDING, owner, flags, old->priorities[node]};
    for (uint32_t at = old->offsets[node]; at < end; at++) {
        onus_edge edge = {.successor = image_of(pass, old->successors[at])};
        if (owner == ONUS_CHANCE && old->probabilities != NULL)
            edge.probability = old->probabilities[at];
        if (!pass->rules.timeless || pass->rules.rewarded) {
            const onus_edge whole = onus_edge_at(old, at);
            edge.step = whole.step && !pass->rules.timeless;
            edge.reward = whole.reward;
            /* What is left of nodes with one edge is there for its step or reward. */
            if (can_absorb(pass, row, &edge) &&
                offsets[edge.successor + 1] - offsets[edge.successor] == 1) {
                edge = written_edge(pass, offsets[edge.successor]);
                edge.probability = whole.probability;
            }
        }
        add_edge(pass, row, edge);
    }
    return true;
}

/* An actor that picks between a node and the helpers' pick among that node and others, as under
 * action separation, gains those others for Safe and gives Reach no choice. */
static bool absorb_offer(pass *pass, row *row)
{
    if (row->count != 2 || !onus_is_actor(row->owner) || row->flags & ONUS_ON_PATH)
        return true;
    const uint32_t *offsets = pass->writer.arena.offsets;
    for (uint32_t side = 0; side < 2; side++) {
        const uint32_t offer = row->edges[side].successor;
        const onus_edge refusal = row->edges[!side];
        if (!can_absorb(pass, row, &row->edges[side]))
            continue;
        const uint32_t degree = offsets[offer + 1] - offsets[offer];
        bool repeated = false;
        for (uint32_t at = 0; at < degree && degree <= SHORT_ROW; at++) {
            const onus_edge edge = written_edge(pass, offsets[offer] + at);
            repeated |= leads_alike(&edge, &refusal);
        }
        if (!repeated || degree > pass->spare_edges + 2)
            continue;
        if (!ONUS_RESERVE(pass->scratch, &pass->edges, degree + 1))
            return false;
        pass->spare_edges = pass->spare_edges + 2 - degree;
        row->edges = pass->edges.items;
        row->edges[0] = refusal;
        row->count = 1;
        row->flags |= ONUS_ON_PATH;
        for (uint32_t at = 0; at < degree; at++)
            add_edge(pass, row, written_edge(pass, offsets[offer] + at));
        break;
    }
    return true;
}

static inline void keep_edge(onus_edge *edges, uint32_t to, uint32_t from)
{
    if (to != from)
        edges[to] = edges[from];
}

/* Keeps the moves that one of the players might pick, once each and in ascending order after that
 * of the path. */
static void prune_moves(const pass *pass, row *row)
{
    const rules *rules = &pass->rules;
    const uint32_t first = row->flags & ONUS_ON_PATH ? 1 : 0;
    onus_edge *edges = row->edges;
    sort_edges(pass->scratch->context, edges + first, row->count - first);
    bool can_win = false;
    bool can_lose = false;
    for (uint32_t at = 0; at < row->count; at++) {
        can_win |= edges[at].successor == rules->best && is_plain(&edges[at]);
        can_lose |= edges[at].successor == rules->worst && is_plain(&edges[at]);
    }
    uint32_t kept = first;
    for (uint32_t at = first; at < row->count; at++) {
        const onus_edge *edge = &edges[at];
        const bool wins = edge->successor == rules->best && is_plain(edge);
        const bool loses = edge->successor == rules->worst && is_plain(edge);
        const bool for_safe = row->owner != ONUS_ADVERSARY && (can_win ? wins : !loses);
        const bool for_reach =
            row->owner != ONUS_HELPERS && first == 0 && (can_lose ? loses : !wins);
        if ((for_safe || for_reach) &&
            (kept == 0 || (!leads_alike(edge, &edges[0]) && !leads_alike(edge, &edges[kept - 1]))))
            keep_edge(edges, kept++, at);
    }
    row->count = kept == 0 ? 1 : kept; /* With none worth picking, all are the same sink. */
}

/* Where probabilities matter, outcomes stay apart unless all are alike: their sum would round. */
static void prune_outcomes(const pass *pass, row *row)
{
    const rules *rules = &pass->rules;
    onus_edge *edges = row->edges;
    sort_edges(pass->scratch->context, edges, row->count);
    uint32_t distinct = 0;
    onus_edge last = edges[0];
    for (uint32_t at = 0; at < row->count; at++) {
        if ((rules->chance_may_retry && edges[at].successor == row->self) ||
            (distinct > 0 && leads_alike(&edges[at], &last)))
            continue;
        last = edges[at];
        if (rules->only_support)
            edges[distinct] = last;
        distinct++;
    }
    if (distinct > 1) {
        row->count = rules->only_support ? distinct : row->count;
        return;
    }
    row->count = 1;
    edges[0] = last;
}

static bool equals_row(const pass *pass, uint32_t node, const row *row)
{
    const onus_arena *arena = &pass->writer.arena;
    bool equal = arena->owners[node] == row->owner && arena->flags[node] == row->flags &&
                 arena->priorities[node] == row->priority &&
                 arena->offsets[node + 1] - arena->offsets[node] == row->count;
    for (uint32_t at = 0; equal && at < row->count; at++) {
        const onus_edge edge = onus_edge_at(arena, arena->offsets[node] + at);
        equal = compare_edges(&edge, &row->edges[at]) == 0;
    }
    return equal;
}

static uint32_t write_row(pass *pass, const row *row)
{
    for (uint32_t at = 0; at < row->count; at++)
        onus_write_edge(&pass->writer, row->edges[at]);
    return onus_write_node(&pass->writer, row->owner, row->flags, row->priority);
}

static uint32_t intern_row(pass *pass, const row *row)
{
    /* Most rows are the first to lead to the newest of their successors, and then need no table. */
    const onus_edge *newest = &row->edges[row->count - 1];
    while (newest > row->edges && newest->successor & PENDING)
        newest--;
    uint32_t *first = &pass->first_parents[newest->successor & PENDING ? 0 : newest->successor];
    if (*first == 0)
        return *first = write_row(pass, row);
    if (equals_row(pass, *first, row))
        return *first;
    uint64_t hash = row->owner;
    for (uint32_t at = 0; at < row->count; at++) {
        const double weight = row->edges[at].probability + row->edges[at].reward;
        uint64_t bits = 0;
        memcpy(&bits, &weight, sizeof bits);
        hash = hash * UINT64_C(0x9e3779b97f4a7c15) + row->edges[at].successor + (bits ^ bits >> 32);
    }
    for (hash = onus_mix(hash);; hash++) {
        uint32_t *slot = &pass->slots[hash & pass->slot_mask];
        if (*slot == 0)
            *slot = write_row(pass, row);
        else if (!equals_row(pass, *slot, row))
            continue;
        return *slot;
    }
}

/* Whether the successor of a row with one edge can stand for it. */
static bool can_contract(const pass *pass, const row *row)
{
    const uint32_t next = row->edges[0].successor;
    const uint8_t priority = next & PENDING ? pass->old.priorities[next & ~PENDING]
                                            : pass->writer.arena.priorities[next];
    if (!is_plain(&row->edges[0]) || row->flags & ONUS_TARGET)
        return false;
    return pass->rules.timeless ? next < pass->component || row->priority <= priority
                                : row->priority == priority;
}

static bool simplify_node(pass *pass, uint32_t node)
{
    row row;
    if (!read_row(pass, node, &row) || !absorb_offer(pass, &row))
        return false;
    if (row.count > 1 && row.owner == ONUS_CHANCE)
        prune_outcomes(pass, &row);
    else if (row.count > 1)
        prune_moves(pass, &row);
    if (row.count == 1) {
        row.owner = ONUS_HELPERS;
        row.flags &= ~ONUS_ON_PATH;
        row.count = 0;
        add_edge(pass, &row, row.edges[0]);
    }
    const bool contracted = row.count == 1 && can_contract(pass, &row);
    assert(!contracted || row.edges[0].successor != row.self);
    pass->images[node] = contracted ? row.edges[0].successor : intern_row(pass, &row);
    return true;
}

static bool start_pass(onus_pool *pool, pass *pass, const onus_arena *old, const uint8_t *regions,
                       size_t open_count)
{
    pass->images = ONUS_NEW(pass->scratch, uint32_t, old->node_count);
    if (pass->images == NULL)
        return false;
    size_t most_edges = 0;
    for (uint32_t node = 0; node < old->node_count; node++) {
        const bool open = regions[node] == ONUS_OPEN;
        most_edges += open ? old->offsets[node + 1] - old->offsets[node] : 0;
        pass->images[node] = open                        ? node | PENDING
                             : regions[node] == ONUS_WON ? pass->rules.best
                                                         : pass->rules.worst;
        if (!onus_tick(pool->context, node))
            return false;
    }
    pass->spare_edges = most_edges < ONUS_MAX_EDGES / 2 ? most_edges / 4 + SHORT_ROW : 0;
    for (pass->slot_mask = 7; pass->slot_mask < open_count + open_count / 2;)
        pass->slot_mask = 2 * pass->slot_mask + 1;
    pass->first_parents = ONUS_NEW(pass->scratch, uint32_t, open_count + ONUS_FIRST_OPEN_NODE);
    pass->slots = ONUS_NEW(pass->scratch, uint32_t, pass->slot_mask + 1);
    return pass->first_parents != NULL && pass->slots != NULL &&
           onus_writer_init(pool, &pass->writer, old, open_count, most_edges + pass->spare_edges);
}

/* Gives the component's edges their final successors, and says whether it has a cycle. */
static bool finish_component(pass *pass)
{
    const onus_arena *arena = &pass->writer.arena;
    bool cyclic = false;
    for (uint32_t edge = arena->offsets[pass->component]; edge < pass->writer.edge_count; edge++) {
        uint32_t *successor = &arena->successors[edge];
        if (*successor & PENDING) {
            *successor = image_of(pass, *successor & ~PENDING);
            cyclic |= *successor >= pass->component;
        }
        if (!onus_tick(pass->scratch->context, edge))
            break;
    }
    return cyclic;
}

bool onus_simplify(onus_pool *pool, const onus_arena *arena, const uint8_t *regions,
                   onus_reduced *simplified)
{
    ONUS_SCRATCH(scratch, pool->context);
    onus_components components;
    if (!onus_find_components(&scratch, arena, arena->initial, regions, &components))
        return false;
    const uint32_t open_count = components.offsets[components.count];
    pass pass = {&scratch, *arena, .rules = rules_of(&arena->payoff)};
    if (!start_pass(pool, &pass, arena, regions, open_count))
        return false;
    ONUS_LIST(onus_range) cycles = {0};
    for (uint32_t component = 0, at = 0;
         component < components.count && pool->context->status == ONUS_OK; component++) {
        pass.component = pass.writer.arena.node_count;
        for (; at < components.offsets[component + 1]; at++) {
            onus_prefetch_rows(arena, components.order, at, open_count, pass.images);
            if (!onus_tick(pool->context, at) || !simplify_node(&pass, components.order[at]))
                return false;
        }
        if (finish_component(&pass) &&
            !ONUS_PUSH(pool, &cycles, (onus_range){pass.component, pass.writer.arena.node_count}))
            return false;
    }
    pass.writer.arena.initial = image_of(&pass, arena->initial);
    *simplified = (onus_reduced){pass.writer.arena, .cycles = cycles.items,
                                 .cycle_count = (uint32_t)cycles.count};
    return pool->context->status == ONUS_OK;
}
