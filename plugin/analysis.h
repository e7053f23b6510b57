/* analysis.h: the pipeline for one query, and the state that its stages share.
 *
 *     read the query -> transform -> reduce -> solve and weigh -> list -> explain -> draw */
#ifndef ONUS_PLUGIN_ANALYSIS_H
#define ONUS_PLUGIN_ANALYSIS_H

#include "games/reduce.h"
#include "proto/onus.pb-c.h"
#include "shapley/values.h"
#include "transforms/transform.h"

/** One query to answer. */
typedef struct onus_order {
    const onus_model *model;
    const Onus__Query *query;
    size_t number;       /* In the request. */
    size_t queries_left; /* With this one. */
    onus_kernel kernel;
} onus_order;

/** Fills in `result`, whose contents the pool owns or the order's messages lend. */
bool onus_analyse(onus_pool *pool, const onus_order *order, Onus__Result *result);

typedef struct onus_analysis {
    onus_pool *pool;    /* For the result. */
    onus_pool *scratch; /* For all else that lasts as long as the analysis. */
    const onus_model *model;
    const Onus__Query *query;
    size_t number;
    double deadline; /* The call's; the context's may be brought forward or lifted. */
    onus_question question;
    onus_settings settings;
    onus_game game;
    onus_actor_table actors;
    uint8_t *regions;
    onus_reduced reduced;       /* Of a stochastic game, only `arena` and `actors`. */
    uint32_t *deciding_numbers; /* Per actor of the game: its number in `reduced`, or ONUS_NONE. */
    Onus__Result *result;
    onus_indices listed; /* Per actor of the result: its number in the game. */
    onus_indices explained_states;
    onus_strings notes;
} onus_analysis;

static inline bool onus_is_stochastic(const onus_analysis *analysis)
{
    return analysis->question.chance == ONUS_CHANCE_PROBABILITY;
}

/* The stages. */

/** query.c: checks the query against the model, and fills in `question` and `settings`. */
bool onus_read_query(onus_analysis *analysis);

/** verdict.c: the verdict and the paths that go with it. */
bool onus_give_verdict(onus_analysis *analysis);

/** verdict.c: says why a result with its actors ranked tells little, if it does. */
void onus_add_remark(Onus__Result *result);

/** verdict.c: adds a note to a finished result if a bracket in it is wider than `precision`. */
bool onus_note_wide_brackets(onus_pool *pool, Onus__Result *result, double precision);

/** decide.c: answers GOAL_POSITIVE or GOAL_THRESHOLD, and lists the actors concerned. */
bool onus_decide(onus_analysis *analysis);

/** explain.c: explains the listed actors that are responsible. */
bool onus_explain(onus_analysis *analysis);

/** commands.c: fills in Actor.commands. */
bool onus_attribute_commands(onus_analysis *analysis);

/** picture.c: fills in Result.dot. */
bool onus_illustrate(onus_analysis *analysis);

#endif
