#include "shapley/decide/threshold.h"

#include "games/lanes.h"
#include "shapley/decide/heap.h"
#include "shapley/engines.h"
#include "shapley/rational.h"

#include <math.h>
#include <string.h>

/* A part is tried in four lanes: its least and greatest coalition, without and with the actor. */
enum { LEAST, LEAST_WITH, GREATEST, GREATEST_WITH, CORNERS };
enum { PARTS_PER_BATCH = ONUS_BIT_LANES / CORNERS, QUICK_BATCHES = 64, QUICK_UPDATES = 2000000 };

/* The coalitions of `parent` that have `actor`, or those that lack it. Part 0 has all. */
typedef struct part {
    uint32_t parent, actor;
    uint32_t inside, outside; /* How many actors it fixes either way. */
} part;

typedef struct splitting {
    onus_lanes lanes;
    onus_pool *pool;
    onus_index index;
    uint32_t actor;
    ONUS_LIST(part) parts;
    ONUS_LIST(double) weights; /* Per part, as logarithms. They only order the work. */
    onus_heap open;
    uint32_t *queue;
    uint32_t *visits; /* Per node: the last part that came by, plus 1. */
    mpq_t low, high, threshold, weight;
} splitting;

static bool add_part(splitting *splitting, part added, double weight)
{
    if (splitting->parts.count == ONUS_MAX_THRESHOLD_PARTS)
        return ONUS_FAIL(splitting->pool->context, ONUS_TOO_LARGE,
                         "the search has reached %d cases, which is the limit",
                         ONUS_MAX_THRESHOLD_PARTS);
    if (!ONUS_PUSH(splitting->pool, &splitting->parts, added) ||
        !ONUS_PUSH(splitting->pool, &splitting->weights, weight) ||
        !ONUS_RESERVE(splitting->pool, &splitting->open.items, 1))
        return false;
    onus_heap_push(&splitting->open, splitting->weights.items,
                   (uint32_t)splitting->parts.count - 1);
    return true;
}

static void set_corners(onus_vector *member, uint32_t slot, onus_bits corners)
{
    const uint32_t lane = slot * CORNERS;
    member->bits[lane / 64] &= ~(UINT64_C(0xf) << (lane % 64));
    member->bits[lane / 64] |= corners << (lane % 64);
}

static bool at_corner(const onus_vector *vector, uint32_t slot, uint32_t corner)
{
    return onus_bits_has(vector->bits, slot * CORNERS + corner);
}

/* The actor that is not fixed yet and that the undecided plays meet first. */
static uint32_t pick_actor(splitting *splitting, uint32_t number, uint32_t slot)
{
    const onus_lanes *lanes = &splitting->lanes;
    const onus_arena *arena = &lanes->fixpoint.reduced->arena;
    splitting->queue[0] = arena->initial;
    splitting->visits[arena->initial] = number + 1;
    for (uint32_t head = 0, tail = 1; head < tail; head++) {
        const uint32_t node = splitting->queue[head];
        const uint32_t owner = arena->owners[node];
        if (onus_is_actor(owner) && at_corner(&lanes->members[owner], slot, LEAST) !=
                                        at_corner(&lanes->members[owner], slot, GREATEST))
            return owner;
        for (uint32_t edge = arena->offsets[node]; edge < arena->offsets[node + 1]; edge++) {
            const uint32_t next = arena->successors[edge];
            /* With a horizon, the values tell nothing of later steps. */
            const bool undecided =
                arena->payoff.has_horizon || (!at_corner(&lanes->values[next], slot, LEAST) &&
                                              at_corner(&lanes->values[next], slot, GREATEST_WITH));
            if (undecided && splitting->visits[next] != number + 1)
                splitting->queue[tail++] = next;
            splitting->visits[next] = number + 1;
        }
    }
    return ONUS_NONE; /* Then the part would have been decided. */
}

static bool judge_part(splitting *splitting, uint32_t number, uint32_t slot,
                       const onus_vector *wins)
{
    const part judged = splitting->parts.items[number];
    const bool never = at_corner(wins, slot, LEAST) || !at_corner(wins, slot, GREATEST_WITH);
    const bool always = at_corner(wins, slot, LEAST_WITH) && !at_corner(wins, slot, GREATEST);
    if (never || always) {
        onus_coalition_weight(splitting->weight, splitting->index, judged.inside, judged.outside);
        if (never)
            mpq_sub(splitting->high, splitting->high, splitting->weight);
        else
            mpq_add(splitting->low, splitting->low, splitting->weight);
        return true;
    }
    const uint32_t actor = pick_actor(splitting, number, slot);
    const double weight = splitting->weights.items[number];
    const double joins = splitting->index == ONUS_BANZHAF
                             ? 0.5
                             : (judged.inside + 1.0) / (judged.inside + judged.outside + 2.0);
    return add_part(splitting, (part){number, actor, judged.inside + 1, judged.outside},
                    weight + log(joins)) &&
           add_part(splitting, (part){number, actor, judged.inside, judged.outside + 1},
                    weight + log1p(-joins));
}

static bool judge_batch(splitting *splitting)
{
    onus_vector *members = splitting->lanes.members;
    const part *parts = splitting->parts.items;
    if (!onus_fill_members(&splitting->lanes, 0xcc)) /* In the greatest coalitions only. */
        return false;
    memset(&members[splitting->actor], 0xaa, sizeof(onus_vector));
    uint32_t batch[PARTS_PER_BATCH];
    uint32_t count = 0;
    for (; count < PARTS_PER_BATCH && splitting->open.items.count > 0; count++) {
        batch[count] = onus_heap_pop(&splitting->open, splitting->weights.items);
        for (uint32_t at = batch[count]; at != 0; at = parts[at].parent)
            set_corners(&members[parts[at].actor], count,
                        parts[at].inside > parts[parts[at].parent].inside ? 0xf : 0);
    }
    const onus_vector *wins = onus_solve_coalitions(&splitting->lanes);
    for (uint32_t slot = 0; wins != NULL && slot < count; slot++)
        if (!onus_poll(splitting->pool->context) || !judge_part(splitting, batch[slot], slot, wins))
            return false;
    return wins != NULL;
}

static bool is_decided(const splitting *splitting)
{
    return mpq_cmp(splitting->low, splitting->threshold) >= 0 ||
           mpq_cmp(splitting->high, splitting->threshold) < 0;
}

static bool split(splitting *splitting, bool quickly)
{
    for (uint32_t batches = 0; !is_decided(splitting); batches++) {
        if (quickly &&
            (batches == QUICK_BATCHES || splitting->lanes.fixpoint.updates > QUICK_UPDATES))
            break;
        if (!judge_batch(splitting))
            return false;
        onus_progress(splitting->pool->context, "narrowing the value",
                      1 - mpq_get_d(splitting->high) + mpq_get_d(splitting->low));
    }
    return true;
}

static bool decide(onus_pool *pool, splitting *splitting, const onus_coalition_game *game,
                   const onus_settings *settings, onus_values *values)
{
    if (!add_part(splitting, (part){0}, 0) || !split(splitting, true))
        return false;
    if (is_decided(splitting))
        return true;
    if (onus_try_exact_values(pool, game, settings, values)) {
        onus_read_fraction(splitting->low, values->exact[splitting->actor]);
        return true;
    }
    *values = (onus_values){0};
    return onus_poll(pool->context) && split(splitting, false);
}

bool onus_narrow_to_threshold(onus_pool *pool, const onus_coalition_game *game,
                              const onus_settings *settings, uint32_t actor, const char *threshold,
                              onus_answer *answer, onus_values *values)
{
    ONUS_SCRATCH(scratch, pool->context);
    const onus_arena *arena = &game->reduced.arena;
    splitting splitting = {.pool = &scratch,
                           .index = settings->index,
                           .actor = actor,
                           .queue = ONUS_NEW(&scratch, uint32_t, arena->node_count),
                           .visits = ONUS_NEW(&scratch, uint32_t, arena->node_count)};
    if (splitting.queue == NULL || splitting.visits == NULL ||
        !onus_lanes_init(&scratch, &splitting.lanes, &game->reduced, game->kernel))
        return false;
    const size_t reserved = onus_reserve_numbers(pool->context, onus_fraction_bits(threshold) +
                                                                    2 * (size_t)arena->actor_count);
    if (reserved == 0)
        return false;
    mpq_inits(splitting.low, splitting.high, splitting.threshold, splitting.weight, NULL);
    mpq_set_ui(splitting.high, 1, 1);
    onus_read_fraction(splitting.threshold, threshold);
    const bool decided = decide(pool, &splitting, game, settings, values);
    *answer = mpq_cmp(splitting.low, splitting.threshold) >= 0 ? ONUS_YES : ONUS_NO;
    mpq_clears(splitting.low, splitting.high, splitting.threshold, splitting.weight, NULL);
    onus_refund(pool->context, reserved);
    return decided;
}
