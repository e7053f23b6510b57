/* syntax.h: programs as they are written, and their parser.
 *
 * Everything lives in the reader's pool. Parsing takes linear time. */
#ifndef ONUS_FRONTENDS_PRISM_SYNTAX_H
#define ONUS_FRONTENDS_PRISM_SYNTAX_H

#include "frontends/prism/expression.h"
#include "model/model.h"

typedef enum prism_definition_kind {
    PRISM_DEFINES_CONSTANT,
    PRISM_DEFINES_FORMULA,
    PRISM_DEFINES_LABEL,
} prism_definition_kind;

typedef struct prism_definition {
    prism_definition_kind kind;
    prism_name name;
    term_type type;                /* Of a constant. */
    const prism_expression *value; /* NULL for an undefined constant. */
    size_t first_token, end_token; /* Of the value. */
} prism_definition;

typedef ONUS_LIST(prism_definition) prism_definitions;

typedef struct prism_variable_syntax {
    prism_name name;
    bool boolean;
    const prism_expression *low, *high; /* NULL for `bool` and `int`. */
    const prism_expression *initial;    /* May be NULL. */
} prism_variable_syntax;

typedef ONUS_LIST(prism_variable_syntax) prism_variable_list;

typedef struct prism_assignment_syntax {
    prism_name variable;
    const prism_expression *value;
} prism_assignment_syntax;

typedef struct prism_update_syntax {
    const prism_expression *weight; /* May be NULL. */
    size_t first_assignment, assignment_count;
} prism_update_syntax;

typedef struct prism_command_syntax {
    prism_name action;
    source_position start, end;
    const prism_expression *guard;
    size_t first_update, update_count;
} prism_command_syntax;

typedef struct prism_module_syntax {
    prism_name name;
    prism_variable_list variables;
    size_t first_command, command_count;
    /* A renamed copy has these instead. */
    prism_name base;
    onus_table old_names;
    ONUS_LIST(prism_name) new_names;
} prism_module_syntax;

typedef struct prism_reward_syntax {
    bool on_choices;
    prism_name action;
    const prism_expression *guard, *value;
} prism_reward_syntax;

typedef struct prism_rewards_syntax {
    prism_name name; /* "" if it has none. */
    ONUS_LIST(prism_reward_syntax) items;
} prism_rewards_syntax;

typedef ONUS_LIST(prism_name) prism_names;

/** The operators of a system block, from loose to tight, and its operands. */
typedef enum prism_process_kind {
    PRISM_INTERLEAVED, /* A ||| B */
    PRISM_PARALLEL,    /* A || B */
    PRISM_RESTRICTED,  /* A |[a,b]| B */
    PRISM_HIDDEN,      /* A / {a,b} */
    PRISM_RENAMED,     /* A {a<-b} */
    PRISM_MODULE,
    PRISM_SUBSYSTEM, /* "name" */
} prism_process_kind;

typedef struct prism_process {
    prism_process_kind kind;
    prism_name name;                    /* An operator has only its place. */
    struct prism_process *first, *next; /* Its first operand, and the next of its parent. */
    onus_table actions;                 /* Those that it lists, */
    prism_names results;                /* and for each its new name and its own place. */
} prism_process;

typedef struct prism_player_syntax {
    prism_name name;
    prism_names modules, actions;
} prism_player_syntax;

typedef struct prism_syntax {
    const source_file *source;
    onus_model_kind kind;
    prism_name type; /* The word for its type; "" if it has none. */
    prism_definitions definitions;
    prism_variable_list globals;
    ONUS_LIST(prism_module_syntax) modules;
    ONUS_LIST(prism_command_syntax) commands;
    ONUS_LIST(prism_update_syntax) updates;
    ONUS_LIST(prism_assignment_syntax) assignments;
    ONUS_LIST(prism_rewards_syntax) rewards;
    ONUS_LIST(prism_player_syntax) players;
    ONUS_LIST(const prism_process *) systems;
    onus_table system_names;         /* In their order; one may be "". */
    const prism_expression *initial; /* Of `init ... endinit`, or NULL. */
    source_position position;        /* How far lines have been counted. */
} prism_syntax;

/** Parses all that the reader has as a program. */
bool prism_parse_program(prism_reader *reader, prism_syntax *syntax);

/** Parses what follows `module`, and `x : [0..1] init 0;`. */
bool prism_parse_module(prism_reader *reader, prism_syntax *syntax);
bool prism_parse_variable(prism_reader *reader, prism_variable_list *variables);

/** Parses a system block, and what follows `player`. */
bool prism_parse_system(prism_reader *reader, prism_syntax *syntax);
bool prism_parse_player(prism_reader *reader, prism_syntax *syntax);

/** Whether a constant, formula or label comes next, and its parser. */
bool prism_sees_definition(const prism_reader *reader);
bool prism_parse_definition(prism_reader *reader, prism_definitions *definitions);

/** Opens a reader on the text of --const, which is NULL or like "N=4,MAX=2", and parses it.
 *  A name must not come twice. */
bool prism_parse_given_constants(onus_pool *pool, const char *constants, prism_reader *reader,
                                 prism_definitions *given);

#endif
