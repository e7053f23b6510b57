/* compare.h: what has changed since the baseline, which rules are broken, and where to look. */
#ifndef ONUS_HOST_NIGHTLY_COMPARE_H
#define ONUS_HOST_NIGHTLY_COMPARE_H

#include "host/nightly/outcome.h"
#include "host/nightly/snapshot.h"
#include "host/nightly/suite.h"

typedef struct onus_nights {
    const onus_check *check;
    const onus_snapshot *before, *after;
    const onus_source *source; /* Tonight's. */
    onus_reports reports;      /* On all of the check's properties, this one among them. */
} onus_nights;

/** Appends findings, the largest change of value first, and hints if there are any findings.
 *  They live in the pool and refer to nothing else. A rule about an actor that neither night
 *  knows is ONUS_INVALID. Takes O(n log n) time for n actors. */
bool onus_compare_nights(onus_pool *pool, const onus_nights *nights, onus_check_outcome *outcome);

#endif
