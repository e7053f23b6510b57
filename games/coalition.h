/* coalition.h: the coalition game of an arena: v(C) for every set C of actors, whatever the payoff.
 *
 * A value is a bracket. That of a yes-or-no game is [0, 0] or [1, 1], and Safe wants 1. A number is
 * in the payoff's own terms, so Safe wants it low if the payoff says `minimise`. */
#ifndef ONUS_GAMES_COALITION_H
#define ONUS_GAMES_COALITION_H

#include "games/kernel.h"
#include "games/quantitative/bracket.h"
#include "games/reduce.h"
#include "games/regions.h"

/** The same numbers as Verdict in onus.proto. Each but the first is proved. */
typedef enum onus_verdict {
    ONUS_UNKNOWN_VERDICT, /* The brackets of v(empty) and v(all) overlap. */
    ONUS_SAFE,            /* v(empty) is the best value that there is. */
    ONUS_AVOIDABLE,       /* v(all) is better than v(empty). */
    ONUS_UNAVOIDABLE,     /* v(all) is no better than v(empty). */
} onus_verdict;

/** What one coalition can guarantee. */
typedef struct onus_worth {
    /* The payoff's number, bound or no bound: [INFINITY, INFINITY] if that is infinite, and 0 or 1
     * under a yes-or-no measure. At most the precision times its high end wide, unless rounding or
     * a limit stands in the way. */
    onus_bracket number;
    bool wins; /* In a yes-or-no game: whether v is 1. */
    bool tied; /* The number was taken to equal the bound, being within a relative 1e-9 of it. */
} onus_worth;

/** Threads may share it. Its arrays live in `pool`. */
typedef struct onus_coalition_game {
    onus_pool *pool;
    const onus_arena *arena; /* As it was given, but for the payoff under `finiteness`. */
    onus_kernel kernel;
    double precision;
    bool yes_or_no; /* A yes-or-no measure, a bound, or `finiteness`. Values are then fractions. */
    /* The total reward of v(empty) or v(all) is infinite, so v says instead whether a coalition can
     * make it finite, or infinite if Safe wants it high. */
    bool finiteness;
    onus_worth none, all;
    onus_verdict verdict;
    /* The time limit came while `none` and `all` were solved. They hold but are wide, the context
     * is in overtime, and the engines give at once what follows from them. */
    bool cut_short;
    uint8_t *regions;           /* Per node of `arena`: its onus_region. */
    onus_reduced reduced;       /* Its actors are the deciding ones; the others have the value 0. */
    uint32_t *deciding_numbers; /* Per actor of `arena`: its number in `reduced`, or ONUS_NONE. */
    /* Set if the coalitions' numbers have to be solved, by games/batch.h. Otherwise it is a lattice
     * game, which games/fixpoint.h solves. */
    const struct onus_plan *plan;
    uint64_t work;                  /* That `none` and `all` took, in the units of games/batch.h. */
    uint64_t budget;                /* The work that an engine gets unless asked for more. */
    onus_predecessors predecessors; /* Of `arena`, once onus_solve_coalition() has needed them. */
} onus_coalition_game;

/** Reduces the arena, which it borrows, and solves the empty and the full coalition. `precision`
 *  is relative and above 0. Takes about linear time, and for numbers that of one batch. */
bool onus_open_game(onus_pool *pool, const onus_arena *arena, onus_kernel kernel, double precision,
                    onus_coalition_game *game);

/** A game whose reduction has more edges is not searched for symmetries. */
enum { ONUS_LARGE_GAME_EDGES = 1 << 21 };

/** Likewise where onus_solve_coalition() will not be called. A large game then releases the edges
 *  of the arena, which must be blocks of `pool`, before its solver needs memory. */
bool onus_open_game_for_values(onus_pool *pool, onus_arena *arena, onus_kernel kernel,
                               double precision, onus_coalition_game *game);

/** The cheapest way to one coalition's worth in an arena whose game is not open. */
bool onus_find_worth(onus_context *context, const onus_arena *arena, const onus_bits *coalition,
                     onus_kernel kernel, double precision, onus_worth *worth);

/** One coalition's game, solved for every node of the arena as it was given. */
typedef struct onus_solution {
    const onus_bits *coalition;
    /* Per node, one of the two: whether Safe wins, or the number, also if it has a bound. */
    const uint8_t *won;
    const onus_bracket *values;
    bool minimise; /* Safe wants `values` low. */
    /* Per node that is not chance's: the successor that is best for the player who moves there. */
    uint32_t *moves;
    /* The payoff has a horizon. The values and moves are those of a play that starts in the node,
     * and need not hold once steps are done. */
    bool timed;
} onus_solution;

/** `coalition` has actors of the arena as it was given. The pool owns the solution, which borrows
 *  the coalition. Of the game it needs only the first four members, and one thread calls it at a
 *  time. Costs about as much as onus_open_game(). */
bool onus_solve_coalition(onus_pool *pool, onus_coalition_game *game, const onus_bits *coalition,
                          onus_solution *solution);

/** Whether Safe certainly prefers one value to another. */
static inline bool onus_is_better(bool minimise, onus_bracket value, onus_bracket other)
{
    return minimise ? value.high < other.low : value.low > other.high;
}

/** Whether Safe is certainly better off in one node and solution than in another. */
static inline bool onus_better_off(const onus_solution *solution, uint32_t node,
                                   const onus_solution *other, uint32_t other_node)
{
    return solution->won != NULL ? solution->won[node] > other->won[other_node]
                                 : onus_is_better(solution->minimise, solution->values[node],
                                                  other->values[other_node]);
}

#endif
