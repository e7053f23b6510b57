#include "base/sort.h"

#include "base/pool.h"

#include <string.h>

bool onus_sort(onus_context *context, uint32_t *indices, size_t count, onus_comparison *compare,
               const void *data)
{
    if (count < 2)
        return true;
    ONUS_SCRATCH(scratch, context);
    uint32_t *merged = ONUS_NEW(&scratch, uint32_t, count);
    if (merged == NULL)
        return false;
    for (size_t run = 1; run < count; run *= 2) {
        for (size_t start = 0; start < count; start += 2 * run) {
            const size_t middle = start + run < count ? start + run : count;
            const size_t end = middle + run < count ? middle + run : count;
            size_t left = start;
            size_t right = middle;
            for (size_t at = start; at < end; at++) {
                if (!onus_tick(context, at))
                    return false;
                const bool take_left =
                    right == end ||
                    (left < middle && compare(data, indices[left], indices[right]) <= 0);
                merged[at] = indices[take_left ? left++ : right++];
            }
        }
        memcpy(indices, merged, count * sizeof *indices);
    }
    return true;
}
