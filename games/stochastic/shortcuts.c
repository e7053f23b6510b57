#include "games/stochastic/shortcuts.h"

#include "games/components.h"
#include "games/stochastic/builder.h"
#include "games/stochastic/chain.h"

#include <float.h>

enum { GROWTH = 8, LINKS_PER_EDGE = 4, WORK_PER_EDGE = 2048, SPARE_EDGES = 4096 };

/* The probability of an outcome is a ratio of two sums of products, with one weight from each
 * chance node in each product (the Markov chain tree theorem). So each node whose weights are off
 * by a share d adds 2d to the drift. Reading and writing them costs DBL_EPSILON each. */
static const double drift_per_node = 5 * DBL_EPSILON;

typedef struct shortener {
    const onus_arena *old;
    onus_builder builder;
    uint32_t *places;
    uint32_t *locals; /* Per old node: its number in the chain, or ONUS_NONE. */
    uint64_t rounded_count;
    const uint32_t *nodes; /* The component in hand. */
    uint32_t count;
    /* Its nodes, one node for each of their moves, and then the nodes that it is left for. */
    onus_chain chain;
    uint32_t move_count;
    onus_indices exits;
} shortener;

static bool branches(const onus_arena *arena, uint32_t node)
{
    for (uint32_t edge = arena->offsets[node] + 1; edge < arena->offsets[node + 1]; edge++)
        if (arena->successors[edge] != arena->successors[edge - 1])
            return true;
    return false;
}

static bool decides(const onus_arena *arena, uint32_t node)
{
    return arena->owners[node] != ONUS_CHANCE && branches(arena, node);
}

/* A play that stays at `node` for ever is over. */
static bool write_ending(shortener *shortener, uint32_t node)
{
    const bool hit = shortener->old->flags[node] & ONUS_TARGET;
    const bool won = hit == (shortener->old->objective == ONUS_REACH);
    return onus_builder_add_edge(&shortener->builder, won ? ONUS_WON_NODE : ONUS_LOST_NODE, 1) &&
           onus_builder_add_node(&shortener->builder, ONUS_CHANCE);
}

static bool copy_node(shortener *shortener, uint32_t node)
{
    const onus_arena *old = shortener->old;
    onus_builder *builder = &shortener->builder;
    if (!branches(old, node)) {
        const uint32_t next = old->successors[old->offsets[node]];
        return next == node ? write_ending(shortener, node)
                            : onus_builder_add_edge(builder, shortener->places[next], 1) &&
                                  onus_builder_add_node(builder, ONUS_CHANCE);
    }
    for (uint32_t edge = old->offsets[node]; edge < old->offsets[node + 1]; edge++)
        if (!onus_builder_add_edge(builder, shortener->places[old->successors[edge]],
                                   old->owners[node] == ONUS_CHANCE ? old->probabilities[edge] : 0))
            return false;
    return onus_builder_add_node(builder, old->owners[node]);
}

static bool copy_component(shortener *shortener)
{
    for (uint32_t at = 0; at < shortener->count; at++)
        if (!copy_node(shortener, shortener->nodes[at]))
            return false;
    return true;
}

static bool link_to(shortener *shortener, uint32_t source, uint32_t old_target, mpf_srcptr weight)
{
    onus_chain *chain = &shortener->chain;
    if (shortener->locals[old_target] == ONUS_NONE) {
        shortener->locals[old_target] = (uint32_t)chain->nodes.count;
        if (!ONUS_PUSH(chain->pool, &chain->nodes, (onus_chain_node){0}) ||
            !ONUS_PUSH(chain->pool, &shortener->exits, old_target))
            return false;
    }
    return onus_chain_add(chain, source, shortener->locals[old_target], weight);
}

/* Nodes that decide get no links, which keeps them from being eliminated. */
static bool fill_chain(shortener *shortener)
{
    const onus_arena *old = shortener->old;
    mpf_t *weight = onus_new_numbers(shortener->chain.pool, 1, ONUS_FEWEST_BITS);
    if (weight == NULL)
        return false;
    uint32_t move = shortener->count;
    for (uint32_t at = 0; at < shortener->count; at++) {
        const uint32_t node = shortener->nodes[at];
        const bool decision = decides(old, node);
        for (uint32_t edge = old->offsets[node]; edge < old->offsets[node + 1]; edge++) {
            onus_set_probability(*weight,
                                 old->owners[node] == ONUS_CHANCE ? old->probabilities[edge] : 1);
            if (!link_to(shortener, decision ? move++ : at, old->successors[edge], *weight))
                return false;
        }
    }
    return true;
}

/* Drops each move's link back to its node, unless it has no other. */
static void repeat_moves(shortener *shortener)
{
    const onus_arena *old = shortener->old;
    onus_chain_node *move = shortener->chain.nodes.items + shortener->count;
    for (uint32_t at = 0; at < shortener->count; at++) {
        const uint32_t node = shortener->nodes[at];
        if (!decides(old, node))
            continue;
        for (uint32_t edge = old->offsets[node]; edge < old->offsets[node + 1]; edge++, move++)
            if (move->link_count > 1)
                onus_chain_unlink(move, at);
    }
}

/* Normalises all weights. One that is too small for a double matters if a cycle repeats it. */
static bool check_weights(shortener *shortener, bool *usable)
{
    onus_chain *chain = &shortener->chain;
    bool tiny = false;
    for (uint32_t node = 0; node < shortener->count + shortener->move_count; node++) {
        if (!onus_chain_normalise(chain, node))
            return false;
        for (const onus_link *link = chain->nodes.items[node].links; link; link = link->next)
            tiny |= onus_round_down(link->weight) == 0;
    }
    /* A move of the only node that is left over no longer leads back to it. */
    *usable = !tiny || chain->eliminated.count + 1 >= shortener->count;
    return true;
}

static uint32_t place_of(const shortener *shortener, uint32_t local)
{
    const uint32_t first_exit = shortener->count + shortener->move_count;
    return shortener->places[local < first_exit ? shortener->nodes[local]
                                                : shortener->exits.items[local - first_exit]];
}

static bool write_chance(shortener *shortener, const onus_chain_node *node)
{
    for (const onus_link *link = node->links; link != NULL; link = link->next)
        if (!onus_builder_add_edge(&shortener->builder, place_of(shortener, link->target),
                                   onus_round_down(link->weight)))
            return false;
    return onus_builder_add_node(&shortener->builder, ONUS_CHANCE);
}

/* A move with several outcomes becomes a node of its own, behind those of the component. */
static bool write_chain(shortener *shortener)
{
    const onus_arena *old = shortener->old;
    const onus_chain_node *locals = shortener->chain.nodes.items;
    const onus_chain_node *moves = locals + shortener->count;
    uint32_t added = (uint32_t)shortener->builder.owners.count + shortener->count;
    for (uint32_t at = 0, move = 0; at < shortener->count; at++) {
        const uint32_t node = shortener->nodes[at];
        if (!decides(old, node)) {
            if (!(locals[at].links == NULL ? write_ending(shortener, node)
                                           : write_chance(shortener, &locals[at])))
                return false;
            continue;
        }
        for (uint32_t edge = old->offsets[node]; edge < old->offsets[node + 1]; edge++, move++) {
            const uint32_t next = moves[move].link_count > 1
                                      ? added++
                                      : place_of(shortener, moves[move].links->target);
            if (!onus_builder_add_edge(&shortener->builder, next, 0))
                return false;
        }
        if (!onus_builder_add_node(&shortener->builder, old->owners[node]))
            return false;
    }
    for (uint32_t move = 0; move < shortener->move_count; move++) {
        shortener->rounded_count += moves[move].link_count > 1;
        if (moves[move].link_count > 1 && !write_chance(shortener, &moves[move]))
            return false;
    }
    return true;
}

static bool shorten_cycles(shortener *shortener)
{
    const onus_arena *old = shortener->old;
    ONUS_SCRATCH(scratch, shortener->builder.pool->context);
    uint64_t edge_count = SPARE_EDGES;
    shortener->move_count = 0;
    shortener->exits = (onus_indices){0};
    for (uint32_t at = 0; at < shortener->count; at++) {
        const uint32_t node = shortener->nodes[at];
        const uint32_t degree = old->offsets[node + 1] - old->offsets[node];
        shortener->locals[node] = at;
        edge_count += degree;
        if (decides(old, node))
            shortener->move_count += degree;
        else
            shortener->rounded_count++;
        if (!onus_tick(scratch.context, at))
            return false;
    }
    onus_chain *chain = &shortener->chain;
    onus_effort effort = {scratch.context, .limit = UINT64_MAX};
    if (!onus_chain_init(chain, &scratch, &effort, ONUS_FEWEST_BITS,
                         shortener->count + shortener->move_count) ||
        !fill_chain(shortener))
        return false;
    effort.limit = effort.done + WORK_PER_EDGE * edge_count;
    if (!onus_chain_eliminate(chain, shortener->count, GROWTH, LINKS_PER_EDGE * edge_count) &&
        !onus_poll(scratch.context))
        return false;
    effort.limit = UINT64_MAX;
    repeat_moves(shortener);
    bool usable = false;
    if (!check_weights(shortener, &usable) ||
        !(usable ? write_chain(shortener) : copy_component(shortener)))
        return false;
    for (uint32_t at = 0; at < shortener->count; at++)
        shortener->locals[shortener->nodes[at]] = ONUS_NONE;
    for (size_t at = 0; at < shortener->exits.count; at++)
        shortener->locals[shortener->exits.items[at]] = ONUS_NONE;
    return true;
}

static bool has_slow_loop(const onus_arena *arena, uint32_t node)
{
    bool loops = false;
    for (uint32_t edge = arena->offsets[node]; edge < arena->offsets[node + 1]; edge++)
        loops |= arena->successors[edge] == node;
    return loops && arena->owners[node] == ONUS_CHANCE && branches(arena, node);
}

bool onus_shorten(onus_pool *pool, const onus_arena *arena, onus_shortened *shortened)
{
    ONUS_SCRATCH(scratch, pool->context);
    shortener shortener = {.old = arena,
                           .places = ONUS_NEW(pool, uint32_t, arena->node_count),
                           .locals = onus_new_unset(&scratch, arena->node_count)};
    onus_components components;
    if (shortener.places == NULL || shortener.locals == NULL ||
        !onus_builder_init(&shortener.builder, pool) ||
        !onus_find_components(&scratch, arena, ONUS_NONE, NULL, &components))
        return false;
    for (uint32_t component = 0; component < components.count; component++) {
        shortener.nodes = components.order + components.offsets[component];
        shortener.count = components.offsets[component + 1] - components.offsets[component];
        for (uint32_t at = 0; at < shortener.count; at++)
            shortener.places[shortener.nodes[at]] = (uint32_t)shortener.builder.owners.count + at;
        const bool cyclic = shortener.count > 1 || has_slow_loop(arena, shortener.nodes[0]);
        if (!(cyclic ? shorten_cycles(&shortener) : copy_component(&shortener)))
            return false;
    }
    *shortened = (onus_shortened){
        .arena = {.objective = arena->objective,
                  .actor_count = arena->actor_count,
                  .initial = shortener.places[arena->initial]},
        .places = shortener.places,
        .drift = drift_per_node * (double)shortener.rounded_count,
    };
    return onus_builder_finish(&shortener.builder, &shortened->arena);
}
