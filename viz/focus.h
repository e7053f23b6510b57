/* focus.h: which vertices to show when there is no room for all. */
#ifndef ONUS_VIZ_FOCUS_H
#define ONUS_VIZ_FOCUS_H

#include "viz/survey.h"

typedef struct onus_focus {
    onus_indices vertices; /* The most telling first, so that any prefix makes a diagram. */
    /* Prefixes: the way to a target and each actor's first decisions; and all that the result
     * depends on, unless there was no room for that. The rest are mere surroundings. */
    uint32_t essential_count, relevant_count;
} onus_focus;

/** Lists the start and up to `room` other vertices, in the pool. Takes about linear time. */
bool onus_find_focus(onus_pool *pool, const onus_survey *survey, uint32_t room, onus_focus *focus);

#endif
