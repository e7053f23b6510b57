/* The search follows Hoffman and Karp (1966): the leaver improves its moves against the opponent's
 * best response. Nothing rests on it. Each bound is proved afterwards, by a certificate.
 *
 * The certificate. Fix one side's moves, say the maximiser's, and let x be such that at every node
 * where it is above 0, x lies strictly below the mean or, where a player moves, every open choice
 * of gain + x[successor]. Then whatever the opponent does, x plus the gains so far rises in
 * expectation with each step. So no play stays for ever, with positive probability, among nodes
 * with x > 0 while it earns nothing, and the fixed moves guarantee x. The minimiser's case is the
 * mirror image. Such an x is the value of the opponent's best response in a game that is tilted
 * against the fixed side by a tiny share per step. The share is far above all rounding, so one pass
 * can verify the inequalities. It costs that share times the expected number of steps; where this
 * is too much, longer numbers allow a smaller one.
 *
 * The drift. A probability stands for any within an epsilon of it. In doubles the certificate has
 * room for that at every node. With longer numbers it does not, but under any two strategies a
 * value is a ratio of two sums of products, each with one weight from every chance node (the Markov
 * chain tree theorem). So if each of n nodes has its weights off by a share d, the value is off by
 * a share of 2nd, to first order, however slow the chain is. */
#include "games/quantitative/strategies.h"

#include "games/quantitative/subgame.h"

#include <string.h>

enum {
    /* The tilt is 2^(this - bits). */
    PLAIN_SLACK_BITS = 9,
    LONG_SLACK_BITS = 32,
    IMPROVING_SWEEPS = 8,
    MOST_REFINEMENTS = 12,
    SPARE_ROUNDS = 200,
    MOST_PLAIN_ROUNDS = 500,
};

/* Doubles underflow. So upper bounds gain the first at each step, and lower bounds lose the second.
 */
static const double least_gain = 0x1p-960;
static const double least_value = 0x1p-900;

/* The places of a search's own numbers. */
enum {
    FACTOR, /* What the tilt leaves of a value at each step. */
    ABOVE,  /* A player switches for a gain by these factors, by onus_side. */
    BELOW,
    OPTION,
    BAR,
    WEIGHT,
    TOTAL,
    OWN_NUMBERS,
};

typedef struct search {
    const onus_trial *trial;
    onus_subgame game;
    uint32_t bits;
    const double *gains;
    double extra_gain;
    uint32_t *moves;
    onus_number *values; /* Per node. */
    onus_number *own;
    double tilt; /* 1 to lower all values, -1 to raise them, or 0. */
    onus_chain *chain;
    double *corrections; /* Per node, if the chain has doubles and the values are longer. */
    uint64_t ration;
    uint32_t rounds_left;
    onus_obstacle obstacle; /* ONUS_SINGULAR stands for any want of digits. */
} search;

#define OWN(place) onus_number_at(bits, search->own, (place))
#define VALUE(node) onus_number_at(bits, search->values, (node))

static uint32_t tilt_shift(uint32_t bits)
{
    return bits - (bits == DBL_MANT_DIG ? PLAIN_SLACK_BITS : LONG_SLACK_BITS);
}

ONUS_GENERIC void follow(uint32_t bits, const search *search, uint32_t edge, onus_number *result)
{
    onus_number_set(bits, result, search->gains[edge] + search->extra_gain);
    onus_number_add(bits, result, result, VALUE(search->game.arena.successors[edge]));
}

/* What the node's successors make it worth under the present moves, without the tilt. */
ONUS_GENERIC void look_ahead(uint32_t bits, const search *search, uint32_t node,
                             onus_number *result)
{
    const onus_range edges = onus_taken_edges(&search->game.arena, search->moves, node);
    if (edges.end - edges.first == 1) {
        follow(bits, search, edges.first, OWN(OPTION));
        onus_number_copy(bits, result, OWN(OPTION));
        return;
    }
    onus_number_set(bits, OWN(BAR), 0);
    onus_number_set(bits, OWN(TOTAL), 0);
    for (uint32_t edge = edges.first; edge < edges.end; edge++) {
        follow(bits, search, edge, OWN(OPTION));
        onus_number_set(bits, OWN(WEIGHT), search->game.arena.probabilities[edge]);
        onus_number_add(bits, OWN(TOTAL), OWN(TOTAL), OWN(WEIGHT));
        onus_number_multiply(bits, OWN(OPTION), OWN(OPTION), OWN(WEIGHT));
        onus_number_add(bits, OWN(BAR), OWN(BAR), OWN(OPTION));
    }
    onus_number_divide(bits, result, OWN(BAR), OWN(TOTAL));
}

static inline bool spend_on_sweep(const search *search)
{
    const uint64_t edges = onus_edge_count(&search->game.arena);
    return onus_spend(search->trial->effort, 2 * edges * onus_operation_work(search->bits));
}

static inline bool tick(uint32_t bits, const search *search, uint32_t step)
{
    const uint32_t between_polls = bits == DBL_MANT_DIG ? 0x3fff : 0xff;
    return (step & between_polls) != between_polls || onus_poll(search->trial->effort->context);
}

ONUS_GENERIC bool solve_directly(uint32_t bits, const search *search)
{
    const onus_arena *arena = &search->game.arena;
    for (uint32_t node = 0; node < search->game.outside; node++) {
        const onus_range edges = onus_taken_edges(arena, search->moves, node);
        onus_number_set(bits, VALUE(node), 0);
        for (uint32_t edge = edges.first; edge < edges.end; edge++) {
            onus_number_set(bits, OWN(OPTION), search->gains[edge] + search->extra_gain);
            onus_number_set(bits, OWN(WEIGHT), arena->probabilities[edge]);
            onus_number_multiply(bits, OWN(OPTION), OWN(OPTION), OWN(WEIGHT));
            onus_number_add(bits, VALUE(node), VALUE(node), OWN(OPTION));
        }
        if (!tick(bits, search, node))
            return false;
    }
    return spend_on_sweep(search) && onus_solve_chain(search->chain, search->values);
}

/* Iterative refinement (Wilkinson 1963): the chain, in doubles, solves for what the longer values
 * still lack. That works as long as plays take well under 1 / epsilon steps. */
static bool refine(search *search)
{
    const uint32_t bits = search->bits;
    const uint32_t count = search->game.outside;
    for (uint32_t round = 0; round < MOST_REFINEMENTS; round++) {
        bool settled = true;
        for (uint32_t node = 0; node < count; node++) {
            look_ahead(bits, search, node, OWN(TOTAL));
            onus_number_multiply(bits, OWN(TOTAL), OWN(TOTAL), OWN(FACTOR));
            onus_number_subtract(bits, OWN(TOTAL), OWN(TOTAL), VALUE(node));
            search->corrections[node] = onus_number_read(bits, OWN(TOTAL));
            settled &= fabs(search->corrections[node]) <=
                       ldexp(onus_number_read(bits, VALUE(node)), -(int)tilt_shift(bits) - 4);
            if (!tick(bits, search, node))
                return false;
        }
        if (!spend_on_sweep(search))
            return false;
        if (settled)
            return true;
        if (!onus_solve_chain(search->chain, (onus_number *)search->corrections))
            return false;
        for (uint32_t node = 0; node < count; node++) {
            const double correction = search->corrections[node];
            onus_number_set(bits, OWN(TOTAL), isfinite(correction) ? correction : 0);
            onus_number_add(bits, VALUE(node), VALUE(node), OWN(TOTAL));
        }
    }
    search->obstacle = ONUS_SINGULAR;
    return false;
}

/* Computes the values under the present moves. */
static bool evaluate(search *search)
{
    const uint32_t bits = search->bits;
    search->obstacle = search->rounds_left-- == 0
                           ? ONUS_SINGULAR
                           : onus_factor_chain(search->chain, &search->game.arena, search->moves,
                                               search->tilt, tilt_shift(bits), search->ration);
    if (search->obstacle != ONUS_NO_OBSTACLE)
        return false;
    return search->corrections != NULL ? refine(search)
                                       : ONUS_FOR_BITS(solve_directly, bits, search);
}

ONUS_GENERIC bool beats(uint32_t bits, onus_side side, onus_number *value, onus_number *other)
{
    return side == ONUS_MAXIMISER ? onus_number_less(bits, other, value)
                                  : onus_number_less(bits, value, other);
}

/* One sweep of value iteration, in which the sides in `free`, a bit for each, switch to moves that
 * are better by more than noise. Counts the switches by side. */
ONUS_GENERIC bool improve_in(uint32_t bits, const search *search, unsigned free, uint32_t *switches)
{
    const onus_arena *arena = &search->game.arena;
    for (uint32_t node = 0; node < search->game.outside; node++) {
        const uint32_t owner = arena->owners[node];
        if (owner != ONUS_CHANCE && free >> owner & 1) {
            follow(bits, search, search->moves[node], OWN(BAR));
            onus_number_multiply(bits, OWN(BAR), OWN(BAR), OWN(ABOVE + owner));
            for (uint32_t edge = arena->offsets[node]; edge < arena->offsets[node + 1]; edge++) {
                follow(bits, search, edge, OWN(OPTION));
                if (beats(bits, owner, OWN(OPTION), OWN(BAR))) {
                    onus_number_multiply(bits, OWN(BAR), OWN(OPTION), OWN(ABOVE + owner));
                    search->moves[node] = edge;
                    switches[owner]++;
                }
            }
        }
        look_ahead(bits, search, node, VALUE(node));
        onus_number_multiply(bits, VALUE(node), VALUE(node), OWN(FACTOR));
        if (!tick(bits, search, node))
            return false;
    }
    return spend_on_sweep(search);
}

/* Sweeps carry a switch's effect further than an evaluation would, and for less. */
static bool improve(const search *search, unsigned free, onus_side side, bool *changed)
{
    *changed = false;
    for (uint32_t sweep = 0; sweep < IMPROVING_SWEEPS; sweep++) {
        uint32_t switches[2] = {0};
        if (!ONUS_FOR_BITS(improve_in, search->bits, search, free, switches))
            return false;
        if (switches[side] == 0)
            break;
        *changed = true;
    }
    return true;
}

/* Howard's policy iteration. */
static bool find_best_response(search *search, onus_side responder)
{
    for (bool changed = true; changed;)
        if (!evaluate(search) || !improve(search, 1U << responder, responder, &changed))
            return false;
    return true;
}

static void aim(search *search, const onus_subgame *game, onus_side side, double tilt)
{
    const uint32_t bits = search->bits;
    search->game = *game;
    search->gains = game->gains[side];
    search->extra_gain = bits == DBL_MANT_DIG && side == ONUS_MINIMISER ? least_gain : 0;
    /* A switch may have to travel a node per round. But noise can keep doubles switching for ever.
     */
    const bool capped = bits == DBL_MANT_DIG && game->outside > MOST_PLAIN_ROUNDS;
    search->rounds_left = capped ? MOST_PLAIN_ROUNDS : game->outside + SPARE_ROUNDS;
    search->tilt = tilt;
    onus_number_set_near(bits, OWN(FACTOR), 1, -tilt, tilt_shift(bits));
    onus_number_set_near(bits, OWN(ABOVE), 1, 0.25, tilt_shift(bits));
    onus_number_set_near(bits, OWN(BELOW), 1, -0.25, tilt_shift(bits));
}

static bool find_strategies(search *search, const onus_subgame *game, onus_side leaver)
{
    const unsigned both = 1U << ONUS_MAXIMISER | 1U << ONUS_MINIMISER;
    aim(search, game, leaver, 0);
    for (bool changed = game->has_choice; changed;)
        if (!find_best_response(search, onus_opponent(leaver)) ||
            !improve(search, both, leaver, &changed))
            return false;
    return true;
}

/* Checks the certificate's inequalities, with room for the rounding of this very pass. */
ONUS_GENERIC bool verify(uint32_t bits, search *search, onus_side fixed)
{
    const onus_arena *arena = &search->game.arena;
    const double direction = fixed == ONUS_MAXIMISER ? 1 : -1;
    for (uint32_t node = 0; node < search->game.outside; node++) {
        if (fixed == ONUS_MAXIMISER && onus_number_read(bits, VALUE(node)) <= least_value)
            continue;
        const onus_range edges = {arena->offsets[node], arena->offsets[node + 1]};
        const double terms = arena->owners[node] == ONUS_CHANCE ? edges.end - edges.first : 0;
        look_ahead(bits, search, node, OWN(BAR));
        for (uint32_t edge = edges.first;
             arena->owners[node] == onus_opponent(fixed) && edge < edges.end; edge++) {
            follow(bits, search, edge, OWN(OPTION));
            if (beats(bits, fixed, OWN(BAR), OWN(OPTION)))
                onus_number_copy(bits, OWN(BAR), OWN(OPTION));
        }
        onus_number_set_near(bits, OWN(WEIGHT), 1, direction * (2 * terms + 8), bits - 1);
        onus_number_multiply(bits, OWN(WEIGHT), OWN(WEIGHT), VALUE(node));
        if (!beats(bits, fixed, OWN(BAR), OWN(WEIGHT)))
            search->obstacle = ONUS_SINGULAR;
        if (search->obstacle != ONUS_NO_OBSTACLE || !tick(bits, search, node))
            return false;
    }
    return spend_on_sweep(search);
}

/* Sets one end of each node's bracket to what that side's moves guarantee, drift aside. */
static bool certify(search *search, onus_subgame *game, onus_side fixed, onus_bracket *found)
{
    ONUS_SCRATCH(scratch, search->trial->effort->context);
    const uint32_t bits = search->bits;
    const onus_side leaver = search->trial->bounds->plan->leaver;
    onus_subgame tilted = *game;
    /* A tilt in the leaver's favour would have it stay in end components. */
    if (fixed != leaver && search->trial->has_ends &&
        !onus_collapse_subgame(&scratch, game, leaver, &tilted))
        return false;
    search->moves = ONUS_NEW(&scratch, uint32_t, game->outside);
    if (search->moves == NULL)
        return false;
    memcpy(search->moves, tilted.moves, game->outside * sizeof *search->moves);
    aim(search, &tilted, fixed, fixed == ONUS_MAXIMISER ? 1 : -1);
    if (!find_best_response(search, onus_opponent(fixed)) ||
        !ONUS_FOR_BITS(verify, bits, search, fixed))
        return false;
    for (uint32_t node = 0; node < game->outside; node++) {
        const double value = onus_number_read(bits, VALUE(node));
        if (fixed == ONUS_MAXIMISER)
            found[node].low = fmin(fmax(value - least_value, 0), DBL_MAX);
        else
            found[node].high = fmin(fmax(value, DBL_MIN), search->trial->bounds->plan->top);
    }
    return true;
}

static bool adopt_if_closed(const search *search, const onus_subgame *game,
                            const onus_bracket *found)
{
    const onus_trial *trial = search->trial;
    const onus_bounds *bounds = trial->bounds;
    for (uint32_t node = 0; node < game->outside; node++)
        if (onus_gap(trial->yardstick, found[node]) > trial->allowed && found[node].low < DBL_MAX)
            return false;
    const double rounded = search->bits == DBL_MANT_DIG ? 0 : game->chance_count;
    const double drift = (3 * rounded + 4) * DBL_EPSILON;
    for (uint32_t node = trial->nodes.first; node < trial->nodes.end; node++) {
        const uint32_t local = game->locals[node - trial->nodes.first];
        if (local == game->outside)
            continue;
        onus_set_bracket(bounds, node, trial->lane,
                         (onus_bracket){found[local].low * (1 - drift),
                                        fmin(found[local].high * (1 + drift), bounds->plan->top)});
        const uint32_t move = game->origins[game->moves[local]];
        const uint32_t *edges = &bounds->arena.offsets[node];
        if (bounds->moves != NULL) /* A node that merely leads on has one edge. */
            bounds->moves[node] = move >= edges[0] && move < edges[1] ? move : edges[0];
    }
    return true;
}

/* One attempt, with values of `bits` and a chain of `chain_bits`. */
static onus_obstacle solve_in(const onus_trial *trial, onus_subgame *game, uint32_t bits,
                              uint32_t chain_bits)
{
    ONUS_SCRATCH(scratch, trial->effort->context);
    const onus_side leaver = trial->bounds->plan->leaver;
    const uint32_t count = game->arena.node_count;
    search search = {
        .trial = trial,
        .bits = bits,
        .moves = game->moves,
        .values = onus_resize_numbers(&scratch, bits, NULL, 0, count),
        .own = onus_resize_numbers(&scratch, bits, NULL, 0, OWN_NUMBERS),
        .chain = onus_chain_new(&scratch, trial->effort, chain_bits, count),
        .corrections = chain_bits < bits ? ONUS_NEW(&scratch, double, count) : NULL,
        .ration = trial->evaluation_work * onus_operation_work(chain_bits),
    };
    onus_bracket *found = ONUS_NEW(&scratch, onus_bracket, count);
    if (scratch.context->status != ONUS_OK || !onus_make_proper(game, leaver, trial->effort))
        return ONUS_TOO_COSTLY;
    const bool proved = find_strategies(&search, game, leaver) &&
                        certify(&search, game, leaver, found) &&
                        certify(&search, game, onus_opponent(leaver), found);
    if (proved)
        return adopt_if_closed(&search, game, found) ? ONUS_NO_OBSTACLE : ONUS_SINGULAR;
    return search.obstacle != ONUS_NO_OBSTACLE ? search.obstacle : ONUS_TOO_COSTLY;
}

onus_obstacle onus_iterate_strategies(const onus_trial *trial)
{
    ONUS_SCRATCH(scratch, trial->effort->context);
    onus_subgame game;
    if (!onus_extract_subgame(&scratch, trial->bounds, trial->nodes, trial->lane, trial->effort,
                              &game))
        return ONUS_TOO_COSTLY;
    if (game.unbounded)
        return ONUS_SINGULAR;
    onus_obstacle obstacle = solve_in(trial, &game, DBL_MANT_DIG, DBL_MANT_DIG);
    if (obstacle == ONUS_SINGULAR)
        obstacle = solve_in(trial, &game, ONUS_FEWEST_LONG_BITS, DBL_MANT_DIG);
    for (uint32_t bits = ONUS_FEWEST_LONG_BITS; obstacle == ONUS_SINGULAR && bits <= ONUS_MOST_BITS;
         bits *= 2)
        obstacle = solve_in(trial, &game, bits, bits);
    return obstacle;
}
