/* Zielonka's algorithm (1998), extended to chance as by Hahn, Schewe, Turrini and Zhang (CAV 2016).
 * With two priorities it is the classical Buechi algorithm, and for reaching it is Prob0 or Prob1.
 *
 * All attractors are positive ones. So what the lucky player attracts is hers for good, and what
 * the other attracts is his only if she wins nothing of the rest. */
#include "games/parity.h"

#include "games/components.h"

#include <assert.h>
#include <string.h>

/* Rounds over the whole arena spare the search for components, which costs about four of them. */
enum { ROUNDS_BEFORE_COMPONENTS = 10, ROUNDS_PER_POLL = 8 };

typedef struct solver {
    onus_parity_game game;
    onus_pool *scratch;
    onus_attractor attractor;
    uint8_t *regions;
    onus_indices stack; /* The nodes of each subgame in hand. */
    int64_t work_left;
    uint64_t rounds;
} solver;

/* A stretch of the stack. */
typedef struct subgame {
    size_t first, end;
    int highest[2]; /* From push_open_nodes(): the highest even and odd priority, or -1. */
} subgame;

static bool push_open_nodes(solver *solver, subgame from, subgame *open)
{
    if (!ONUS_RESERVE(solver->scratch, &solver->stack, from.end - from.first))
        return false;
    uint32_t *nodes = solver->stack.items;
    const uint8_t *priorities = solver->game.arena->priorities;
    subgame found = {solver->stack.count, solver->stack.count, {-1, -1}};
    for (size_t at = from.first; at < from.end; at++) {
        if (solver->regions[nodes[at]] != ONUS_OPEN)
            continue;
        const int priority = priorities[nodes[at]];
        if (priority > found.highest[priority % 2])
            found.highest[priority % 2] = priority;
        nodes[found.end++] = nodes[at];
    }
    solver->stack.count = found.end;
    *open = found;
    return true;
}

/* Returns how many nodes were in the region `from`. */
static size_t relabel(const solver *solver, subgame nodes, uint8_t from, uint8_t to)
{
    size_t count = 0;
    for (size_t at = nodes.first; at < nodes.end; at++) {
        uint8_t *region = &solver->regions[solver->stack.items[at]];
        count += *region == from;
        *region = *region == from ? to : *region;
    }
    return count;
}

/* Lets an open node move to one that is open or the player's. */
static void stay(const solver *solver, uint32_t node, onus_player player)
{
    const onus_arena *arena = solver->game.arena;
    for (uint32_t edge = onus_edges_end(arena, solver->game.coalition, node);
         edge-- > arena->offsets[node];) {
        const uint8_t region = solver->regions[arena->successors[edge]];
        if (region == ONUS_OPEN || region == onus_region_of(player))
            solver->attractor.moves[node] = arena->successors[edge];
    }
}

/* Gives the player a subgame, all of whose nodes are open and have priorities on her side. */
static void concede(const solver *solver, subgame nodes, onus_player player)
{
    for (size_t at = nodes.first; solver->attractor.moves != NULL && at < nodes.end; at++)
        stay(solver, solver->stack.items[at], player);
    relabel(solver, nodes, ONUS_OPEN, onus_region_of(player));
}

/* Marks the player's attractor to her region and to the priorities from `least` on. */
static bool attract(solver *solver, subgame nodes, onus_player player, int least, uint8_t mark)
{
    onus_attractor *attractor = &solver->attractor;
    const uint32_t *items = solver->stack.items;
    solver->work_left -= (int64_t)(nodes.end - nodes.first);
    const bool first = solver->rounds == 0; /* It has all open nodes, and as a rule few others. */
    if (first ? !onus_attractor_restart_whole(attractor, player, solver->regions)
              : !onus_attractor_restart(attractor, player, solver->regions, items + nodes.first,
                                        nodes.end - nodes.first))
        return false;
    for (size_t at = nodes.first; least <= UINT8_MAX && at < nodes.end; at++) {
        if (attractor->missing[items[at]] == 0 || attractor->arena->priorities[items[at]] < least)
            continue;
        onus_attractor_seed(attractor, items[at]);
        if (attractor->moves != NULL)
            stay(solver, items[at], player);
    }
    if (!onus_attractor_spread(attractor) ||
        (++solver->rounds % ROUNDS_PER_POLL == 0 && !onus_poll(attractor->context)))
        return false;
    for (size_t at = nodes.first; at < nodes.end; at++) {
        if (solver->regions[items[at]] == ONUS_OPEN && attractor->missing[items[at]] == 0)
            solver->regions[items[at]] = mark;
        attractor->missing[items[at]] = 0;
        if (!onus_tick(attractor->context, at))
            return false;
    }
    return true;
}

static bool extend_region(solver *solver, subgame nodes, onus_player player)
{
    return attract(solver, nodes, player, UINT8_MAX + 1, onus_region_of(player));
}

static bool solve(solver *solver, subgame whole, bool closed);

/* One step of Zielonka's algorithm on the open nodes, which neither player wants to leave. Either
 * the player of the highest priority gets all of them, or her opponent some. */
static bool split(solver *solver, subgame whole, onus_player *gainer, bool *finished)
{
    subgame nodes;
    if (!push_open_nodes(solver, whole, &nodes))
        return false;
    const bool odd = nodes.highest[1] > nodes.highest[0];
    const onus_player player =
        odd ? onus_other_player(solver->game.accepting) : solver->game.accepting;
    const uint8_t own = onus_region_of(player);
    const uint8_t opposed = onus_region_of(onus_other_player(player));
    *finished = true;
    if (nodes.highest[!odd] < 0) {
        concede(solver, nodes, player);
    } else {
        if (!attract(solver, nodes, player, nodes.highest[!odd] + 1, ONUS_ASIDE) ||
            !solve(solver, nodes, true))
            return false;
        *finished = relabel(solver, nodes, opposed, opposed) == 0;
        relabel(solver, nodes, ONUS_ASIDE, *finished ? own : ONUS_OPEN);
        if (!*finished)
            relabel(solver, nodes, own, ONUS_OPEN);
    }
    *gainer = nodes.first == nodes.end ? onus_other_player(solver->game.lucky)
              : *finished              ? player
                                       : onus_other_player(player);
    solver->stack.count = nodes.first;
    return true;
}

/* Decides the open nodes; if they are `closed`, no attractor of a region has any of them. False
 * also if the work runs out. Recurses at most once per priority. */
static bool solve(solver *solver, subgame whole, bool closed)
{
    const onus_player lucky = solver->game.lucky;
    const onus_player other = onus_other_player(lucky);
    const bool has_chance = solver->game.arena->payoff.measure != ONUS_SURE;
    const size_t base = solver->stack.count;
    for (bool finished = false; !finished;) {
        subgame nodes;
        solver->stack.count = base;
        if ((!closed && !extend_region(solver, whole, lucky)) ||
            !push_open_nodes(solver, whole, &nodes))
            return false;
        if (nodes.highest[lucky != solver->game.accepting] < 0) {
            concede(solver, nodes, other);
            break;
        }
        onus_player gainer = other;
        for (; gainer == other && !finished; closed = false)
            if (solver->work_left < 0 || (!closed && !extend_region(solver, nodes, other)) ||
                !split(solver, nodes, &gainer, &finished))
                return false;
        if (gainer == lucky && has_chance)
            finished = relabel(solver, nodes, onus_region_of(other), ONUS_OPEN) == 0 && finished;
    }
    solver->stack.count = base;
    return true;
}

/* A row of components can take a round each, which need not go over all the others. */
static bool solve_by_components(solver *solver, subgame open)
{
    onus_components components;
    for (size_t at = open.first; at < open.end; at++)
        solver->regions[solver->stack.items[at]] = ONUS_OPEN;
    if (!onus_find_components(solver->scratch, solver->game.arena, ONUS_NONE, solver->regions,
                              &components))
        return false;
    assert(components.offsets[components.count] == open.end);
    memcpy(solver->stack.items, components.order, open.end * sizeof *components.order);
    solver->stack.count = open.end;
    solver->work_left = INT64_MAX;
    for (uint32_t at = 0; at < components.count; at++)
        if (!onus_tick(solver->scratch->context, at) ||
            !solve(solver, (subgame){.first = components.offsets[at], components.offsets[at + 1]},
                   false))
            return false;
    return true;
}

bool onus_solve_parity(onus_context *context, const onus_parity_game *game, uint8_t *regions,
                       uint32_t *moves)
{
    ONUS_SCRATCH(scratch, context);
    const onus_arena *arena = game->arena;
    const onus_player players[] = {game->accepting, onus_other_player(game->accepting)};
    solver solver = {*game, &scratch, .regions = regions,
                     .work_left = (int64_t)ROUNDS_BEFORE_COMPONENTS * arena->node_count};
    if (!onus_attractor_init(&scratch, &solver.attractor, arena, game->predecessors,
                             game->coalition) ||
        !ONUS_RESERVE(&scratch, &solver.stack, arena->node_count))
        return false;
    solver.attractor.moves = moves;
    /* Without chance either may go first, and one attractor is enough if the seeker does. */
    if (arena->payoff.measure == ONUS_SURE)
        solver.game.lucky = players[arena->priorities[arena->initial] % 2 == 0];
    for (uint32_t node = 0; node < arena->node_count; node++) {
        const uint32_t first = arena->successors[arena->offsets[node]];
        if (regions[node] == ONUS_OPEN && first == node &&
            arena->offsets[node + 1] - arena->offsets[node] == 1)
            regions[node] = onus_region_of(players[arena->priorities[node] % 2]);
        if (regions[node] == ONUS_OPEN)
            solver.stack.items[solver.stack.count++] = node;
        if (moves != NULL)
            moves[node] = first;
        if (!onus_tick(context, node))
            return false;
    }
    const subgame open = {.end = solver.stack.count};
    return solve(&solver, open, false) ||
           (onus_poll(context) && solve_by_components(&solver, open));
}
