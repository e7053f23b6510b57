/* The breadth-first search through a network's states.
 *
 * Batches of states go round a ring. Any thread may expand one, which is most of the work. One
 * thread at a time adds the oldest to the graph and refills the ring from the states that this has
 * found. So states are numbered as by a single thread, however they were cut into batches.
 *
 * Where the search is narrow, as along a counter, a batch would be one state. There a thread keeps
 * extending the only batch by the states that it leads to. */
#include "base/parallel.h"
#include "frontends/network/initial.h"
#include "frontends/network/stepper.h"

#include <time.h>

enum {
    BATCHES_PER_WORKER = 3,
    BATCH_WORDS = 1 << 13, /* Of branches: a batch should stay in the cache. */
    FEWEST_TO_SHARE = 200, /* States; fewer are not worth another thread's waking. */
    BATCHES_PER_PROGRESS = 64,
    WAIT_NANOSECONDS = 5000000,
};

/* Each on cache lines of its own. */
typedef struct slot {
    _Alignas(64) network_batch batch;
    bool expanded;
} slot;

typedef struct worker {
    _Alignas(64) onus_pool pool;
    network_stepper *stepper; /* Made when it first expands a batch. */
} worker;

typedef struct search {
    network_graph *graph;
    worker *workers;
    slot *ring;
    uint32_t ring_size;
    /* Of the thread that is adding. */
    uint32_t next_state;
    size_t most_states; /* In a batch. */

    pthread_mutex_t lock; /* Guards the rest, and `expanded`. */
    pthread_cond_t has_work;
    uint64_t added, taken, filled; /* How many batches have got that far. */
    bool adding;
} search;

/* Gives the batch the next states, at most `count`. */
static inline bool extend(search *search, network_batch *batch, size_t count)
{
    const network_states *states = &search->graph->states;
    count = count < search->most_states ? count : search->most_states;
    if (!ONUS_RESERVE(&batch->pool, &batch->sources, count * states->width))
        return false;
    network_copy(batch->sources.items, network_state(states, search->next_state),
                 count * states->width);
    batch->state_count += (uint32_t)count;
    search->next_state += (uint32_t)count;
    return true;
}

/* Fills free slots with waiting states, and counts them in `*filled`. */
static bool refill(search *search, uint64_t added, uint64_t *filled)
{
    const network_states *states = &search->graph->states;
    for (; *filled < added + search->ring_size; ++*filled) {
        const size_t waiting = states->count - search->next_state;
        if (waiting < (*filled == added ? 1 : FEWEST_TO_SHARE))
            break;
        network_batch *batch = &search->ring[*filled % search->ring_size].batch;
        network_batch_restart(batch, search->next_state);
        if (!extend(search, batch, waiting < (size_t)2 * FEWEST_TO_SHARE ? waiting : waiting / 2))
            return false;
    }
    return true;
}

/* If the batch is `alone` in the ring, no other thread touches the graph. */
static bool expand(search *search, network_stepper *stepper, network_batch *batch, bool alone)
{
    while (network_expand(stepper, batch)) {
        if (!alone || batch->message != NULL || batch->branches.count > BATCH_WORDS)
            return true;
        if (!network_graph_number(search->graph, batch))
            return false;
        const size_t waiting = search->graph->states.count - search->next_state;
        if (waiting == 0 || waiting >= FEWEST_TO_SHARE)
            return true;
        network_anticipate(&search->graph->states);
        if (!extend(search, batch, waiting))
            return false;
    }
    return false;
}

/* These two are called with the lock, and work without it. */
static bool add_oldest(search *search, slot *oldest)
{
    const uint64_t added = search->added + 1;
    uint64_t filled = search->filled;
    search->adding = true;
    pthread_mutex_unlock(&search->lock);
    if (oldest->batch.branches.count > BATCH_WORDS)
        search->most_states =
            1 + (size_t)oldest->batch.state_count * BATCH_WORDS / oldest->batch.branches.count;
    else if (oldest->batch.state_count >= search->most_states)
        search->most_states += 1 + search->most_states / 8;
    const bool done =
        network_graph_add(search->graph, &oldest->batch) && refill(search, added, &filled);
    pthread_mutex_lock(&search->lock);
    search->adding = oldest->expanded = false;
    search->added = added;
    search->filled = filled;
    if (search->filled > search->taken + 1)
        pthread_cond_signal(&search->has_work);
    return done;
}

static bool expand_next(search *search, worker *self)
{
    const uint64_t number = search->taken++;
    slot *next = &search->ring[number % search->ring_size];
    const bool alone = search->added + 1 == search->filled && !search->adding;
    if (search->taken < search->filled)
        pthread_cond_signal(&search->has_work);
    pthread_mutex_unlock(&search->lock);
    if (number % BATCHES_PER_PROGRESS == 0)
        onus_progress(search->graph->context, "building the model", -1);
    if (self->stepper == NULL)
        self->stepper = network_stepper_new(&self->pool, search->graph);
    const bool done = self->stepper != NULL && expand(search, self->stepper, &next->batch, alone);
    pthread_mutex_lock(&search->lock);
    next->expanded = done;
    return done;
}

/* Only the calling thread can notice a cancel, so no wait is long. */
static bool wait_for_work(search *search)
{
    struct timespec until;
    clock_gettime(CLOCK_REALTIME, &until);
    until.tv_nsec += WAIT_NANOSECONDS;
    until.tv_sec += until.tv_nsec / 1000000000;
    until.tv_nsec %= 1000000000;
    (void)pthread_cond_timedwait(&search->has_work, &search->lock, &until);
    onus_progress(search->graph->context, "building the model", -1);
    return onus_poll(search->graph->context);
}

static bool work(void *data, uint32_t number, uint64_t task)
{
    (void)task;
    search *search = data;
    bool well = true;
    pthread_mutex_lock(&search->lock);
    while (well && search->added < search->filled && search->graph->context->status == ONUS_OK) {
        slot *oldest = &search->ring[search->added % search->ring_size];
        if (oldest->expanded && !search->adding)
            well = add_oldest(search, oldest);
        else if (search->taken < search->filled)
            well = expand_next(search, &search->workers[number]);
        else
            well = wait_for_work(search);
    }
    pthread_cond_broadcast(&search->has_work);
    pthread_mutex_unlock(&search->lock);
    return well;
}

static bool explore(network_graph *graph)
{
    ONUS_SCRATCH(scratch, graph->context);
    const uint32_t worker_count = onus_worker_count(graph->context, UINT64_MAX);
    search search = {
        .graph = graph,
        .workers = onus_allocate_aligned(&scratch, worker_count, sizeof(worker)),
        .ring_size = worker_count == 1 ? 1 : BATCHES_PER_WORKER * worker_count,
        .most_states = 1,
        .lock = PTHREAD_MUTEX_INITIALIZER,
        .has_work = PTHREAD_COND_INITIALIZER,
    };
    search.ring = onus_allocate_aligned(&scratch, search.ring_size, sizeof(slot));
    if (search.workers == NULL || search.ring == NULL)
        return false;
    for (uint32_t at = 0; at < search.ring_size; at++)
        search.ring[at].batch.pool = search.workers[at % worker_count].pool =
            onus_pool_open(graph->context);
    const bool done = refill(&search, 0, &search.filled) &&
                      onus_parallel(graph->context, worker_count, worker_count, work, &search);
    for (uint32_t at = 0; at < search.ring_size; at++) {
        onus_pool_close(&search.ring[at].batch.pool);
        onus_pool_close(&search.workers[at % worker_count].pool);
    }
    pthread_cond_destroy(&search.has_work);
    pthread_mutex_destroy(&search.lock);
    return done;
}

bool onus_network_build(onus_pool *pool, const onus_network *network, onus_build_options options,
                        onus_model *model)
{
    /* A build that fails may have taken gigabytes, which the caller should not be left with. */
    ONUS_SCRATCH(results, pool->context);
    ONUS_SCRATCH(scratch, pool->context);
    network_graph graph;
    if (!network_graph_open(&results, &scratch, network, options, &graph) ||
        !network_add_initial_states(&graph))
        return false;
    graph.initial_count = graph.states.count;
    if (!explore(&graph) || !network_graph_finish(&graph, model))
        return false;
    onus_pool_adopt(pool, &results);
    return true;
}
