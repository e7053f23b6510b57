/* naive.h: responsibility straight from its definitions, for the models of random_model().
 *
 * It shares no code with the transforms or the engines, and is as slow as it is plain. */
#ifndef ONUS_TESTS_ANALYSIS_NAIVE_H
#define ONUS_TESTS_ANALYSIS_NAIVE_H

#include "games/arena.h"
#include "model/model.h"
#include "proto/onus.pb-c.h"

enum { NAIVE_NODES = 256, NAIVE_ACTORS = 32, NAIVE_NAME = 48 };

typedef struct naive_node {
    uint32_t owner;
    uint32_t next_count, next[16];
    uint32_t next_on_path; /* ONUS_NONE off the path. */
} naive_node;

typedef struct naive_game {
    const onus_model *model;
    const Onus__Query *query;
    uint32_t actor_count;
    char names[NAIVE_ACTORS][NAIVE_NAME];
    uint32_t node_count;
    naive_node nodes[NAIVE_NODES];
    /* The counterexample: per state on it, the choice taken and where that leads. */
    uint32_t path_start, path_choices[NAIVE_NODES], path_targets[NAIVE_NODES];
    onus_arena arena;
} naive_game;

/** The game lives in the pool and borrows its arguments. */
naive_game *build_naive_game(onus_pool *pool, const onus_model *model, const Onus__Query *query);

bool has_label(const onus_model *model, const char *label, uint32_t state);

/** Who decides among all of a state's choices, or among those like `choice` if it is not
 *  ONUS_NONE: an index into `names`, ONUS_HELPERS or ONUS_ADVERSARY. */
uint32_t naive_owner(naive_game *game, uint32_t state, uint32_t choice);

/** ONUS_NONE if the game has no such actor. */
uint32_t find_naive_actor(const naive_game *game, const char *name);

/** Per coalition, whether it wins. */
bool *solve_all_coalitions(onus_pool *pool, const naive_game *game);

/** "2/3", "1" or "0". */
const char *naive_value(onus_pool *pool, const naive_game *game, const bool *wins, uint32_t actor);

#endif
