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

#include "games/quantitative/elimination.h"
#include "games/quantitative/subgame.h"

#include <string.h>

enum {
    /* The tilt is 2^(this - bits). */
    PLAIN_SLACK_BITS = 9,
    LONG_SLACK_BITS = 32,
    IMPROVING_SWEEPS = 8,
    SPARE_ROUNDS = 200,
};

/* Doubles underflow. So upper bounds gain the first at each step, and lower bounds lose the second.
 */
static const double least_gain = 0x1p-960;
static const double least_value = 0x1p-900;

/* The places of a search's own numbers. */
enum {
    TILT,   /* Values are divided by 1 + this at each step. */
    FACTOR, /* The inverse of that sum. */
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
    const onus_subgame *game;
    uint32_t bits;
    const double *gains;
    double extra_gain;
    uint32_t *moves;
    onus_number *values; /* Per node. */
    onus_number *own;
    onus_equations equations;
    uint32_t *incoming, *order; /* Per node. */
    uint32_t rounds_left;
    bool inconclusive; /* It failed for want of digits. */
} search;

#define OWN(place) onus_number_at(bits, search->own, (place))
#define VALUE(node) onus_number_at(bits, search->values, (node))

static uint32_t tilt_shift(uint32_t bits)
{
    return bits - (bits == DBL_MANT_DIG ? PLAIN_SLACK_BITS : LONG_SLACK_BITS);
}

static inline onus_range taken_edges(const search *search, uint32_t node)
{
    const onus_arena *arena = &search->game->arena;
    if (arena->owners[node] == ONUS_CHANCE)
        return (onus_range){arena->offsets[node], arena->offsets[node + 1]};
    return (onus_range){search->moves[node], search->moves[node] + 1};
}

ONUS_GENERIC void follow(uint32_t bits, const search *search, uint32_t edge, onus_number *result)
{
    onus_number_set(bits, result, search->gains[edge] + search->extra_gain);
    onus_number_add(bits, result, result, VALUE(search->game->arena.successors[edge]));
}

/* What the node's successors make it worth under the present moves, without the tilt. */
ONUS_GENERIC void look_ahead(uint32_t bits, const search *search, uint32_t node,
                             onus_number *result)
{
    const onus_range edges = taken_edges(search, node);
    if (edges.end - edges.first == 1) {
        follow(bits, search, edges.first, OWN(OPTION));
        onus_number_copy(bits, result, OWN(OPTION));
        return;
    }
    onus_number_set(bits, OWN(BAR), 0);
    onus_number_set(bits, OWN(TOTAL), 0);
    for (uint32_t edge = edges.first; edge < edges.end; edge++) {
        follow(bits, search, edge, OWN(OPTION));
        onus_number_set(bits, OWN(WEIGHT), search->game->arena.probabilities[edge]);
        onus_number_add(bits, OWN(TOTAL), OWN(TOTAL), OWN(WEIGHT));
        onus_number_multiply(bits, OWN(OPTION), OWN(OPTION), OWN(WEIGHT));
        onus_number_add(bits, OWN(BAR), OWN(BAR), OWN(OPTION));
    }
    onus_number_divide(bits, result, OWN(BAR), OWN(TOTAL));
}

static inline bool spend_on_sweep(const search *search)
{
    const uint64_t edges = onus_edge_count(&search->game->arena);
    return onus_spend(search->trial->effort, 2 * edges * onus_operation_work(search->bits));
}

static inline bool tick(uint32_t bits, const search *search, uint32_t step)
{
    const uint32_t between_polls = bits == DBL_MANT_DIG ? 0x3fff : 0xff;
    return (step & between_polls) != between_polls || onus_poll(search->trial->effort->context);
}

/* Orders the nodes that no cycle of the present moves leads to, sources first, and puts the others
 * behind them. Returns where those start. As a rule they are few. */
static uint32_t peel(const search *search)
{
    const uint32_t *successors = search->game->arena.successors;
    const uint32_t count = search->game->outside;
    uint32_t *incoming = search->incoming;
    memset(incoming, 0, count * sizeof *incoming);
    incoming[count] = 1;
    for (uint32_t node = 0; node < count; node++)
        for (onus_range edges = taken_edges(search, node); edges.first < edges.end; edges.first++)
            incoming[successors[edges.first]]++;
    uint32_t peeled = 0;
    for (uint32_t node = count; node-- > 0;) {
        search->order[peeled] = node;
        peeled += incoming[node] == 0;
    }
    for (uint32_t at = 0; at < peeled; at++) {
        for (onus_range edges = taken_edges(search, search->order[at]); edges.first < edges.end;
             edges.first++) {
            search->order[peeled] = successors[edges.first];
            peeled += --incoming[successors[edges.first]] == 0;
        }
    }
    for (uint32_t node = 0, at = peeled; node < count; node++) {
        search->order[at] = node;
        at += incoming[node] != 0;
    }
    return peeled;
}

ONUS_GENERIC bool write_row(uint32_t bits, search *search, uint32_t node)
{
    const onus_arena *arena = &search->game->arena;
    onus_number *gain = onus_gain_of(bits, &search->equations, node);
    onus_number *exit = onus_exit_of(bits, &search->equations, node);
    for (onus_range edges = taken_edges(search, node); edges.first < edges.end; edges.first++) {
        const uint32_t next = arena->successors[edges.first];
        onus_number_set(bits, OWN(WEIGHT), arena->probabilities[edges.first]);
        onus_number_set(bits, OWN(OPTION), search->gains[edges.first] + search->extra_gain);
        onus_number_multiply(bits, OWN(OPTION), OWN(OPTION), OWN(WEIGHT));
        onus_number_add(bits, gain, gain, OWN(OPTION));
        onus_number_multiply(bits, OWN(OPTION), OWN(TILT), OWN(WEIGHT));
        onus_number_add(bits, exit, exit, OWN(OPTION));
        if (next == search->game->outside)
            onus_number_add(bits, exit, exit, OWN(WEIGHT));
        else if (!onus_add_weight(&search->equations, node, next, OWN(WEIGHT)))
            return false;
    }
    return true;
}

/* Computes the values under the present moves. */
ONUS_GENERIC bool evaluate_in(uint32_t bits, search *search)
{
    const uint32_t count = search->game->outside;
    const uint32_t peeled = peel(search);
    onus_equations_start(&search->equations, search->order + peeled, count - peeled);
    for (uint32_t at = peeled; at < count; at++)
        if (!write_row(bits, search, search->order[at]) || !tick(bits, search, at))
            return false;
    if (!onus_solve_equations(&search->equations, search->values))
        return false;
    for (uint32_t at = peeled; at-- > 0;) {
        onus_number *value = VALUE(search->order[at]);
        look_ahead(bits, search, search->order[at], value);
        onus_number_multiply(bits, value, value, OWN(FACTOR));
        if (!tick(bits, search, at))
            return false;
    }
    return spend_on_sweep(search);
}

static bool evaluate(search *search)
{
    onus_effort *effort = search->trial->effort;
    const uint64_t limit = effort->limit;
    const uint64_t ration = search->trial->evaluation_work * onus_operation_work(search->bits);
    if (search->rounds_left-- == 0) {
        search->inconclusive = true;
        return false;
    }
    effort->limit = limit - effort->done > ration ? effort->done + ration : limit;
    const bool done = ONUS_FOR_BITS(evaluate_in, search->bits, search);
    effort->limit = limit;
    search->inconclusive = search->equations.obstacle == ONUS_SINGULAR;
    return done;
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
    const onus_arena *arena = &search->game->arena;
    for (uint32_t node = 0; node < search->game->outside; node++) {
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

/* `tilt` is 1 to lower all values, -1 to raise them, or 0. */
static void aim(search *search, const onus_subgame *game, onus_side side, double tilt)
{
    const uint32_t bits = search->bits;
    search->game = game;
    search->gains = game->gains[side];
    search->extra_gain = bits == DBL_MANT_DIG && side == ONUS_MINIMISER ? least_gain : 0;
    search->rounds_left = game->outside + SPARE_ROUNDS;
    onus_number_set_near(bits, OWN(TILT), 0, tilt, tilt_shift(bits));
    onus_number_set_near(bits, OWN(FACTOR), 1, -tilt, tilt_shift(bits));
    onus_number_set_near(bits, OWN(ABOVE), 1, 0.25, tilt_shift(bits));
    onus_number_set_near(bits, OWN(BELOW), 1, -0.25, tilt_shift(bits));
}

static bool find_strategies(search *search, const onus_subgame *game, onus_side leaver)
{
    const unsigned both = 1U << ONUS_MAXIMISER | 1U << ONUS_MINIMISER;
    aim(search, game, leaver, 0);
    for (bool changed = true; changed;)
        if (!find_best_response(search, onus_opponent(leaver)) ||
            !improve(search, both, leaver, &changed))
            return false;
    return true;
}

/* Checks the certificate's inequalities, with room for the rounding of this very pass. */
ONUS_GENERIC bool verify(uint32_t bits, search *search, onus_side fixed)
{
    const onus_arena *arena = &search->game->arena;
    const double direction = fixed == ONUS_MAXIMISER ? 1 : -1;
    for (uint32_t node = 0; node < search->game->outside; node++) {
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
        search->inconclusive = !beats(bits, fixed, OWN(BAR), OWN(WEIGHT));
        if (search->inconclusive || !tick(bits, search, node))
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

/* One attempt. If it finds the numbers too short, it sets `*inconclusive`. */
static onus_outcome solve_in(const onus_trial *trial, onus_subgame *game, uint32_t bits,
                             bool *inconclusive)
{
    ONUS_SCRATCH(scratch, trial->effort->context);
    const onus_side leaver = trial->bounds->plan->leaver;
    const size_t count = game->arena.node_count;
    search search = {
        .trial = trial,
        .bits = bits,
        .moves = game->moves,
        .values = onus_resize_numbers(&scratch, bits, NULL, 0, count),
        .own = onus_resize_numbers(&scratch, bits, NULL, 0, OWN_NUMBERS),
        .incoming = ONUS_NEW(&scratch, uint32_t, count),
        .order = ONUS_NEW(&scratch, uint32_t, count),
    };
    onus_bracket *found = ONUS_NEW(&scratch, onus_bracket, count);
    if (scratch.context->status != ONUS_OK ||
        !onus_equations_init(&scratch, &search.equations, trial->effort, bits, game->outside))
        return ONUS_EXHAUSTED;
    const bool proved = find_strategies(&search, game, leaver) &&
                        certify(&search, game, leaver, found) &&
                        certify(&search, game, onus_opponent(leaver), found);
    if (proved && adopt_if_closed(&search, game, found))
        return ONUS_CLOSED;
    *inconclusive = proved || search.inconclusive;
    return *inconclusive || search.equations.obstacle == ONUS_TOO_DENSE ? ONUS_HOPELESS
                                                                        : ONUS_EXHAUSTED;
}

onus_outcome onus_iterate_strategies(const onus_trial *trial)
{
    ONUS_SCRATCH(scratch, trial->effort->context);
    const onus_side leaver = trial->bounds->plan->leaver;
    onus_subgame game;
    if (!onus_extract_subgame(&scratch, trial->bounds, trial->nodes, trial->lane, trial->effort,
                              &game))
        return ONUS_EXHAUSTED;
    onus_outcome outcome = ONUS_HOPELESS;
    bool inconclusive = !game.unbounded;
    for (uint32_t bits = DBL_MANT_DIG; inconclusive && bits <= ONUS_MOST_BITS;
         bits = bits == DBL_MANT_DIG ? ONUS_FEWEST_LONG_BITS : 2 * bits) {
        inconclusive = false;
        if (!onus_make_proper(&game, leaver, trial->effort))
            return ONUS_EXHAUSTED;
        outcome = solve_in(trial, &game, bits, &inconclusive);
    }
    return outcome;
}
