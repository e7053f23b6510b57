/* model.h: an explicit model in flat arrays, field for field as Model in onus.proto.
 *
 * The struct owns nothing: its arrays live in a pool or a decoded message. Functions that read
 * it assume that it is well formed and take constant time unless they say otherwise. */
#ifndef ONUS_MODEL_MODEL_H
#define ONUS_MODEL_MODEL_H

#include "base/text.h"

#include <string.h>

/** Stated limits. A packed request must also stay below 2 GiB. */
enum {
    ONUS_MAX_STATES = 200000000,
    ONUS_MAX_TRANSITIONS = 500000000, /* Choices too. */
    ONUS_MAX_VARIABLES = 10000,
};

typedef enum onus_model_kind { ONUS_MDP, ONUS_DTMC, ONUS_CTMC } onus_model_kind;

typedef enum onus_weight_kind {
    ONUS_WEIGHTS_NUMERIC,
    ONUS_WEIGHTS_UNKNOWN,
    ONUS_WEIGHTS_INTERVAL,
    ONUS_WEIGHTS_PARAMETRIC,
} onus_weight_kind;

typedef struct onus_named_value {
    char *name;
    int64_t value;
} onus_named_value;

typedef struct onus_variable {
    char *name;
    bool boolean;
    uint32_t width;  /* 1, 2, 4 or 8 bytes per state. */
    uint8_t *values; /* Unsigned, little-endian, relative to `offset`. */
    int64_t offset;
    size_t value_name_count; /* 0 for integers and Booleans. */
    char **value_names;
    size_t named_value_count;
    onus_named_value *named_values;
} onus_variable;

typedef struct onus_label {
    char *name;
    size_t state_count;
    uint32_t *states;
} onus_label;

typedef struct onus_command {
    uint32_t module;
    uint32_t number;                 /* In its module, from 1. */
    char *action;                    /* "" if unnamed. */
    uint32_t line, column, end_line; /* From 1; 0 if unknown. */
    char *text;                      /* May be "". */
} onus_command;

typedef struct onus_origin {
    char *action; /* "" if unnamed. */
    size_t command_count;
    uint32_t *commands;
} onus_origin;

/** An array is NULL if it would be all 0. */
typedef struct onus_rewards {
    char *name; /* May be "". */
    double *state_rewards, *choice_rewards, *transition_rewards;
} onus_rewards;

typedef struct onus_model {
    onus_model_kind kind;
    onus_weight_kind weight_kind;
    uint32_t state_count, choice_count, transition_count;
    uint32_t *choice_offsets;     /* Per state, and one more. */
    uint32_t *transition_offsets; /* Per choice, and one more; NULL if each has one transition. */
    uint32_t *targets;            /* Per transition. */
    double *weights;              /* Per transition; NULL if all are 1 or they are not numeric. */
    uint32_t *choice_origins;     /* Per choice; NULL if none has an action or a command. */
    uint32_t initial_count, variable_count, label_count, origin_count, module_count, command_count;
    uint32_t *initial_states;
    onus_variable *variables;
    onus_label *labels;
    onus_origin *origins;
    char **modules;
    onus_command *commands;
    uint32_t reward_count, player_count;
    onus_rewards *rewards;
    char **players;
    uint32_t *state_players; /* Per state; NULL without players. */
} onus_model;

/** A choice owns the transitions from this one up to the first of the next choice. */
static inline uint32_t onus_first_transition(const onus_model *model, uint32_t choice)
{
    return model->transition_offsets == NULL ? choice : model->transition_offsets[choice];
}

/** Likewise for all choices of a state. */
static inline uint32_t onus_state_first_transition(const onus_model *model, uint32_t state)
{
    return onus_first_transition(model, model->choice_offsets[state]);
}

static inline double onus_weight(const onus_model *model, uint32_t transition)
{
    return model->weights == NULL ? 1 : model->weights[transition];
}

static inline int64_t onus_value(const onus_variable *variable, uint32_t state)
{
    const uint8_t *bytes = variable->values + (size_t)state * variable->width;
    uint64_t stored = bytes[0];
    for (uint32_t at = 1; at < variable->width; at++)
        stored |= (uint64_t)bytes[at] << (8 * at);
    return (int64_t)(stored + (uint64_t)variable->offset);
}

/** Stores a value that fits the variable's offset and width. */
static inline void onus_set_value(onus_variable *variable, uint32_t state, int64_t value)
{
    const uint64_t stored = (uint64_t)value - (uint64_t)variable->offset;
    for (uint32_t at = 0; at < variable->width; at++)
        variable->values[(size_t)state * variable->width + at] = (uint8_t)(stored >> (8 * at));
}

/** Gives a variable the narrowest column for `state_count` values from `low` to `high`. */
bool onus_variable_allocate(onus_pool *pool, onus_variable *variable, uint32_t state_count,
                            int64_t low, int64_t high);

/** A choice's origin; one without action and commands if the model has none. */
const onus_origin *onus_choice_origin(const onus_model *model, uint32_t choice);

/** Whether commands of two or more modules take part. Linear in their number. */
bool onus_origin_synchronises(const onus_model *model, const onus_origin *origin);

/** Whether the state has no way out: no choices, or only loops. Linear in its transitions. */
bool onus_state_is_sink(const onus_model *model, uint32_t state);

/** Indices by name, or ONUS_NONE. Linear in the number of names. */
uint32_t onus_find_variable(const onus_model *model, const char *name);
uint32_t onus_find_label(const onus_model *model, const char *name);

/** Appends "x=3" or "done=true". */
void onus_write_value(onus_text *text, const onus_variable *variable, uint32_t state);

/** Appends all of a state's values with `separator` between them, or "#17" without variables. */
void onus_write_values(onus_text *text, const onus_model *model, uint32_t state,
                       const char *separator);

/** Appends "(x=3, done=true)", or "#17" without variables. */
void onus_write_state(onus_text *text, const onus_model *model, uint32_t state);

/** Appends an origin's name as an action: "install", "Ada#2" or "(unnamed)". */
void onus_write_action(onus_text *text, const onus_model *model, const onus_origin *origin);

#endif
