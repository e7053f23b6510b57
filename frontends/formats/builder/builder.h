/* builder.h: collects a model state by state. Every reader of an explicit format feeds one.
 *
 * A builder grows with what it is given, in amortised constant time, and never by what a header
 * claims. It checks limits; the reader checks that targets and labelled states exist. */
#ifndef ONUS_FRONTENDS_FORMATS_BUILDER_BUILDER_H
#define ONUS_FRONTENDS_FORMATS_BUILDER_BUILDER_H

#include "frontends/formats/builder/column.h"
#include "frontends/formats/input/stream.h"
#include "frontends/formats/input/weights.h"

/** The limits on labels, and on states that have no transition and that none leads to. */
enum { ONUS_MAX_LABELS = 1000000, ONUS_MAX_ISOLATED_STATES = 10000000 };

/** The number of the action that has no name, and those of the labels that every model has. */
enum { ONUS_UNNAMED_ACTION = 0, ONUS_INIT_LABEL = 0, ONUS_DEADLOCK_LABEL = 1 };

typedef struct onus_branch {
    uint32_t action, target;
    onus_branch_weight weight;
} onus_branch;

typedef struct onus_collected_variable {
    char *name; /* NULL if the file never tells; the variable is then dropped. */
    onus_column column;
} onus_collected_variable;

typedef struct onus_model_builder {
    onus_pool *pool;         /* Owns the model and the notes. */
    onus_pool *scratch;      /* Owns what is needed only while reading. */
    const onus_stream *file; /* To blame in messages. */
    onus_strings *notes;
    uint32_t max_states;

    onus_model_kind kind; /* The reader sets this. */
    onus_weight_kind weight_kind;
    onus_indices choice_offsets, targets;
    size_t choice_count;
    bool choice_is_empty; /* The current choice has no transition yet. */
    /* These three stay empty for as long as the model can do without them. */
    onus_indices transition_offsets, choice_actions;
    ONUS_LIST(double) weights;
    ONUS_LIST(onus_branch) branches; /* Of a chain's current state. */

    onus_table actions, label_names, variable_names;
    ONUS_LIST(onus_indices) labels;
    ONUS_LIST(onus_collected_variable) variables;
} onus_model_builder;

/** Readies a builder whose first five members are set and whose others are zero. */
bool onus_builder_start(onus_model_builder *builder);

/** Refuses a number of states or transitions that is past the limit. */
bool onus_builder_check_size(const onus_model_builder *builder, uint64_t states,
                             uint64_t transitions);

static inline size_t onus_builder_state_count(const onus_model_builder *builder)
{
    return builder->choice_offsets.count;
}

/** Starts the next state. */
bool onus_builder_add_state(onus_model_builder *builder);

/** Starts the next choice of the current state. */
bool onus_builder_add_choice(onus_model_builder *builder, uint32_t action);

/** Adds to the current choice, unless the weight is 0. */
bool onus_builder_add_transition(onus_model_builder *builder, uint32_t target,
                                 onus_branch_weight weight);

/** In place of choices and transitions: adds to the current state of a Markov chain, which gets
 *  one choice per action. */
bool onus_builder_add_branch(onus_model_builder *builder, onus_branch branch);

/** Completes the current state. Adding a state and finishing the builder do that too. */
bool onus_builder_end_state(onus_model_builder *builder);

/** The number of an action, or ONUS_NONE on failure. */
uint32_t onus_builder_action(onus_model_builder *builder, onus_word name);

/** Gives an earlier choice an action. */
bool onus_builder_set_action(onus_model_builder *builder, size_t choice, uint32_t action);

/** The number of a label, which this declares, or ONUS_NONE on failure. */
uint32_t onus_builder_label(onus_model_builder *builder, onus_word name);

bool onus_builder_add_to_label(onus_model_builder *builder, uint32_t label, uint32_t state);

/** Appends a variable without name or values. */
bool onus_builder_add_variable(onus_model_builder *builder);

/** Names a variable; refuses an empty or repeated name. */
bool onus_builder_name_variable(onus_model_builder *builder, size_t variable, onus_word name);

/** Gives a variable its value in the next state. */
static inline bool onus_builder_add_value(onus_model_builder *builder, size_t variable,
                                          onus_given_value value)
{
    return onus_column_add(builder->pool, &builder->variables.items[variable].column, value);
}

/** Makes the model, whose initial states are those labelled "init". Each variable must have a
 *  value per state. Notes probabilities that do not sum to 1. */
bool onus_builder_finish(onus_model_builder *builder, onus_model *model);

#endif
