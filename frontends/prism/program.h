/* program.h: a checked program, with renamed modules written out and every expression a term. */
#ifndef ONUS_FRONTENDS_PRISM_PROGRAM_H
#define ONUS_FRONTENDS_PRISM_PROGRAM_H

#include "frontends/prism/prism.h"
#include "frontends/prism/scope.h"

typedef struct prism_variable {
    char *name;
    uint32_t module; /* ONUS_NONE for a global. */
    bool boolean;
    prism_interval range; /* All of 32 bits for an unbounded `int`. */
    int64_t initial;
} prism_variable;

typedef struct prism_assignment {
    uint32_t variable;
    const prism_term *value;
    prism_place place;
} prism_assignment;

typedef struct prism_update {
    const prism_term *weight; /* NULL for 1. */
    uint32_t first_assignment, assignment_count;
} prism_update;

typedef struct prism_command {
    uint32_t module;
    uint32_t action;   /* ONUS_NONE if unnamed. */
    uint32_t partners; /* How many other modules mention its action. */
    uint32_t rank;     /* How many of those come earlier. */
    uint32_t first_update, update_count;
    size_t cost; /* Of evaluating its updates, in operators. */
    prism_place place;
} prism_command;

typedef struct prism_action {
    char *name;
    uint32_t module_count; /* Of those that mention it. */
    uint32_t last_module;
} prism_action;

typedef ONUS_LIST(const prism_term *) prism_terms;

struct onus_prism_program {
    const prism_source *source;
    onus_model_kind kind;
    prism_symbols symbols;
    ONUS_LIST(prism_variable) variables;
    const prism_term *initial; /* Of `init ... endinit`, or NULL. */

    onus_strings modules;
    onus_indices first_commands; /* Per module, and one more. */
    ONUS_LIST(prism_action) actions;
    /* These three run in parallel. */
    ONUS_LIST(prism_command) commands;
    prism_terms guards;
    ONUS_LIST(onus_command) descriptions;
    ONUS_LIST(prism_update) updates;
    ONUS_LIST(prism_assignment) assignments;

    onus_strings label_names;
    prism_terms labels;
};

/** "(x=3, done=true)" for one value per variable, or NULL. */
const char *prism_describe_state(onus_pool *pool, const onus_prism_program *program,
                                 const int64_t *values);

#endif
