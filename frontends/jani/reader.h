/* reader.h: what the steps from a JANI document to a network share.
 *
 * An expression is first parsed into a prism_expression with a readable text of its own, and then
 * translated as those of the PRISM language are. */
#ifndef ONUS_FRONTENDS_JANI_READER_H
#define ONUS_FRONTENDS_JANI_READER_H

#include "frontends/jani/document.h"
#include "frontends/jani/jani.h"
#include "frontends/prism/scope.h"

/** An element of the system. Several can be copies of one automaton. */
typedef struct jani_instance {
    jani_node automaton;
    onus_table locals;        /* The names of its variables as it writes them, */
    onus_strings local_names; /* and as they are unique in the model. */
    onus_table locations;
    uint32_t location_variable; /* ONUS_NONE if it has just one location. */
} jani_instance;

typedef struct jani_function {
    const char *name;
    term_type type;
    ONUS_LIST(term_type) parameters;
    const prism_expression *body;
    bool translating;
} jani_function;

/** What a transient variable holds while an automaton is in a location. */
typedef struct jani_location_value {
    uint32_t instance, location;
    const prism_expression *value;
} jani_location_value;

typedef struct jani_transient {
    ONUS_LIST(jani_location_value) values;
    const onus_term *in_state, *in_step; /* NULL until they are needed. */
    term_type type;
    bool translating;
    bool assigned; /* By an edge. */
} jani_transient;

typedef struct jani_reader {
    onus_context *context;
    onus_pool *pool, *scratch; /* The first owns the network, its terms and their texts. */
    jani_node root, automata;
    onus_network *network;
    prism_scope scope; /* Its symbols are the variables of a state and the defined constants. */
    onus_table taken;  /* All names of constants and variables. */
    onus_table shared; /* Those that an instance declares although they are taken. */
    onus_table undefined;
    ONUS_LIST(jani_instance) instances;
    /* Each of these tables numbers the list after it. */
    onus_table transient_names;
    ONUS_LIST(jani_transient) transients;
    onus_table function_keys;
    ONUS_LIST(jani_function) functions;
    onus_table calls; /* A function, `in_step` and the arguments' terms. */
    term_list results;
    onus_table reward_keys; /* How each of the network's structures accumulates, and what. */
    onus_table reward_names;

    /* Where the expression at hand stands. */
    uint32_t instance;            /* ONUS_NONE outside the automata. */
    const onus_table *parameters; /* While a function's body is parsed, */
    const onus_term **arguments;  /* and while it is translated. */
    bool in_step;                 /* Transients hold what the step has assigned. */
} jani_reader;

/* expression.c */

/** A source that messages call by the node's path, for a text that lives in the pool. NULL on
 *  failure, and if the text is NULL. */
source_file *jani_source(jani_reader *reader, const jani_node *node, const char *text);

/** The text is that of the root's place. NULL on failure. */
const prism_expression *jani_parse(jani_reader *reader, const jani_node *node);

/** Likewise for `{"exp": ...}` under that key. Gives NULL without failing if that is absent. */
bool jani_parse_wrapped(jani_reader *reader, const jani_node *object, const char *key,
                        const prism_expression **expression);

/** Gives the expression the operator that the JSON names, and returns its spelling or NULL. */
const char *jani_become_operator(const json_t *json, prism_expression *expression);

/** Appends a parsed expression's text, in brackets unless it could stand beside `&`. */
void jani_write_conjunct(onus_text *text, const prism_expression *expression);

/* names.c */

/** Declares all constants, functions and variables, once the instances are known. */
bool jani_declare_names(jani_reader *reader, const char *constants);

/** Takes the step for each item of the model's list with that key, and then of each instance's.
 *  `enter` comes first in each instance, and may be NULL. */
bool jani_for_each(jani_reader *reader, const char *key, bool enter(jani_reader *),
                   bool step(jani_reader *, const jani_node *));

/** Adds a declaration's name to the table, where it must be new, and returns it or NULL. */
const char *jani_add_name(jani_reader *reader, onus_table *table, const jani_node *declaration);

/** The name, or else "name_2" and so on, which is then taken. NULL on failure and for NULL. */
char *jani_unique_name(jani_reader *reader, onus_table *taken, const char *name);

/** The unique name of what the current instance calls so. */
const char *jani_resolve(const jani_reader *reader, const char *name);

/** The function that the current instance calls so, or ONUS_NONE. */
uint32_t jani_find_function(const jani_reader *reader, const char *name);

/* terms.c: each gives NULL on failure, and if an operand is NULL. */

const onus_term *jani_look_up(void *user, const prism_expression *name);

/** What a transient holds in a state. */
const onus_term *jani_transient_in_state(jani_reader *reader, uint32_t number);

const onus_term *jani_constant(jani_reader *reader, term_type type, int64_t value,
                               source_place place);

/** An operation on terms of fitting types. A comparison is for equality. */
const onus_term *jani_combine(jani_reader *reader, term_operator operation,
                              const onus_term *const *operands, size_t count);

/** Whether an instance is in a location. */
const onus_term *jani_is_at(jani_reader *reader, uint32_t instance, uint32_t location,
                            source_place place);

/* automata.c */

/** These come before and after jani_declare_names(). */
bool jani_find_instances(jani_reader *reader);
bool jani_add_automata(jani_reader *reader);

/** What the node names: a location of the current instance, or an action. That is ONUS_NONE for the
 *  silent one, which is written as nothing. */
bool jani_find_location(jani_reader *reader, const jani_node *node, uint32_t *location);
bool jani_find_action(jani_reader *reader, const jani_node *node, uint32_t *action);

/** The unique name of what an assignment writes, or NULL. */
const char *jani_read_reference(jani_reader *reader, const jani_node *assignment);

/* edges.c */

/** Adds an edge of the current instance. */
bool jani_add_edge(jani_reader *reader, const jani_node *node);

/* rewards.c */

/** When a reward is earned. */
enum { JANI_STEPS = 1, JANI_EXIT = 2, JANI_TIME = 4 };

/** Makes a reward structure of each numeric transient that a location or an edge sets. */
bool jani_add_rewards(jani_reader *reader);

/** The name of a structure that accumulates an expression so, which is added if need be; or NULL.
 */
const char *jani_find_rewards(jani_reader *reader, const prism_expression *expression,
                              unsigned accumulate);

/* properties.c */

/** Lists the properties. It comes last. */
bool jani_add_properties(jani_reader *reader, onus_properties *properties);

#endif
