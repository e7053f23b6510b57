/* builder.h: collects a model state by state. Every reader of an explicit format feeds one.
 *
 * A builder grows with what it is given, in amortised constant time, and never by what a header
 * claims. It checks limits; the reader checks that targets and labelled states exist. */
#ifndef ONUS_FRONTENDS_FORMATS_BUILDER_BUILDER_H
#define ONUS_FRONTENDS_FORMATS_BUILDER_BUILDER_H

#include "frontends/formats/builder/column.h"
#include "frontends/formats/input/code_page.h"
#include "frontends/formats/input/stream.h"
#include "frontends/formats/input/weights.h"
#include "frontends/formats/load.h"

enum {
    ONUS_MAX_LABELS = 1000000,
    ONUS_MAX_EXPORTED_REWARDS = 1000,    /* Structures. */
    ONUS_MAX_ISOLATED_STATES = 10000000, /* They have no transition, and none leads to them. */
};

/** The number of the action that has no name, and those of the labels that every model has. */
enum { ONUS_UNNAMED_ACTION = 0, ONUS_INIT_LABEL = 0, ONUS_DEADLOCK_LABEL = 1 };

typedef struct onus_branch {
    uint32_t action, target;
    onus_branch_weight weight;
    uint32_t number; /* In its file. */
} onus_branch;

typedef struct onus_collected_variable {
    char *name; /* NULL if the file never tells; the variable is then dropped. */
    onus_column column;
} onus_collected_variable;

typedef enum onus_reward_kind {
    ONUS_STATE_REWARD,
    ONUS_CHOICE_REWARD,
    ONUS_TRANSITION_REWARD,
    ONUS_REWARD_KIND_COUNT,
} onus_reward_kind;

typedef ONUS_LIST(double) onus_collected_amounts;

typedef struct onus_collected_rewards {
    char *name;
    onus_collected_amounts of[ONUS_REWARD_KIND_COUNT]; /* Up to the last that is not 0. */
} onus_collected_rewards;

typedef struct onus_guessed_text {
    const char *file_name;
    onus_guessed_bytes guessed;
} onus_guessed_text;

typedef struct onus_model_builder {
    onus_pool *pool;         /* Owns the model and the notes. */
    onus_pool *scratch;      /* Owns what is needed only while reading. */
    const onus_stream *file; /* To blame in messages. */
    onus_loaded *loaded;     /* Gets the model, the notes and what the model cannot tell. */
    uint32_t max_states;
    bool wants_rewards;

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
    ONUS_LIST(onus_collected_rewards) rewards;
    bool odd_reward;       /* One is no finite number, so all are left out. */
    bool reorders_rewards; /* The file may list them in another order than its source. */
    bool timed;            /* It is a Markov automaton, whose state rewards are per unit of time. */
    bool merges;           /* The format has one choice for all commands of a chain's state. */
    /* If the reader sets the first, the second gets each transition's branch number. */
    bool numbers_branches;
    onus_indices branch_numbers;
    onus_strings players;
    uint32_t *state_players;
    ONUS_LIST(onus_guessed_text) siblings; /* The files that were read beside the first. */
} onus_model_builder;

/** Readies a builder whose first six members are set and whose others are zero. */
bool onus_builder_start(onus_model_builder *builder);

/** Refuses a number of states or transitions that is past the limit. */
bool onus_builder_check_size(const onus_model_builder *builder, uint64_t states,
                             uint64_t transitions);

static inline size_t onus_builder_state_count(const onus_model_builder *builder)
{
    return builder->choice_offsets.count;
}

/** Where the choices of a state start; for the state after the last, where they end. */
static inline size_t onus_builder_first_choice(const onus_model_builder *builder, size_t state)
{
    return state < builder->choice_offsets.count ? builder->choice_offsets.items[state]
                                                 : builder->choice_count;
}

/** Likewise for the transitions of a choice. */
static inline size_t onus_builder_first_transition(const onus_model_builder *builder, size_t choice)
{
    if (choice == builder->choice_count)
        return builder->targets.count;
    return builder->transition_offsets.count > 0 ? builder->transition_offsets.items[choice]
                                                 : choice;
}

/** Starts the next state. */
bool onus_builder_add_state(onus_model_builder *builder);

/** Starts the next choice of the current state. */
bool onus_builder_add_choice(onus_model_builder *builder, uint32_t action);

/** Adds to the current choice, unless the weight is 0. The branch's action is ignored. */
bool onus_builder_add_transition(onus_model_builder *builder, onus_branch branch);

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

/** Appends a reward structure that is 0 everywhere. */
bool onus_builder_add_rewards(onus_model_builder *builder, onus_word name);

/** Sets the reward of a state, choice or transition that has been added. NAN stands for one that is
 *  no number. */
bool onus_builder_set_reward(onus_model_builder *builder, size_t structure, onus_reward_kind kind,
                             size_t item, double reward);

/** What a state's reward is multiplied by: in a Markov automaton the mean sojourn time, else 1. */
static inline double onus_builder_sojourn_factor(const onus_model_builder *builder,
                                                 double exit_rate)
{
    if (!builder->timed)
        return 1;
    return exit_rate == 0 ? 0 : 1 / exit_rate;
}

/** For onus_builder_finish(), once the model has its graph. */
bool onus_builder_finish_rewards(onus_model_builder *builder, onus_model *model);

/** Makes the model, whose initial states are those labelled "init". Each variable must have a
 *  value per state. Notes probabilities that do not sum to 1. */
bool onus_builder_finish(onus_model_builder *builder);

#endif
