#include "games/quantitative/run.h"

#include <math.h>
#include <string.h>

static const uint64_t work_limit = UINT64_C(1) << 35;

/* Whether a play that gets here has its value. */
static bool is_final(const onus_arena *arena, uint32_t node)
{
    const onus_payoff *payoff = &arena->payoff;
    if (payoff->measure == ONUS_CUMULATIVE_REWARD)
        return false;
    bool stays = true;
    for (uint32_t edge = arena->offsets[node]; edge < arena->offsets[node + 1]; edge++)
        stays &= arena->successors[edge] == node;
    return stays ||
           (arena->flags[node] & ONUS_TARGET && !(payoff->has_horizon && payoff->first_step > 0));
}

/* Puts the sinks in front. Final nodes become targets that lead to a sink. */
static bool add_sinks(onus_pool *pool, const onus_arena *old, onus_writer *writer)
{
    if (!onus_writer_init(pool, writer, old, old->node_count, onus_edge_count(old)))
        return false;
    writer->arena.initial += ONUS_FIRST_OPEN_NODE;
    for (uint32_t node = 0; node < old->node_count; node++) {
        const bool final = is_final(old, node);
        const uint32_t end = final ? old->offsets[node] : old->offsets[node + 1];
        for (uint32_t edge = old->offsets[node]; edge < end; edge++) {
            onus_edge copy = onus_edge_at(old, edge);
            copy.successor += ONUS_FIRST_OPEN_NODE;
            onus_write_edge(writer, copy);
        }
        if (final)
            onus_write_edge(writer, (onus_edge){.successor = onus_sink_for(old, node)});
        onus_write_node(writer, final ? ONUS_HELPERS : old->owners[node],
                        final ? ONUS_TARGET : old->flags[node], old->priorities[node]);
        if (!onus_tick(pool->context, node))
            return false;
    }
    return true;
}

/* The first edge of a laid-out node that is like the move of the plan's node for it. */
static uint32_t match_move(const onus_arena *arena, const onus_solver *solver, uint32_t node)
{
    const onus_plan *plan = solver->bounds.plan;
    const onus_arena *planned = &plan->game.arena;
    const uint32_t move = solver->bounds.moves[onus_place_of(plan, node)];
    uint32_t edge = arena->offsets[node];
    while (edge + 1 < arena->offsets[node + 1] &&
           !(onus_place_of(plan, arena->successors[edge]) == planned->successors[move] &&
             onus_reward_of(arena, edge) == onus_reward_of(planned, move) &&
             (!plan->has_horizon ||
              onus_bits_has(arena->steps, edge) == onus_bits_has(planned->steps, move))))
        edge++;
    return edge;
}

static onus_solver *solve(onus_pool *pool, const onus_reduced *reduced, const onus_bits *coalition,
                          double precision)
{
    const onus_plan *plan = onus_make_plan(pool, reduced, true);
    onus_solver *solver = plan == NULL ? NULL : onus_solver_new(pool, plan, ONUS_PORTABLE, 1);
    if (solver == NULL)
        return NULL;
    const onus_arena *arena = &plan->game.arena;
    uint8_t *members = ONUS_NEW(pool, uint8_t, arena->actor_count);
    solver->bounds.moves = ONUS_NEW(pool, uint32_t, arena->node_count);
    if (members == NULL || solver->bounds.moves == NULL)
        return NULL;
    memcpy(solver->bounds.moves, arena->offsets, arena->node_count * sizeof(uint32_t));
    for (uint32_t actor = 0; actor < arena->actor_count; actor++)
        members[actor] = onus_bits_has(coalition, actor);
    const onus_goal goal = {.relative = precision, .clear = {0, INFINITY}};
    onus_bracket value;
    return onus_solver_run(solver, members, 1, &goal, work_limit, &value) ? solver : NULL;
}

bool onus_solve_numbers(onus_pool *pool, const onus_arena *arena, const onus_bits *coalition,
                        double precision, onus_bracket **values, uint32_t **moves)
{
    ONUS_SCRATCH(scratch, pool->context);
    ONUS_SCRATCH(brief, pool->context);
    onus_writer shifted;
    onus_reduced reduced;
    uint32_t *places = ONUS_NEW(&scratch, uint32_t, (size_t)arena->node_count + 2);
    if (places == NULL || !add_sinks(&brief, arena, &shifted) ||
        !onus_lay_out(&scratch, &shifted.arena, ONUS_NONE, &reduced, places))
        return false;
    onus_pool_close(&brief);
    if (!onus_find_predecessors(&scratch, &reduced.arena, &reduced.predecessors))
        return false;
    const onus_solver *solver = solve(&scratch, &reduced, coalition, precision);
    *values = ONUS_NEW(pool, onus_bracket, arena->node_count);
    *moves = ONUS_NEW(pool, uint32_t, arena->node_count);
    if (solver == NULL || *values == NULL || *moves == NULL)
        return false;
    const onus_plan *plan = solver->bounds.plan;
    for (uint32_t node = 0; node < arena->node_count; node++) {
        const uint32_t place = places[node + ONUS_FIRST_OPEN_NODE];
        const uint32_t edge = match_move(&reduced.arena, solver, place);
        (*values)[node] = onus_bracket_at(&solver->bounds, onus_place_of(plan, place), 0);
        (*moves)[node] = arena->offsets[node] + edge - reduced.arena.offsets[place];
        if (!onus_tick(pool->context, node))
            return false;
    }
    return true;
}
