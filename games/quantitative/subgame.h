/* subgame.h: one lane's game in one component, on its own. */
#ifndef ONUS_GAMES_QUANTITATIVE_SUBGAME_H
#define ONUS_GAMES_QUANTITATIVE_SUBGAME_H

#include "games/quantitative/bounds.h"
#include "games/quantitative/effort.h"

typedef struct onus_subgame {
    /* Its nodes are those that are not settled, and one more, the outside, in which every play that
     * leaves ends. Owners are an onus_side or ONUS_CHANCE. */
    onus_arena arena;
    uint32_t outside;
    /* Per onus_side and edge: the reward, plus that side's bound for where the edge leaves to. */
    double *gains[2];
    uint32_t *origins; /* Per edge: the plan's. */
    uint32_t *moves;   /* Per node: an edge. */
    uint32_t *locals;  /* Per node of the component: the one with its value, or the outside. */
    uint32_t chance_count;
    bool has_choice;
    bool unbounded; /* Some gain is infinite. */
} onus_subgame;

/** Takes the moves from the bounds. The nodes that qualitative.h settles must be settled. Takes
 *  about linear time, and fails also when the effort is spent. The subgame lives in the pool. */
bool onus_extract_subgame(onus_pool *pool, const onus_bounds *bounds, onus_range nodes,
                          uint32_t lane, onus_effort *effort, onus_subgame *subgame);

/** Changes the leaver's moves, where need be, so that they leave almost surely whatever the
 *  opponent does. Takes a few passes as a rule, and fails also when the effort is spent. */
bool onus_make_proper(const onus_subgame *subgame, onus_side leaver, onus_effort *effort);

/** The same nodes with the same values, if the leaver's opponent keeps to its moves, but without
 *  end components that earn nothing. In each, one node gets all of the leaver's other edges and
 *  the rest lead to that one (de Alfaro 1997). The result shares memory with `subgame`. */
bool onus_collapse_subgame(onus_pool *pool, const onus_subgame *subgame, onus_side leaver,
                           onus_subgame *collapsed);

#endif
