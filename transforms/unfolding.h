/* unfolding.h: an arena while it is built. Nodes get their edges in the order of their numbers. The
 * rule of a node's role adds them, and the nodes that they lead to. Then the node is settled. */
#ifndef ONUS_TRANSFORMS_UNFOLDING_H
#define ONUS_TRANSFORMS_UNFOLDING_H

#include "transforms/rewards.h"

/** What an edge of the current node stands for. */
typedef struct onus_edge_meaning {
    uint32_t choice;     /* As in the game's `edge_choices`. */
    uint32_t transition; /* ONUS_NONE unless it leads straight to a target. */
} onus_edge_meaning;

typedef struct onus_edge_range {
    uint32_t first, count;
} onus_edge_range;

typedef struct onus_unfolding {
    onus_pool *pool, *scratch;
    const onus_model *model;
    onus_game *game;
    const onus_acceptance *acceptance;
    const onus_claims *claims;
    onus_role entry;
    uint32_t outcome_owner; /* ONUS_NONE if whoever makes a choice picks its outcome. */
    bool compact, lucky, optimistic, with_rewards, has_chance_nodes;
    /* Whether the edges of every node need their meanings, and whether those of the current one do.
     */
    bool all_with_meanings, with_meanings;
    onus_rewards per_step;
    /* Per choice: */
    uint32_t *outcomes; /* Its outcome node, once it has one; NULL if only one edge needs it. */
    uint32_t *next_in_group; /* The state's next choice of that owner or action, or ONUS_NONE. */
    onus_bits *followers;    /* Set unless it is the state's first of its owner or action. */
    /* The original model's part in the counterexample; NULL without one. */
    onus_bits *path_states, *path_choices, *path_transitions;
    /* Per node: */
    onus_indices offsets, owners, added_states, added_choices;
    ONUS_LIST(uint8_t) roles, flags;
    /* Per edge; all but the first are filled in by onus_settle_node(): */
    onus_indices successors, edge_choices;
    ONUS_LIST(double) probabilities, rewards;
    ONUS_LIST(onus_edge_meaning) meanings; /* Of the current node's edges, if `with_meanings`. */
    ONUS_LIST(onus_edge_range) fallbacks;  /* Per fallback node: the edges that it copies. */
    size_t fallbacks_done;
} onus_unfolding;

static inline bool onus_append_edge(onus_unfolding *unfolding, uint32_t successor, uint32_t choice)
{
    return ONUS_PUSH(unfolding->pool, &unfolding->successors, successor) &&
           (!unfolding->with_meanings || ONUS_PUSH(unfolding->scratch, &unfolding->meanings,
                                                   (onus_edge_meaning){choice, ONUS_NONE}));
}

/** Adds a node and an edge to it. */
static inline bool onus_append_node(onus_unfolding *unfolding, onus_role role, uint32_t owner,
                                    uint32_t state, uint32_t choice)
{
    onus_pool *pool = unfolding->pool;
    const bool commits = role != ONUS_ROLE_ASK && role != ONUS_ROLE_CLAIM;
    return onus_append_edge(unfolding, (uint32_t)unfolding->roles.count,
                            commits ? choice : ONUS_NONE) &&
           ONUS_PUSH(pool, &unfolding->roles, role) && ONUS_PUSH(pool, &unfolding->owners, owner) &&
           ONUS_PUSH(pool, &unfolding->added_states, state) &&
           ONUS_PUSH(pool, &unfolding->added_choices, choice);
}

/** roles.c: gives an entry node its role, owner, flag and edges, and tells the choice it is about.
 */
bool onus_unfold_state(onus_unfolding *unfolding, uint32_t state, uint32_t *choice);

/** roles.c: adds the edges of a node that has its role, and is no fallback. */
bool onus_apply_rule(onus_unfolding *unfolding, uint32_t node, uint32_t state, uint32_t choice);

/** settle.c: reads the game's counterexample, before the first node is settled. */
bool onus_mark_path(onus_unfolding *unfolding);

/** settle.c: says what happens at the current node when Safe does not move there, and fills in the
 *  other arrays for its edges. Needs their meanings, unless the node is off the path in a game that
 * has no other use for them. */
bool onus_settle_node(onus_unfolding *unfolding, uint32_t node, uint32_t state, uint32_t choice);

/** settle.c: gives a node that settling has added its edges, complete. */
bool onus_unfold_fallback(onus_unfolding *unfolding, uint32_t node);

#endif
