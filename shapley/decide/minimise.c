#include "shapley/decide/minimise.h"

#include <string.h>

enum { SHORT_CUTS = ONUS_BIT_LANES / 2 };

/* Puts the set into every lane. */
static bool fill_lanes(onus_lanes *lanes, bool win, const onus_indices *set)
{
    bool going = onus_fill_members(lanes, win ? 0 : 0xff);
    for (size_t at = 0; going && at < set->count; at++) {
        memset(&lanes->members[set->items[at]], win ? 0xff : 0, sizeof(onus_vector));
        going = onus_tick(lanes->fixpoint.context, at);
    }
    return going;
}

static void leave_out(onus_vector *member, const onus_vector *lanes)
{
    for (size_t word = 0; word < ONUS_LANE_WORDS; word++)
        member->bits[word] ^= lanes->bits[word];
}

bool onus_secures(onus_lanes *lanes, bool win, const onus_indices *set, bool *secured)
{
    if (!fill_lanes(lanes, win, set))
        return false;
    const onus_vector *wins = onus_solve_coalitions(lanes);
    *secured = wins != NULL && onus_bits_has(wins->bits, 0) == win;
    return wins != NULL;
}

/* How many of `count` actors a lane leaves out: one more each at first, then in longer strides. */
static size_t cut_of(size_t lane, size_t count)
{
    const size_t cut =
        lane < SHORT_CUTS || count <= ONUS_BIT_LANES
            ? lane + 1
            : SHORT_CUTS + (count - SHORT_CUTS) * (lane + 1 - SHORT_CUTS) / SHORT_CUTS;
    return cut < count ? cut : count;
}

/* Removes as many actors in a row from `first` on as can go together. */
static bool remove_run(onus_lanes *lanes, bool win, onus_indices *set, size_t first)
{
    const size_t count = set->count - first;
    onus_vector cutting;
    memset(&cutting, 0xff, sizeof cutting);
    if (!fill_lanes(lanes, win, set))
        return false;
    for (size_t at = 0, lane = 0; at < count; at++) {
        while (cut_of(lane, count) <= at)
            onus_bits_remove(cutting.bits, lane++);
        leave_out(&lanes->members[set->items[first + at]], &cutting);
        if (!onus_tick(lanes->fixpoint.context, at))
            return false;
    }
    const onus_vector *wins = onus_solve_coalitions(lanes);
    if (wins == NULL)
        return false;
    size_t gone = 0;
    for (size_t lane = 0; lane < ONUS_BIT_LANES && onus_bits_has(wins->bits, lane) == win; lane++)
        gone = cut_of(lane, count);
    memmove(set->items + first, set->items + first + gone, (count - gone) * sizeof(uint32_t));
    set->count -= gone;
    return true;
}

/* Of the next actors, moves those that cannot go to the front, among the first `*needed`. */
static bool find_needed(onus_lanes *lanes, bool win, onus_indices *set, size_t *needed)
{
    uint32_t *rest = set->items + *needed;
    const size_t count =
        set->count - *needed < ONUS_BIT_LANES ? set->count - *needed : ONUS_BIT_LANES;
    if (!fill_lanes(lanes, win, set))
        return false;
    for (size_t lane = 0; lane < count; lane++)
        lanes->members[rest[lane]].bits[lane / 64] ^= UINT64_C(1) << (lane % 64);
    const onus_vector *wins = onus_solve_coalitions(lanes);
    if (wins == NULL)
        return false;
    uint32_t spare[ONUS_BIT_LANES];
    size_t spare_count = 0;
    for (size_t lane = 0; lane < count; lane++) {
        if (onus_bits_has(wins->bits, lane) == win)
            spare[spare_count++] = rest[lane];
        else
            set->items[(*needed)++] = rest[lane];
    }
    memcpy(set->items + *needed, spare, spare_count * sizeof(uint32_t));
    return true;
}

bool onus_minimise(onus_lanes *lanes, bool win, onus_indices *set)
{
    for (size_t needed = 0; needed < set->count;)
        if (!remove_run(lanes, win, set, needed) || !find_needed(lanes, win, set, &needed))
            return false;
    return true;
}
