/* It is the seeker's strategy that is improved, as in the method of Hoffman and Karp: one that the
 * hider cannot improve in a single step may still miss an end component. */
#include "games/stochastic/strategies.h"

#include "games/stochastic/reply.h"

#include <string.h>

/* Starts from what the sweeps have learnt. */
static void guess_moves(const onus_duel *duel)
{
    const onus_board *board = duel->board;
    const onus_arena *arena = &board->plan->arena;
    for (uint32_t node = duel->nodes.first; node < duel->nodes.end; node++) {
        const double sign = onus_has_turn(board, node, duel->lane, ONUS_SAFE_PLAYER) ? 1 : -1;
        double best = -2;
        for (uint32_t edge = arena->offsets[node]; edge < arena->offsets[node + 1]; edge++) {
            const double *next = onus_guarantees(board, arena->successors[edge], duel->lane);
            const double lead = sign * (next[ONUS_SAFE_PLAYER] - next[ONUS_REACH_PLAYER]);
            if (lead > best) {
                best = lead;
                duel->moves[node - duel->nodes.first] = edge;
            }
        }
    }
}

/* A move must win by more than the leak, which is more than the reply may be off by. */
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
            onus_leak(duel, numbers[0], numbers[1]);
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

static void read_values(const onus_duel *duel, onus_player player, onus_pair *found)
{
    for (uint32_t at = 0; at < duel->nodes.end - duel->nodes.first; at++)
        found[at][player] = onus_round_down(duel->values[at]);
}

static bool play_out(onus_duel *duel, onus_pair *found)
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
    for (bool changed = true; changed;)
        if (!onus_find_reply(duel, seeker) || !improve_seeker(duel, numbers, &changed))
            return false;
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
                                     double allowed, onus_effort *effort)
{
    ONUS_SCRATCH(scratch, effort->context);
    onus_duel duel = {board, nodes, lane, effort,
                      .moves = ONUS_NEW(&scratch, uint32_t, nodes.end - nodes.first)};
    onus_pair *found = ONUS_NEW(&scratch, onus_pair, nodes.end - nodes.first);
    if (duel.moves == NULL || found == NULL)
        return ONUS_EXHAUSTED;
    guess_moves(&duel);
    for (duel.bits = ONUS_FEWEST_BITS; duel.bits <= ONUS_MOST_BITS; duel.bits *= 4) {
        if (!play_out(&duel, found))
            return duel.hopeless ? ONUS_HOPELESS : ONUS_EXHAUSTED;
        if (adopt_if_closed(&duel, found, allowed))
            return ONUS_CLOSED;
    }
    return ONUS_HOPELESS;
}
