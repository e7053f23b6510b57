/* limits.h: the stated limits of the modelling languages. Past them the status is ONUS_TOO_LARGE.
 */
#ifndef ONUS_FRONTENDS_TERMS_LIMITS_H
#define ONUS_FRONTENDS_TERMS_LIMITS_H

enum {
    SOURCE_MAX_TEXT_BYTES = 64 << 20,
    /* Of brackets, operators, definitions and renamings. It bounds every recursion here. Chains
     * of `&`, `|`, `+`, `-`, `*`, `/` and `?:` count as one level however long they are. */
    SOURCE_MAX_NESTING = 1000,
    /* Operators and operands of one expression, with its formulas written out. */
    TERM_MAX_SIZE = 4000000,
    /* Those of a whole program, with its renamed modules written out. */
    NETWORK_MAX_SIZE = 20000000,
    /* Participants in the synchronisations that a system block makes, and in the steps to them,
     * besides a few for each command. */
    NETWORK_MAX_SYSTEM_SIZE = 4000000,
    /* Operators evaluated in vain in the search for initial states. */
    NETWORK_MAX_INITIAL_SEARCH = 1000000000,
    /* Branches of one choice, times the 64-bit words of a state. */
    NETWORK_MAX_CHOICE_WORDS = 1 << 24,
    /* A build may take this much memory for each state that it is allowed. */
    NETWORK_BYTES_PER_STATE = 100,
};

#endif
