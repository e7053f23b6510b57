/* patterns.h: what makes moves of different states the same move: "line 94 with bc1'=1". */
#ifndef ONUS_PLUGIN_EXPLAIN_PATTERNS_H
#define ONUS_PLUGIN_EXPLAIN_PATTERNS_H

#include "games/strategy.h"
#include "viz/notation.h"

/** What is decided in a node. A pattern is about one kind. */
typedef enum onus_pick {
    ONUS_PICK_OWNER, /* Whom to schedule. */
    ONUS_PICK_TURN,  /* Whether to move before others do, and how. */
    ONUS_PICK_MOVE,
    ONUS_PICK_OUTCOME, /* Of a choice that has been made. */
} onus_pick;

/** What of a move's choice has to agree with that of the pattern's example. */
typedef enum onus_likeness {
    ONUS_SAME_COMMAND, /* Just `command`. */
    ONUS_SAME_ACTION,
    ONUS_SAME_OWNER,
    ONUS_SAME_ORIGIN,
    ONUS_SAME_PLACE, /* Among the choices of its state. */
    ONUS_ANY_CHOICE,
} onus_likeness;

enum { ONUS_PATTERN_ASSIGNMENTS = 3, ONUS_MOST_PATTERNS = 16 };

typedef struct onus_pattern {
    onus_pick pick;
    onus_likeness likeness;
    uint32_t state, choice; /* The example. */
    uint32_t command;
    uint32_t assignment_count; /* That the move's target has to meet. */
    onus_assignment assignments[ONUS_PATTERN_ASSIGNMENTS];
    bool negated; /* It allows all moves but those that match. */
} onus_pattern;

bool onus_pattern_matches(const onus_game *game, const onus_pattern *pattern, uint32_t state,
                          onus_move move);

/** Whether the pattern allows one of the options of a node where it applies. */
bool onus_pattern_allows(const onus_game *game, const onus_pattern *pattern, uint32_t node,
                         uint32_t edge);

typedef enum onus_judgement { ONUS_NO_ADVICE, ONUS_GOOD_ADVICE, ONUS_BAD_ADVICE } onus_judgement;

/** A pattern applies where some option matches it and it allows some. Its advice is good if all
 *  that it allows are. Linear in the node's options. */
onus_judgement onus_judge_pattern(const onus_permissive_strategy *strategy,
                                  const onus_pattern *pattern, uint32_t node);

/** Fills in up to ONUS_MOST_PATTERNS that give good advice in the node, the most telling first,
 *  and returns their number. */
uint32_t onus_propose_patterns(const onus_permissive_strategy *strategy, uint32_t node,
                               onus_pattern *patterns);

#endif
