/* effort.h: counts work, so that when to give up or change method never depends on a clock. */
#ifndef ONUS_GAMES_QUANTITATIVE_EFFORT_H
#define ONUS_GAMES_QUANTITATIVE_EFFORT_H

#include "base/context.h"

/** The unit is one edge of a sweep, or about 2 ns. */
typedef struct onus_effort {
    onus_context *context;
    uint64_t done, limit;
} onus_effort;

/** Counts work, and polls now and then. False past the limit or if the context has failed; whoever
 *  set the limit tells the two apart with onus_poll(). */
static inline bool onus_spend(onus_effort *effort, uint64_t work)
{
    const uint64_t before = effort->done;
    effort->done += work;
    return effort->done <= effort->limit &&
           (before >> 16 == effort->done >> 16 || onus_poll(effort->context));
}

#endif
