/* It is the seeker's strategy that is improved, as in the method of Hoffman and Karp: one that the
 * hider cannot improve in a single step may still miss an end component. */
#include "games/stochastic/strategies.h"

#include "games/stochastic/reply.h"

#include <string.h>

/* Moves that tie differ by what their plays leak. Not chasing that saves most of the rounds. */
enum { TIE_BITS = 20 };

enum { GUESS_WORK = 8 };

static onus_player mover_at(const onus_duel *duel, uint32_t node)
{
    return onus_has_turn(duel->board, node, duel->lane, ONUS_SAFE_PLAYER) ? ONUS_SAFE_PLAYER
                                                                          : ONUS_REACH_PLAYER;
}

static uint32_t *hint_at(const onus_duel *duel, uint32_t *hints, uint32_t node)
{
    return &hints[2 * (size_t)(node - duel->nodes.first) + mover_at(duel, node)];
}

/* Where there is no hint, a player goes by the guarantees so far, first of all by its own. */
static bool guess_moves(const onus_duel *duel, uint32_t *hints)
{
    const onus_board *board = duel->board;
    const onus_arena *arena = &board->plan->arena;
    for (uint32_t node = duel->nodes.first; node < duel->nodes.end; node++) {
        const onus_player mover = mover_at(duel, node);
        const onus_player other = onus_opponent(mover);
        const double *best = NULL;
        for (uint32_t edge = arena->offsets[node]; edge < arena->offsets[node + 1]; edge++) {
            const double *next = onus_guarantees(board, arena->successors[edge], duel->lane);
            if (best == NULL || next[mover] > best[mover] ||
                (next[mover] == best[mover] && next[other] < best[other])) {
                best = next;
                duel->moves[node - duel->nodes.first] = edge;
            }
        }
        if (*hint_at(duel, hints, node) != 0)
            duel->moves[node - duel->nodes.first] = *hint_at(duel, hints, node);
        if (!onus_spend(duel->effort, GUESS_WORK))
            return false;
    }
    return true;
}

static bool improve_seeker(const onus_duel *duel, mpf_t *numbers, bool *changed)
{
    const onus_arena *arena = &duel->board->plan->arena;
    const onus_player seeker = duel->board->plan->seeker;
    *changed = false;
    for (uint32_t node = duel->nodes.first; node < duel->nodes.end; node++) {
        if (!onus_has_turn(duel->board, node, duel->lane, seeker))
            continue;
        uint32_t *move = &duel->moves[node - duel->nodes.first];
        for (uint32_t edge = arena->offsets[node]; edge < arena->offsets[node + 1]; edge++) {
            mpf_set(numbers[0], onus_duel_value(duel, arena->successors[edge], seeker));
            onus_shrink(numbers[0], onus_leak_bits(duel) - TIE_BITS, numbers[1]);
            if (mpf_cmp(numbers[0], onus_duel_value(duel, arena->successors[*move], seeker)) > 0) {
                *move = edge;
                *changed = true;
            }
            if (!onus_spend(duel->effort, 2 * onus_operation_work(duel->bits)))
                return false;
        }
    }
    return true;
}

static bool is_hopeful(const onus_duel *duel, const bool *hopeful, uint32_t edge)
{
    const uint32_t next = duel->board->plan->arena.successors[edge];
    return next >= duel->nodes.first
               ? hopeful[next - duel->nodes.first]
               : onus_guarantees(duel->board, next, duel->lane)[duel->board->plan->seeker] > 0;
}

static bool gains_hope(const onus_duel *duel, const bool *hopeful, uint32_t node)
{
    const onus_plan *plan = duel->board->plan;
    const bool hides = onus_has_turn(duel->board, node, duel->lane, onus_opponent(plan->seeker));
    uint32_t *move = &duel->moves[node - duel->nodes.first];
    for (uint32_t edge = plan->arena.offsets[node]; edge < plan->arena.offsets[node + 1]; edge++) {
        if (is_hopeful(duel, hopeful, edge) == hides)
            continue;
        if (!hides && !is_hopeful(duel, hopeful, *move))
            *move = edge;
        return !hides;
    }
    return hides;
}

/* Where the seeker has no chance yet, any way to a node with one is an improvement. Improving by
 * values alone would find such ways one step per round. */
static bool spread_hope(const onus_duel *duel)
{
    ONUS_SCRATCH(scratch, duel->effort->context);
    const uint32_t count = duel->nodes.end - duel->nodes.first;
    bool *hopeful = ONUS_NEW(&scratch, bool, count);
    if (hopeful == NULL)
        return false;
    for (uint32_t at = 0; at < count; at++)
        hopeful[at] = mpf_sgn(duel->values[at]) > 0;
    for (bool changed = true, upwards = true; changed; upwards = !upwards) {
        changed = false;
        for (uint32_t step = 0; step < count; step++) {
            const uint32_t at = upwards ? step : count - 1 - step;
            if (!hopeful[at] && gains_hope(duel, hopeful, duel->nodes.first + at))
                changed = hopeful[at] = true;
            if (!onus_spend(duel->effort, 2))
                return false;
        }
    }
    return true;
}

static void read_values(const onus_duel *duel, onus_player player, onus_pair *found)
{
    for (uint32_t at = 0; at < duel->nodes.end - duel->nodes.first; at++)
        found[at][player] = onus_round_down(duel->values[at]);
}

static bool play_out(onus_duel *duel, uint32_t *hints, onus_pair *found)
{
    ONUS_SCRATCH(scratch, duel->effort->context);
    const onus_player seeker = duel->board->plan->seeker;
    const size_t count = duel->nodes.end - duel->nodes.first;
    if (!onus_spend(duel->effort, count * onus_operation_work(duel->bits)))
        return false;
    mpf_t *numbers = onus_new_numbers(&scratch, 2, duel->bits);
    duel->values = onus_new_numbers(&scratch, count + 1, duel->bits);
    if (numbers == NULL || duel->values == NULL)
        return false;
    for (bool changed = true; changed;) {
        if (!onus_find_reply(duel, seeker) || !improve_seeker(duel, numbers, &changed) ||
            (changed && !spread_hope(duel)))
            return false;
        for (uint32_t node = duel->nodes.first; node < duel->nodes.end; node++)
            *hint_at(duel, hints, node) = duel->moves[node - duel->nodes.first];
    }
    read_values(duel, seeker, found);
    if (!onus_find_reply(duel, onus_opponent(seeker)))
        return false;
    read_values(duel, onus_opponent(seeker), found);
    return true;
}

static bool adopt_if_closed(const onus_duel *duel, onus_pair *found, double allowed)
{
    const onus_board *board = duel->board;
    const uint32_t count = duel->nodes.end - duel->nodes.first;
    for (uint32_t at = 0; at < count; at++)
        if (1 - found[at][ONUS_SAFE_PLAYER] - found[at][ONUS_REACH_PLAYER] > allowed)
            return false;
    for (uint32_t at = 0; at < count; at++)
        memcpy(onus_guarantees(board, duel->nodes.first + at, duel->lane), found[at],
               sizeof(onus_pair));
    if (board->moves != NULL)
        memcpy(board->moves + duel->nodes.first, duel->moves, count * sizeof *duel->moves);
    return true;
}

onus_attempt onus_iterate_strategies(const onus_board *board, onus_range nodes, uint32_t lane,
                                     double allowed, uint32_t *hints, onus_effort *effort)
{
    ONUS_SCRATCH(scratch, effort->context);
    onus_duel duel = {board, nodes, lane, effort,
                      .moves = ONUS_NEW(&scratch, uint32_t, nodes.end - nodes.first)};
    onus_pair *found = ONUS_NEW(&scratch, onus_pair, nodes.end - nodes.first);
    if (duel.moves == NULL || found == NULL || !guess_moves(&duel, hints))
        return ONUS_EXHAUSTED;
    for (duel.bits = ONUS_FEWEST_BITS; duel.bits <= ONUS_MOST_BITS; duel.bits *= 4) {
        if (!play_out(&duel, hints, found))
            return duel.hopeless ? ONUS_HOPELESS : ONUS_EXHAUSTED;
        if (adopt_if_closed(&duel, found, allowed))
            return ONUS_CLOSED;
    }
    return ONUS_HOPELESS;
}
