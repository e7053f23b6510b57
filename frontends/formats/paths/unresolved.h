/* unresolved.h: the states of a path as its file describes them, until they are found in the model.
 */
#ifndef ONUS_FRONTENDS_FORMATS_PATHS_UNRESOLVED_H
#define ONUS_FRONTENDS_FORMATS_PATHS_UNRESOLVED_H

#include "base/table.h"
#include "frontends/formats/input/lines.h"
#include "frontends/formats/input/values.h"
#include "model/model.h"

enum { ONUS_MAX_PATH_STATES = 50000000 };

/** A variable, of the model or only of the file. */
typedef struct onus_unresolved_variable {
    size_t given_in;   /* The last step that gave its value, from 1. */
    onus_table values; /* Its named values; if the model lacks it, those that it was given. */
} onus_unresolved_variable;

typedef struct onus_unresolved_step {
    uint32_t line;
    bool numbered;
    uint32_t number; /* Of the state if `numbered`, otherwise of the valuation. */
} onus_unresolved_step;

typedef struct onus_unresolved_path {
    onus_pool *scratch; /* Owns all below. */
    onus_lines *lines;
    const onus_model *model;

    onus_table names; /* Of the model's variables, then of others that the file has. */
    ONUS_LIST(onus_unresolved_variable) variables;
    int64_t *values;    /* Of the step at hand, per variable of the model. */
    size_t given_count; /* How many of them it has given. */
    onus_indices given; /* The variables that every valuation gives. */
    int64_t *key;       /* Room for their values. */
    onus_table valuations;
    ONUS_LIST(onus_unresolved_step) steps;
} onus_unresolved_path;

/** Readies a path whose first three members are set and whose others are zero. */
bool onus_path_start(onus_unresolved_path *path);

/* These blame the current line when they fail. */

/** The number of the variable with that name, or ONUS_NONE on failure. */
uint32_t onus_path_variable_named(onus_unresolved_path *path, onus_word name);

/** Gives a variable its value in the step at hand. */
bool onus_path_set(onus_unresolved_path *path, uint32_t variable, onus_given_value value);

/** Adds the step whose values have been set. */
bool onus_path_add_valuation(onus_unresolved_path *path);

/** Adds a step by its state's number. */
bool onus_path_add_number(onus_unresolved_path *path, uint64_t state);

/** Finds each step's state, in one pass over the model. Refuses a valuation that no state has, or
 *  several. Notes the variables that it ignored. The result and the notes live in the pool. */
bool onus_path_resolve(onus_pool *pool, const onus_unresolved_path *path, uint32_t *states,
                       onus_strings *notes);

#endif
