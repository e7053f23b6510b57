/* naive.h: responsibility straight from its definitions, for the models of random_model().
 *
 * It shares no code with the transforms or the engines, and is as slow as it is plain. */
#ifndef ONUS_TESTS_ANALYSIS_NAIVE_H
#define ONUS_TESTS_ANALYSIS_NAIVE_H

#include "games/arena.h"
#include "model/model.h"
#include "proto/onus.pb-c.h"

enum { NAIVE_NODES = 512, NAIVE_STATES = 16, NAIVE_ACTORS = 32, NAIVE_NAME = 48 };

/** A state with all that the objective remembers. Step bounds are unrolled like any other. */
typedef struct naive_position {
    uint32_t state, automaton_state, steps, earned;
    uint32_t priority; /* Of the formula as written. */
    uint32_t over;     /* Whether the play has ended. */
} naive_position;

typedef struct naive_edge {
    uint32_t next;
    double weight, reward;
    bool on_path;
} naive_edge;

/** Safe moves for the helpers and for any of the owners. Otherwise the play keeps to the edges on
 *  the path if there are any, and else chance draws or the adversary picks. */
typedef struct naive_node {
    uint32_t owners;
    bool helpers, drawn, entry;
    naive_position position;
    uint32_t edge_count;
    naive_edge edges[8];
} naive_node;

typedef struct naive_game {
    const onus_model *model;
    const Onus__Query *query;
    Onus__Chance chance;
    uint32_t actor_count;
    char names[NAIVE_ACTORS][NAIVE_NAME];
    uint32_t node_count, node_room; /* Node 0 picks the initial state. */
    naive_node *nodes;
    onus_pool *pool;
    /* The counterexample: per state on it, the latest choice taken and where that leads; and per
     * choice, all targets that it is taken to. */
    uint32_t path_start, path_choices[NAIVE_STATES], path_targets[NAIVE_STATES];
    uint32_t taken[4 * NAIVE_STATES];
} naive_game;

/** A path, which goes on for ever round its loop, or in its last state if it has none. */
typedef struct naive_path {
    uint32_t length, loop_length;
    uint32_t states[64], choices[64];
} naive_path;

/** The game lives in the pool and borrows its arguments. Without a path, a backward query is about
 *  the least of the shortest paths to a bad state. */
naive_game *build_naive_game(onus_pool *pool, const onus_model *model, const Onus__Query *query,
                             const naive_path *path);

/** Where a step leads; from NULL, where a play starts. `transition` may be ONUS_NONE. */
naive_position naive_step(const naive_game *game, const naive_position *from, uint32_t choice,
                          uint32_t transition, uint32_t target);

/** The choice that a counterexample takes for a step, or ONUS_NONE. */
uint32_t naive_choice(const naive_game *game, uint32_t state, uint32_t target);

bool has_label(const onus_model *model, const char *label, uint32_t state);

/** Who decides among all of a state's choices, or among those like `choice` if it is not
 *  ONUS_NONE: an index into `names`, ONUS_HELPERS or ONUS_ADVERSARY. */
uint32_t naive_owner(naive_game *game, uint32_t state, uint32_t choice);

/** ONUS_NONE if the game has no such actor. */
uint32_t find_naive_actor(const naive_game *game, const char *name);

/** Whether Safe wins with that coalition, for the formula or its negation. */
bool wins_naive_game(const naive_game *game, uint32_t coalition, onus_measure measure,
                     bool negated);

/** The probability or the reward that Safe can guarantee, to about ten digits. */
double naive_number(const naive_game *game, uint32_t coalition, bool minimise);

/** Per coalition, whether it surely wins. */
bool *solve_all_coalitions(onus_pool *pool, const naive_game *game);

/** "2/3", "1" or "0". */
const char *naive_value(onus_pool *pool, const naive_game *game, const bool *wins, uint32_t actor);

/** Likewise from a number per coalition. */
double weigh_naively(const naive_game *game, const double *numbers, uint32_t actor);

#endif
