/* A coalition is a mask, with the actors that a play meets soonest in its lowest bits. A cube at
 * depth d has settled the bits below d, and is known by its least coalition. The tasks are the
 * cubes of one depth, which depends on nothing but the number of actors. */
#include "shapley/enumerate/brackets.h"

#include "games/batch.h"
#include "shapley/enumerate/sums.h"
#include "shapley/symbolic/orders.h"

#include <math.h>

enum {
    TASK_DEPTH = 5, /* Gives tasks enough, unless they would be smaller or larger than this: */
    FEWEST_FREE = 3,
    MOST_FREE = 14,
    FIRST_SPLITS = 2, /* The corners of four cubes fill the lanes. */
    PILOT_SHARE = 16,
    COUNTING_WORK = 3, /* Per sum that a cube adds to. */
};

/* An actor's value is a difference of two means of coalitions' values. */
static const double share_of_precision = 0.45;

typedef struct enumeration {
    const onus_coalition_game *game;
    uint32_t actor_count, task_depth;
    uint32_t actors[ONUS_MAX_BRACKETED_ACTORS + 1]; /* By bit, and then `actor_count`. */
    int exponent;
    double flat;        /* A cube whose bracket is no wider is not split. */
    uint64_t task_work; /* After that much a task makes do with the cubes that it has. */
} enumeration;

typedef struct worker {
    _Alignas(64) onus_counter counter;
    const enumeration *enumeration;
    onus_batch batch;
    uint64_t counting_work, work_end;
    bool going;           /* False once the task is out of work or time. */
    onus_bracket *values; /* Per coalition of the task, by its bits from `task_depth` on. */
    uint64_t *cubes;      /* The open ones. */
    uint64_t waiting[ONUS_NUMBER_LANES];
    uint32_t waiting_count;
} worker;

static uint32_t free_count(uint32_t actor_count)
{
    if (actor_count <= TASK_DEPTH + FEWEST_FREE)
        return actor_count > FEWEST_FREE ? FEWEST_FREE : actor_count - (actor_count > 0);
    return actor_count - TASK_DEPTH < MOST_FREE ? actor_count - TASK_DEPTH : MOST_FREE;
}

static uint64_t greatest(const enumeration *enumeration, uint64_t cube, uint32_t depth)
{
    return cube | ((UINT64_C(1) << enumeration->actor_count) - (UINT64_C(1) << depth));
}

static uint64_t work_done(const worker *worker)
{
    return onus_solver_work(worker->batch.solver) + worker->counting_work;
}

static void solve_waiting(worker *worker)
{
    const enumeration *enumeration = worker->enumeration;
    onus_batch *batch = &worker->batch;
    const uint32_t count = worker->waiting_count;
    const uint64_t work = work_done(worker);
    worker->waiting_count = 0;
    worker->going = worker->going && (count == 0 || work < worker->work_end);
    if (count == 0 || !worker->going)
        return;
    for (uint32_t bit = 0; bit < enumeration->actor_count; bit++) {
        uint64_t lanes = 0;
        for (uint32_t lane = 0; lane < count; lane++)
            lanes |= (worker->waiting[lane] >> bit & 1) << lane;
        batch->members[enumeration->actors[bit]] = (uint8_t)lanes;
    }
    onus_bracket found[ONUS_NUMBER_LANES];
    batch->work_limit =
        worker->work_end - work < ONUS_RUN_WORK ? worker->work_end - work : ONUS_RUN_WORK;
    worker->going = onus_solve_batch(batch, count, NULL, found);
    for (uint32_t lane = 0; lane < count; lane++) {
        onus_bracket *value = &worker->values[worker->waiting[lane] >> enumeration->task_depth];
        *value =
            (onus_bracket){fmax(value->low, found[lane].low), fmin(value->high, found[lane].high)};
    }
}

/* `known` holds the coalition's utility, and stands for it until it is solved. */
static void solve_soon(worker *worker, uint64_t coalition, onus_bracket known)
{
    const enumeration *enumeration = worker->enumeration;
    const onus_coalition_game *game = enumeration->game;
    onus_bracket *value = &worker->values[coalition >> enumeration->task_depth];
    *value = known;
    if (coalition == 0 || coalition == greatest(enumeration, 0, 0))
        *value = onus_utility(game, coalition == 0 ? &game->none : &game->all);
    else if (known.high - known.low > enumeration->flat)
        worker->waiting[worker->waiting_count++] = coalition;
    if (worker->waiting_count == ONUS_NUMBER_LANES)
        solve_waiting(worker);
}

static void add_sums(uint64_t *sums, const uint64_t *digits, uint64_t times)
{
    for (size_t at = 0; at < ONUS_SUM_DIGITS; at++)
        sums[at] += digits[at] * times;
}

/* Counts all coalitions of a cube with the one bracket. */
static void count_cube(worker *worker, uint64_t cube, uint32_t depth, onus_bracket value)
{
    const enumeration *enumeration = worker->enumeration;
    const uint32_t count = enumeration->actor_count;
    const uint32_t free = count - depth;
    const int shift = 62 - enumeration->exponent;
    const uint64_t zero = onus_utility_range(enumeration->game).low < 0 ? ONUS_FIXED_ONE : 0;
    const uint64_t low = zero + (uint64_t)(int64_t)floor(ldexp(value.low, shift));
    const uint64_t high = zero + (uint64_t)(int64_t)ceil(ldexp(value.high, shift));
    const uint64_t digits[ONUS_SUM_DIGITS] = {low / ONUS_DIGIT_BASE, low % ONUS_DIGIT_BASE,
                                              high / ONUS_DIGIT_BASE, high % ONUS_DIGIT_BASE};
    uint64_t *counts = worker->counter.counts;
    for (uint32_t added = 0; added <= free; added++) {
        const uint32_t size = (uint32_t)__builtin_popcountll(cube) + added;
        const uint64_t ways = onus_ways(free, added);
        for (uint64_t rest = cube | UINT64_C(1) << count; rest != 0; rest &= rest - 1)
            add_sums(counts + onus_sums_at(count, enumeration->actors[__builtin_ctzll(rest)], size),
                     digits, ways);
        for (uint32_t bit = depth; added > 0 && bit < count; bit++)
            add_sums(counts + onus_sums_at(count, enumeration->actors[bit], size), digits,
                     ways * added / free);
    }
    worker->counting_work += COUNTING_WORK * (uint64_t)(free + 1) * count;
    worker->counter.samples += UINT64_C(1) << free;
}

static onus_bracket cube_bracket(const worker *worker, uint64_t cube, uint32_t depth)
{
    const enumeration *enumeration = worker->enumeration;
    return (onus_bracket){
        worker->values[cube >> enumeration->task_depth].low,
        worker->values[greatest(enumeration, cube, depth) >> enumeration->task_depth].high};
}

/* Counts the cubes that need no splitting or get none, and keeps the others. Halving a pair of
 * coalitions costs nothing. */
static size_t close_cubes(worker *worker, size_t count, uint32_t depth)
{
    const enumeration *enumeration = worker->enumeration;
    size_t open = 0;
    for (size_t at = 0; at < count; at++) {
        const uint64_t cube = worker->cubes[at];
        const onus_bracket value = cube_bracket(worker, cube, depth);
        const uint32_t free = enumeration->actor_count - depth;
        if (free == 0 ||
            (free > 1 && (!worker->going || value.high - value.low <= enumeration->flat)))
            count_cube(worker, cube, depth, value);
        else
            worker->cubes[open++] = cube;
    }
    return open;
}

static bool run_task(const void *data, void *state, uint64_t task)
{
    const enumeration *enumeration = data;
    worker *worker = state;
    const uint32_t actor_count = enumeration->actor_count;
    const onus_bracket range = onus_utility_range(enumeration->game);
    const uint32_t free = actor_count - enumeration->task_depth;
    const uint32_t splits = free < FIRST_SPLITS ? free : FIRST_SPLITS;
    uint32_t depth = enumeration->task_depth + splits;
    size_t count = (size_t)1 << splits;
    worker->going = true;
    worker->work_end = work_done(worker) + enumeration->task_work;
    for (size_t at = 0; at < count; at++) {
        const uint64_t cube = worker->cubes[at] = task | at << enumeration->task_depth;
        solve_soon(worker, cube, range);
        if (depth < actor_count)
            solve_soon(worker, greatest(enumeration, cube, depth), range);
    }
    for (; count > 0; depth++, count *= 2) {
        solve_waiting(worker);
        count = close_cubes(worker, count, depth);
        /* Each half inherits one corner, and both if it is a single coalition. */
        for (size_t at = 0; at < count; at++) {
            const uint64_t cube = worker->cubes[at];
            const onus_bracket known = cube_bracket(worker, cube, depth);
            worker->cubes[count + at] = cube | UINT64_C(1) << depth;
            if (depth + 1 == actor_count)
                continue;
            solve_soon(worker, worker->cubes[count + at], known);
            solve_soon(worker, greatest(enumeration, cube, depth + 1), known);
        }
    }
    worker->counter
        .counts[onus_sums_at(actor_count, actor_count + 1, 0) + ONUS_TRAILER_LENGTH - 1] =
        worker->batch.ties;
    return enumeration->game->pool->context->status == ONUS_OK;
}

static void skip_task(const void *data, void *worker, uint64_t task)
{
    const enumeration *enumeration = data;
    count_cube(worker, task, enumeration->task_depth, onus_utility_range(enumeration->game));
}

static uint32_t lane_count(const enumeration *enumeration)
{
    const uint32_t others = (1U << (enumeration->actor_count - enumeration->task_depth)) - 1;
    return enumeration->task_depth > 1 ? ONUS_NUMBER_LANES : others + (others == 0);
}

static bool prepare(onus_pool *pool, const void *data, void *state)
{
    const enumeration *enumeration = data;
    const size_t size = (size_t)1 << (enumeration->actor_count - enumeration->task_depth);
    worker *worker = state;
    worker->enumeration = enumeration;
    worker->values = ONUS_NEW(pool, onus_bracket, size);
    worker->cubes = ONUS_NEW(pool, uint64_t, size);
    return worker->values != NULL && worker->cubes != NULL &&
           onus_batch_init(pool, &worker->batch, enumeration->game, lane_count(enumeration));
}

/* Whether the tasks of all shards are likely to fit the budget. If the work on v(empty) and v(all)
 * leaves that open, it tries some of them. */
static bool is_in_reach(const onus_job *job, const onus_tally *tally, uint64_t budget)
{
    enumeration trial = *(const enumeration *)job->data;
    const uint64_t run_work =
        2 * trial.game->work + (uint64_t)COUNTING_WORK * ONUS_NUMBER_LANES * trial.actor_count;
    if (run_work <= budget * ONUS_NUMBER_LANES >> trial.actor_count)
        return true;
    if (run_work > budget / job->task_count)
        return false;
    ONUS_SCRATCH(scratch, trial.game->pool->context);
    onus_job pilot = *job;
    pilot.data = &trial;
    worker *worker = onus_new_worker(&scratch, &pilot, tally->length);
    const uint64_t tries = (job->task_count + PILOT_SHARE - 1) / PILOT_SHARE;
    const uint64_t scatter = 0x9e3779b9; /* Odd, so that no task comes up twice. */
    bool going = worker != NULL;
    for (uint64_t tried = 1; going && tried <= tries; tried++) {
        /* Tasks differ, so the first few may take more than their share. */
        const uint64_t shares = 2 * tried + PILOT_SHARE < tries ? 2 * tried + PILOT_SHARE : tries;
        const uint64_t allowed = budget / job->task_count * shares;
        trial.task_work = allowed - work_done(worker);
        going = run_task(&trial, worker, tried * scatter % job->task_count) &&
                work_done(worker) < allowed;
    }
    return going;
}

bool onus_sum_coalitions(onus_pool *pool, const onus_coalition_game *game,
                         const onus_settings *settings, onus_tally *tally)
{
    ONUS_SCRATCH(scratch, pool->context);
    const uint32_t count = game->reduced.arena.actor_count;
    const bool automatic = settings->engine == ONUS_AUTO;
    if (count > ONUS_MAX_BRACKETED_ACTORS)
        return !automatic &&
               ONUS_FAIL(pool->context, ONUS_TOO_LARGE,
                         "%u actors have a decision, but with probabilities at most %d can be "
                         "enumerated; use the sample engine or fewer actors",
                         count, ONUS_MAX_BRACKETED_ACTORS);
    enumeration enumeration = {game,
                               count,
                               count - free_count(count),
                               .exponent = onus_scale_exponent(game),
                               .flat = share_of_precision * fmin(game->precision, 1) *
                                       onus_utility_scale(game),
                               .task_work = UINT64_MAX / 2};
    /* The order matters only where cubes are split. */
    const bool ordered = count > TASK_DEPTH + FEWEST_FREE;
    const uint32_t *bits =
        ordered ? onus_order_actors(&scratch, &game->reduced, ONUS_ORDER_BY_DISTANCE) : NULL;
    if (ordered && bits == NULL)
        return false;
    for (uint32_t actor = 0; actor <= count; actor++)
        enumeration.actors[ordered && actor < count ? bits[actor] : actor] = actor;
    const onus_job job = {"enumerating",
                          &enumeration,
                          UINT64_C(1) << enumeration.task_depth,
                          .worker_size = sizeof(worker),
                          .worker_memory = onus_solver_bytes(game->plan, lane_count(&enumeration)),
                          .prepare = prepare,
                          .run = run_task,
                          .skip = skip_task};
    *tally = (onus_tally){ONUS_TALLY_SUMS, settings->index, count,
                          .length = onus_sums_at(count, count + 1, 0) + ONUS_TRAILER_LENGTH};
    const uint64_t budget = game->budget;
    if (automatic)
        enumeration.task_work = count <= ONUS_FEW_ACTORS ? budget / job.task_count : budget;
    if (automatic && count > ONUS_FEW_ACTORS && !is_in_reach(&job, tally, budget))
        return false;
    const bool done = onus_run_job(pool, &job, settings, tally);
    onus_write_trailer(game, settings, tally);
    return done;
}
