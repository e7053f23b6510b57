/* heap.h: a priority queue of numbers, greatest key first. The caller keeps the keys, in an array
 * that the numbers index. Operations take logarithmic time and do not allocate. */
#ifndef ONUS_SHAPLEY_DECIDE_HEAP_H
#define ONUS_SHAPLEY_DECIDE_HEAP_H

#include "base/pool.h"

typedef struct onus_heap {
    onus_indices items; /* The caller reserves room before pushing. */
    uint32_t *places;   /* Optional, per number: where it is in `items`, or ONUS_NONE. */
} onus_heap;

void onus_heap_push(onus_heap *heap, const double *keys, uint32_t number);

/** The heap must not be empty. */
uint32_t onus_heap_pop(onus_heap *heap, const double *keys);

/** Follows a rise of the key of a number that is in the heap. Needs `places`. */
void onus_heap_raise(onus_heap *heap, const double *keys, uint32_t number);

#endif
