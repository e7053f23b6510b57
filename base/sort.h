/* sort.h: a stable sort of indices that, unlike qsort(), can be cancelled and is budgeted. */
#ifndef ONUS_BASE_SORT_H
#define ONUS_BASE_SORT_H

#include "base/context.h"

/** Below, at or above 0 as `left` comes before, with or after `right`. */
typedef int onus_comparison(const void *data, uint32_t left, uint32_t right);

/** Takes O(count log count) comparisons and `count` indices of scratch memory. */
bool onus_sort(onus_context *context, uint32_t *indices, size_t count, onus_comparison *compare,
               const void *data);

#endif
