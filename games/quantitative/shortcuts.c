/* Each step of an elimination is exact but for rounding the weights of one row. By the bound at the
 * head of strategies.c, which holds under any two strategies and so for the game, a row that is off
 * by a share d moves the values of its component by 2d. These shares add up over the steps, and
 * over the components that a play passes. */
#include "games/quantitative/shortcuts.h"

#include "games/quantitative/elimination.h"
#include "games/quantitative/plan.h"

#include <math.h>

static const double most_drift = 0x1p-35;
/* Products of two such weights do not underflow. */
static const double least_weight = 0x1p-400;

typedef struct shortener {
    const onus_reduced *game;
    onus_chain *chain;
    uint32_t *rows;
    /* Per node: */
    double *gains;
    bool *shortened; /* It is chance's, and the chain has its links. */
    /* What the new game needs room for. */
    size_t node_count, edge_count;
} shortener;

static bool is_entered(const onus_reduced *game, onus_range cycle, uint32_t node)
{
    const onus_predecessors *back = &game->predecessors;
    bool entered = node == game->arena.initial;
    for (uint32_t edge = back->offsets[node]; edge < back->offsets[node + 1]; edge++)
        entered |=
            back->nodes[edge] >= cycle.end || game->arena.owners[back->nodes[edge]] != ONUS_CHANCE;
    return entered;
}

/* Lists a cycle's chance nodes, first those that only its other chance nodes lead to. */
static uint32_t list_rows(const shortener *shortener, onus_range cycle, uint32_t *early)
{
    const onus_arena *arena = &shortener->game->arena;
    uint32_t count = 0;
    for (int entered = 0; entered < 2; entered++) {
        *early = count;
        for (uint32_t node = cycle.first; node < cycle.end; node++)
            if (arena->owners[node] == ONUS_CHANCE &&
                is_entered(shortener->game, cycle, node) == entered)
                shortener->rows[count++] = node;
    }
    return count;
}

static bool comes_back(const shortener *shortener, uint32_t node, uint32_t edge)
{
    const uint32_t next = shortener->game->arena.successors[edge];
    if (!shortener->shortened[next])
        return false;
    const onus_links links = onus_links_of(shortener->chain, next);
    bool found = false;
    for (uint32_t at = 0; at < links.count; at++)
        found |= links.targets[at] == node;
    return found && links.count > 1;
}

/* Sets `*drift` to what it costs, which is 0 if it leaves the cycle as it is. */
static bool shorten_cycle(shortener *shortener, onus_range cycle, double allowed, double *drift)
{
    const onus_arena *arena = &shortener->game->arena;
    uint32_t early = 0;
    const uint32_t count = list_rows(shortener, cycle, &early);
    double roundings = 0;
    bool changes = false;
    for (uint32_t at = 0; at < count; at++) {
        const uint32_t node = shortener->rows[at];
        for (uint32_t edge = arena->offsets[node]; edge < arena->offsets[node + 1]; edge++) {
            const uint32_t next = arena->successors[edge];
            shortener->gains[node] += arena->probabilities[edge] * onus_reward_of(arena, edge);
            changes |= next >= cycle.first && arena->owners[next] == ONUS_CHANCE;
            roundings += arena->probabilities[edge] < least_weight ? INFINITY : 4;
        }
    }
    *drift = 0;
    if (!onus_shorten_chain(shortener->chain, arena, shortener->rows, count, early,
                            shortener->gains, &roundings))
        return false;
    size_t edge_count = 0;
    size_t repeated = 0;
    for (uint32_t at = 0; at < count; at++) {
        const onus_links links = onus_links_of(shortener->chain, shortener->rows[at]);
        for (uint32_t link = 0; link < links.count; link++)
            roundings += links.weights[link] < least_weight ? INFINITY : 2;
        shortener->shortened[shortener->rows[at]] = true;
        edge_count += links.count;
    }
    for (uint32_t node = cycle.first; node < cycle.end; node++) {
        for (uint32_t edge = arena->offsets[node];
             arena->owners[node] != ONUS_CHANCE && edge < arena->offsets[node + 1]; edge++) {
            if (!comes_back(shortener, node, edge))
                continue;
            const uint32_t links = onus_links_of(shortener->chain, arena->successors[edge]).count;
            repeated++;
            edge_count += links;
            roundings += links + 4.0;
        }
    }
    const bool kept = (changes || repeated > 0) && roundings * DBL_EPSILON <= allowed;
    for (uint32_t at = 0; at < count; at++)
        shortener->shortened[shortener->rows[at]] = kept;
    shortener->node_count += kept ? repeated : 0;
    shortener->edge_count += kept ? edge_count : 0;
    *drift = kept ? roundings * DBL_EPSILON : 0;
    return true;
}

/* Writes a row without its link to `dropped`, if any. Each try earns `reward` besides. */
static void write_row(const shortener *shortener, uint32_t row, uint32_t dropped, double reward,
                      onus_writer *writer)
{
    const onus_links links = onus_links_of(shortener->chain, row);
    double whole = 0;
    double kept = 0;
    for (uint32_t at = 0; at < links.count; at++) {
        whole += links.weights[at];
        kept += links.targets[at] == dropped ? 0 : links.weights[at];
    }
    const double earned = (shortener->gains[row] + reward * whole) / kept;
    for (uint32_t at = 0; at < links.count; at++)
        if (links.targets[at] != dropped)
            onus_write_edge(
                writer, (onus_edge){links.targets[at], false, links.weights[at] / kept, earned});
    onus_write_node(writer, ONUS_CHANCE, 0, shortener->game->arena.priorities[row]);
}

/* Nodes keep their numbers, and the repeated moves come after them. */
static bool write_game(onus_pool *pool, const shortener *shortener, onus_writer *writer)
{
    const onus_arena *old = &shortener->game->arena;
    if (!onus_writer_init(pool, writer, old, shortener->node_count, shortener->edge_count))
        return false;
    for (uint32_t node = ONUS_FIRST_OPEN_NODE, added = old->node_count; node < old->node_count;
         node++) {
        if (shortener->shortened[node]) {
            write_row(shortener, node, ONUS_NONE, 0, writer);
            continue;
        }
        for (uint32_t edge = old->offsets[node]; edge < old->offsets[node + 1]; edge++)
            onus_write_edge(writer, comes_back(shortener, node, edge)
                                        ? (onus_edge){.successor = added++}
                                        : onus_edge_at(old, edge));
        onus_write_node(writer, old->owners[node], old->flags[node], old->priorities[node]);
        if (!onus_tick(pool->context, node))
            return false;
    }
    for (uint32_t node = ONUS_FIRST_OPEN_NODE; node < old->node_count; node++)
        for (uint32_t edge = old->offsets[node];
             !shortener->shortened[node] && edge < old->offsets[node + 1]; edge++)
            if (comes_back(shortener, node, edge))
                write_row(shortener, old->successors[edge], node, onus_reward_of(old, edge),
                          writer);
    return true;
}

bool onus_take_shortcuts(onus_pool *pool, onus_reduced *game, uint32_t depth, double *drift)
{
    ONUS_SCRATCH(scratch, pool->context);
    const uint32_t count = game->arena.node_count;
    onus_effort effort = {pool->context, .limit = UINT64_MAX};
    shortener shortener = {
        .game = game,
        .chain = onus_chain_new(&scratch, &effort, DBL_MANT_DIG, count),
        .rows = ONUS_NEW(&scratch, uint32_t, count),
        .gains = ONUS_NEW(&scratch, double, count),
        .shortened = ONUS_NEW(&scratch, bool, count),
        .node_count = count,
        .edge_count = onus_edge_count(&game->arena),
    };
    double sum = 0;
    double largest = 0;
    for (uint32_t at = 0; scratch.context->status == ONUS_OK && at < game->cycle_count; at++) {
        double own = 0;
        if (!shorten_cycle(&shortener, game->cycles[at], most_drift / depth, &own))
            break;
        sum += own;
        largest = fmax(largest, own);
    }
    if (scratch.context->status != ONUS_OK || sum == 0)
        return scratch.context->status == ONUS_OK;
    *drift = fmin(sum, largest * depth) + 2 * DBL_EPSILON;
    onus_writer writer;
    uint32_t *places = ONUS_NEW(&scratch, uint32_t, shortener.node_count);
    if (places == NULL || !write_game(&scratch, &shortener, &writer) ||
        !onus_lay_out(pool, &writer.arena, writer.arena.initial, game, places))
        return false;
    return onus_find_predecessors(pool, &game->arena, &game->predecessors);
}
