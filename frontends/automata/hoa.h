/* hoa.h: an automaton as its HOA file has it, between reading and lowering. */
#ifndef ONUS_FRONTENDS_AUTOMATA_HOA_H
#define ONUS_FRONTENDS_AUTOMATA_HOA_H

#include "frontends/automata/automata.h"

typedef enum hoa_operator { HOA_CONSTANT, HOA_VARIABLE, HOA_NOT, HOA_AND, HOA_OR } hoa_operator;

/** Of a Boolean circuit over atoms or colours. Its operands come before it. */
typedef struct hoa_gate {
    hoa_operator operation;
    uint32_t left, right;
} hoa_gate;

typedef ONUS_LIST(hoa_gate) hoa_circuit;

typedef struct hoa_place {
    uint32_t line, column;
} hoa_place;

typedef struct hoa_edge {
    uint32_t source, target;
    uint32_t label; /* A gate. */
    uint32_t colours;
    hoa_place place;
} hoa_edge;

struct onus_hoa_body {
    const char *file_name;
    uint32_t state_count;
    uint32_t start;     /* ONUS_NONE if there is none. */
    char **state_names; /* NULL for a state without one. */
    hoa_circuit labels;
    ONUS_LIST(hoa_edge) edges; /* Those of a state are together. */
    /* A colour is an acceptance set, or its complement, that the condition mentions. */
    uint32_t colour_count;
    hoa_circuit condition; /* Over "is met infinitely often". */
    uint32_t accepts;      /* Its output. */
};

/** Refuses edges of one state that overlap. If trying all letters would take more than a moment,
 *  leaves that to onus_hoa_automaton(), for those of the model. */
bool hoa_check_deterministic(onus_context *context, const onus_hoa *hoa);

#endif
