#include "shapley/decide/witnesses.h"

#include "base/hash.h"
#include "shapley/decide/difference.h"
#include "shapley/decide/minimise.h"
#include "shapley/engines.h"
#include "shapley/enumerate/block.h"
#include "shapley/enumerate/enumerate.h"

enum { FRUITLESS_TRIES = 8, FRUITLESS_TRIES_FOR_SMALL = 256, MOST_UPDATES_FOR_TRIES = 200000000 };

static const double most_enumeration_effort = 5e7;

typedef struct inquiry {
    onus_pool *pool;
    uint32_t actor_count;
    const onus_bits *suspects;
    size_t open_count; /* Of suspects without a witness. */
    onus_witness *witnesses;
    onus_indices coalition; /* Has room for all actors. */
    onus_lanes lanes;
} inquiry;

static bool is_open(const inquiry *inquiry, uint32_t actor)
{
    return onus_bits_has(inquiry->suspects, actor) && !onus_is_answered(&inquiry->witnesses[actor]);
}

/* Makes the coalition the witness of those members that have none as small. */
static bool record(inquiry *inquiry, bool *useful)
{
    const onus_indices *coalition = &inquiry->coalition;
    uint32_t *copy = NULL;
    for (size_t at = 0; at < coalition->count; at++) {
        const uint32_t member = coalition->items[at];
        onus_witness *witness = &inquiry->witnesses[member];
        if (witness->size != 0 && witness->size <= coalition->count)
            continue;
        if (copy == NULL) {
            copy = ONUS_NEW(inquiry->pool, uint32_t, coalition->count);
            if (copy == NULL)
                return false;
            memcpy(copy, coalition->items, coalition->count * sizeof *copy);
        }
        inquiry->open_count -= is_open(inquiry, member);
        *witness = (onus_witness){.size = (uint32_t)coalition->count, .members = copy};
    }
    *useful = copy != NULL;
    return true;
}

static bool read_from_table(onus_pool *scratch, inquiry *inquiry, const onus_reduced *reduced,
                            onus_kernel kernel)
{
    onus_block_solver solver;
    if (!onus_block_solver_init(scratch, &solver, reduced, inquiry->actor_count, kernel) ||
        !onus_solve_block(&solver, 0))
        return false;
    for (uint32_t coalition = 1; coalition < UINT32_C(1) << inquiry->actor_count; coalition++) {
        bool minimal = onus_bits_has(solver.won, coalition);
        inquiry->coalition.count = 0;
        for (uint32_t rest = coalition; minimal && rest != 0; rest &= rest - 1) {
            minimal = !onus_bits_has(solver.won, coalition ^ (rest & -rest));
            inquiry->coalition.items[inquiry->coalition.count++] = (uint32_t)__builtin_ctz(rest);
        }
        bool useful = false;
        if (!onus_tick(scratch->context, coalition) || (minimal && !record(inquiry, &useful)))
            return false;
    }
    return true;
}

/* Shrinks the coalition of all in random orders, for as long as that brings something new. */
static bool try_at_random(inquiry *inquiry, bool small)
{
    uint32_t *members = inquiry->coalition.items;
    uint64_t random = 0;
    uint32_t fruitless = 0;
    while (small ? fruitless < FRUITLESS_TRIES_FOR_SMALL
                 : fruitless < FRUITLESS_TRIES && inquiry->open_count > 0) {
        for (uint32_t actor = 0; actor < inquiry->actor_count; actor++) {
            const uint32_t place = onus_random_below(&random, actor + 1);
            members[actor] = members[place];
            members[place] = actor;
        }
        inquiry->coalition.count = inquiry->actor_count;
        bool useful = false;
        if (!onus_minimise(&inquiry->lanes, true, &inquiry->coalition) || !record(inquiry, &useful))
            return false;
        if (inquiry->lanes.fixpoint.updates > MOST_UPDATES_FOR_TRIES)
            break;
        fruitless = useful ? 0 : fruitless + 1;
    }
    return true;
}

/* Clauses say little of a game with a horizon, so the search is slow to clear an actor there. */
static bool clear_by_exact_values(onus_pool *scratch, const onus_coalition_game *game,
                                  inquiry *inquiry)
{
    const onus_settings settings = {.index = ONUS_BANZHAF, .shard_count = 1};
    onus_values values;
    if (!onus_try_exact_values(scratch, game, &settings, &values))
        return onus_poll(scratch->context);
    for (uint32_t actor = 0; actor < inquiry->actor_count; actor++) {
        const bool cleared = is_open(inquiry, actor) && values.exact[actor][0] == '0';
        inquiry->witnesses[actor].cleared |= cleared;
        inquiry->open_count -= cleared;
    }
    return true;
}

static bool search_the_rest(onus_pool *scratch, inquiry *inquiry)
{
    onus_difference search;
    if (!onus_difference_init(scratch, &search, &inquiry->lanes))
        return false;
    for (uint32_t actor = 0; actor < inquiry->actor_count; actor++)
        if (!is_open(inquiry, actor) && !onus_difference_dismiss(&search, actor))
            return false;
    const double initially_open = (double)inquiry->open_count;
    for (bool useful = true; useful && inquiry->open_count > 0;) {
        onus_progress(scratch->context, "searching",
                      1 - (double)inquiry->open_count / initially_open);
        if (!onus_difference_find(&search, &inquiry->coalition) ||
            !onus_minimise(&inquiry->lanes, true, &inquiry->coalition) || !record(inquiry, &useful))
            return false;
        for (size_t at = 0; at < inquiry->coalition.count; at++)
            if (!onus_difference_dismiss(&search, inquiry->coalition.items[at]))
                return false;
    }
    return true;
}

bool onus_find_witnesses(onus_pool *pool, const onus_coalition_game *game,
                         const onus_bits *suspects, bool small, onus_witness *witnesses)
{
    ONUS_SCRATCH(scratch, pool->context);
    const onus_reduced *reduced = &game->reduced;
    inquiry inquiry = {pool, reduced->arena.actor_count, suspects, .witnesses = witnesses};
    for (uint32_t actor = 0; actor < inquiry.actor_count; actor++)
        inquiry.open_count += is_open(&inquiry, actor);
    if (!ONUS_RESERVE(&scratch, &inquiry.coalition, inquiry.actor_count))
        return false;
    if (small && inquiry.actor_count <= ONUS_MAX_CUBE_DIMENSION &&
        onus_enumeration_effort(reduced) <= most_enumeration_effort) {
        if (!read_from_table(&scratch, &inquiry, reduced, game->kernel))
            return false;
    } else if (!onus_lanes_init(&scratch, &inquiry.lanes, reduced, game->kernel) ||
               !try_at_random(&inquiry, small) ||
               (inquiry.open_count > 0 && reduced->latch_count > 0 &&
                !clear_by_exact_values(&scratch, game, &inquiry)) ||
               (inquiry.open_count > 0 && !search_the_rest(&scratch, &inquiry))) {
        return false;
    }
    for (uint32_t actor = 0; actor < inquiry.actor_count; actor++)
        witnesses[actor].cleared |= is_open(&inquiry, actor);
    return true;
}
