#include "shapley/enumerate/block.h"

#include "base/hash.h"
#include "base/parallel.h"

#include <math.h>

/* Costs are in edges that a vector passes over. */
enum { THREAD_COST = 100000, BATCH_OVERHEAD = 2000, CLOSING_COST_PER_WORD = 4 };
enum { MOST_BATCHES = 256, MOST_CANDIDATES = 32, CANDIDATE_COST_PER_ACTOR = 4 };

bool onus_block_solver_init(onus_pool *pool, onus_block_solver *solver, const onus_reduced *reduced,
                            uint32_t dimension, onus_kernel kernel)
{
    const size_t words = onus_cube_words(dimension);
    const size_t all_batches = (words + ONUS_LANE_WORDS - 1) / ONUS_LANE_WORDS;
    const size_t batch_cost = onus_edge_count(&reduced->arena) + BATCH_OVERHEAD;
    const bool worth_threads = all_batches > THREAD_COST / batch_cost;
    *solver = (onus_block_solver){
        .context = pool->context,
        .dimension = dimension,
        .share = 1,
        .win_rate = 0.5,
        .worker_count = onus_worker_count(pool->context, worth_threads ? all_batches : 1),
        .lock = PTHREAD_MUTEX_INITIALIZER,
        .won = onus_allocate_aligned(pool, words, sizeof(onus_bits)),
        .lost = onus_allocate_aligned(pool, words, sizeof(onus_bits)),
        .claimed = onus_allocate_aligned(pool, words, sizeof(onus_bits)),
    };
    solver->lanes = onus_lanes_for_workers(pool, reduced, kernel, &solver->worker_count);
    /* Small claims learn the most per coalition, but each costs a closing under the lock. */
    const size_t batches = 1 + words * CLOSING_COST_PER_WORD * solver->worker_count / batch_cost;
    solver->claim_size = (batches < MOST_BATCHES ? batches : MOST_BATCHES) * ONUS_BIT_LANES;
    const size_t candidates = batch_cost * onus_expected_sweeps(reduced) / ONUS_BIT_LANES /
                              CANDIDATE_COST_PER_ACTOR / (dimension + 1) / solver->worker_count;
    solver->candidates = candidates < MOST_CANDIDATES ? candidates + 1 : MOST_CANDIDATES;
    solver->claims = ONUS_NEW(pool, uint32_t, solver->worker_count * solver->claim_size);
    solver->wins = onus_allocate_aligned(
        pool, solver->worker_count * solver->claim_size / ONUS_BIT_LANES, sizeof(onus_vector));
    return solver->won != NULL && solver->lost != NULL && solver->claimed != NULL &&
           solver->lanes != NULL && solver->claims != NULL && solver->wins != NULL;
}

static bool solve_batch(const onus_block_solver *solver, onus_lanes *lanes,
                        const uint32_t *coalitions, size_t count, onus_vector *wins)
{
    const uint32_t actor_count = lanes->fixpoint.reduced->arena.actor_count;
    for (uint32_t actor = 0; actor < actor_count; actor++) {
        const bool fixed =
            actor >= solver->dimension && solver->fixed >> (actor - solver->dimension) & 1;
        memset(&lanes->members[actor], fixed ? 0xff : 0, sizeof(onus_vector));
    }
    for (size_t lane = 0; lane < ONUS_BIT_LANES && lane < count; lane++)
        for (uint32_t rest = coalitions[lane]; rest != 0; rest &= rest - 1)
            onus_bits_add(lanes->members[__builtin_ctz(rest)].bits, lane);
    const onus_vector *answer = onus_solve_coalitions(lanes);
    if (answer != NULL)
        *wins = *answer;
    return answer != NULL;
}

static onus_bits open_in_word(const onus_block_solver *solver, size_t word)
{
    return ~(solver->won[word] | solver->lost[word] | solver->claimed[word]);
}

/* Guesses how many coalitions this one would settle, from its open neighbours on either side. */
static double promise(const onus_block_solver *solver, uint32_t coalition)
{
    uint32_t neighbours[2] = {0};
    for (uint32_t actor = 0; actor < solver->dimension; actor++) {
        const uint32_t other = coalition ^ 1U << actor;
        neighbours[other > coalition] += open_in_word(solver, other / 64) >> other % 64 & 1;
    }
    return solver->win_rate * sqrt(1 << neighbours[1]) +
           (1 - solver->win_rate) * sqrt(1 << neighbours[0]);
}

/* Draws an open coalition at random from each of some equal stretches, and claims the most
 * promising of every few. That halves the number that are solved. Returns how many it claimed. */
static size_t claim(onus_block_solver *solver, uint32_t *claims)
{
    const size_t open_count = solver->open_count;
    const size_t count = open_count < solver->claim_size ? open_count : solver->claim_size;
    const size_t drawn =
        count * solver->candidates < open_count ? count * solver->candidates : open_count;
    uint64_t random = open_count;
    size_t word = 0;
    size_t passed = 0;
    onus_bits open = open_in_word(solver, 0);
    double best = -1;
    for (size_t at = 0, claimed = 0; at < drawn; at++) {
        const size_t first = at * open_count / drawn;
        const size_t stretch = (at + 1) * open_count / drawn - first;
        const size_t place = first + onus_random_below(&random, (uint32_t)stretch);
        while (passed + (size_t)__builtin_popcountll(open) <= place) {
            passed += (size_t)__builtin_popcountll(open);
            open = open_in_word(solver, ++word);
        }
        for (; passed < place; passed++)
            open &= open - 1;
        const uint32_t candidate = (uint32_t)(word * 64 + (size_t)__builtin_ctzll(open));
        const double promised = drawn > count ? promise(solver, candidate) : 0;
        claims[claimed] = promised > best ? candidate : claims[claimed];
        best = promised > best ? promised : best;
        if ((at + 1) * count >= (claimed + 1) * drawn) {
            onus_bits_add(solver->claimed, claims[claimed++]);
            best = -1;
        }
    }
    solver->open_count -= count;
    return count;
}

static void learn(onus_block_solver *solver, const uint32_t *claims, size_t count,
                  const onus_vector *wins)
{
    solver->win_rate = 0;
    for (size_t at = 0; at < count; at++) {
        const bool won = onus_bits_has(wins[at / ONUS_BIT_LANES].bits, at % ONUS_BIT_LANES);
        onus_bits_add(won ? solver->won : solver->lost, claims[at]);
        solver->win_rate += won / (double)count;
    }
    onus_cube_closer *close = ONUS_PICK_KERNEL(solver->lanes->kernel, onus_close_cube);
    solver->open_count = close(solver->won, solver->lost, solver->claimed, solver->dimension);
}

static bool work(void *data, uint32_t worker, uint64_t task)
{
    (void)task;
    onus_block_solver *solver = data;
    uint32_t *claims = solver->claims + worker * solver->claim_size;
    onus_vector *wins = solver->wins + worker * solver->claim_size / ONUS_BIT_LANES;
    for (size_t count = 0; onus_poll(solver->context);) {
        pthread_mutex_lock(&solver->lock);
        if (count > 0)
            learn(solver, claims, count, wins);
        count = claim(solver, claims);
        const double settled = 1 - log2((double)solver->open_count + 1) / (solver->dimension + 1);
        pthread_mutex_unlock(&solver->lock);
        if (count == 0)
            return true;
        onus_progress(solver->context, "enumerating", solver->done + solver->share * settled);
        for (size_t at = 0; at < count; at += ONUS_BIT_LANES)
            if (!solve_batch(solver, &solver->lanes[worker], claims + at, count - at,
                             &wins[at / ONUS_BIT_LANES]))
                return false;
    }
    return false;
}

bool onus_solve_block(onus_block_solver *solver, uint64_t fixed)
{
    const size_t bytes = onus_cube_words(solver->dimension) * sizeof(onus_bits);
    solver->fixed = fixed;
    solver->open_count = (size_t)1 << solver->dimension;
    memset(solver->won, 0, bytes);
    memset(solver->lost, 0, bytes);
    memset(solver->claimed, 0, bytes);
    return onus_parallel(solver->context, solver->worker_count, solver->worker_count, work, solver);
}
