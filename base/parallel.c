#include "base/parallel.h"

#include <signal.h>
#include <time.h>

enum { STACK_BYTES = 512 << 10, WAIT_NANOSECONDS = 5000000, NANOSECONDS = 1000000000 };

typedef struct crew {
    onus_context *context;
    onus_task *run;
    void *data;
    uint64_t task_count;
    _Atomic uint64_t next_task;
    _Atomic uint32_t next_worker;
} crew;

static void work(crew *crew, uint32_t worker)
{
    while (onus_poll(crew->context)) {
        const uint64_t task = atomic_fetch_add(&crew->next_task, 1);
        if (task >= crew->task_count || !crew->run(crew->data, worker, task))
            return;
    }
}

static void *start_worker(void *argument)
{
    crew *crew = argument;
    work(crew, atomic_fetch_add(&crew->next_worker, 1));
    return NULL;
}

/* The host's signals belong on the host's threads, so ours start with all of them blocked. */
static uint32_t start_threads(crew *crew, pthread_t *threads, uint32_t wanted)
{
    pthread_attr_t attributes;
    if (wanted == 0 || pthread_attr_init(&attributes) != 0)
        return 0;
    (void)pthread_attr_setstacksize(&attributes, STACK_BYTES);
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    uint32_t started = 0;
    while (started < wanted &&
           pthread_create(&threads[started], &attributes, start_worker, crew) == 0)
        started++;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    pthread_attr_destroy(&attributes);
    return started;
}

/* Only this thread may ask the host about cancelling, so it keeps polling while it waits. */
static void join_polling(onus_context *context, pthread_t thread)
{
    for (;;) {
        struct timespec until;
        clock_gettime(CLOCK_REALTIME, &until);
        until.tv_nsec += WAIT_NANOSECONDS;
        until.tv_sec += until.tv_nsec / NANOSECONDS;
        until.tv_nsec %= NANOSECONDS;
        if (pthread_timedjoin_np(thread, NULL, &until) == 0)
            return;
        (void)onus_poll(context);
    }
}

uint32_t onus_worker_count(const onus_context *context, uint64_t task_count)
{
    const uint32_t threads =
        context->threads < ONUS_MAX_THREADS ? context->threads : ONUS_MAX_THREADS;
    return task_count == 0 ? 1 : task_count < threads ? (uint32_t)task_count : threads;
}

bool onus_parallel(onus_context *context, uint32_t worker_count, uint64_t task_count,
                   onus_task *run, void *data)
{
    crew crew = {
        .context = context, .run = run, .data = data, .task_count = task_count, .next_worker = 1};
    const uint32_t useful = onus_worker_count(context, task_count);
    pthread_t threads[ONUS_MAX_THREADS];
    const uint32_t started =
        start_threads(&crew, threads, (worker_count < useful ? worker_count : useful) - 1);
    work(&crew, 0);
    for (uint32_t thread = 0; thread < started; thread++)
        join_polling(context, threads[thread]);
    return context->status == ONUS_OK;
}
