/* Drawing inside someone else's process: memory, threads, cancelling and fork(). */
#include "tests/support/faults.h"
#include "tests/viz/stage.h"

#include "viz/dot/figure.h"

#include <cgraph.h>
#include <malloc.h>
#include <sys/wait.h>
#include <unistd.h>

enum { THREAD_COUNT = 8, ROUNDS = 20 };

/* Draws with a context of its own. The status, or -1 for other bytes or memory left charged. */
static int draw_apart(onus_context *context, const onus_scene *scene, const char *expected)
{
    onus_pool pool = onus_pool_open(context);
    onus_strings notes = {0};
    const char *dot = onus_draw(&pool, scene, &notes);
    const bool right = dot == NULL ? context->status != ONUS_OK : strcmp(dot, expected) == 0;
    onus_pool_close(&pool);
    return right && context->memory_used == 0 ? (int)context->status : -1;
}

static long fail_each_allocation(stage *stage)
{
    const char *expected = draw(stage);
    for (long successes = 0;; successes++) {
        onus_context context;
        onus_context_init(&context);
        fail_allocation_after(successes);
        const int status = draw_apart(&context, &stage->scene, expected);
        const bool failed = allocation_failed();
        REQUIRE(status == (failed ? ONUS_NO_MEMORY : ONUS_OK));
        if (!failed)
            return successes;
    }
}

TEST(every_allocation_may_fail)
{
    const char *ladder =
        "mdp module M a_rather_long_name : [0..90]; another_long_name : bool;\n"
        "  [] a_rather_long_name<90 -> 0.5 : (a_rather_long_name'=a_rather_long_name+1)"
        " + 0.5 : (a_rather_long_name'=90) & (another_long_name'=true); endmodule";
    stage *stages[] = {
        set_window(pool),
        set_stage(pool, read_example(pool, "station"), "s=8",
                  (onus_question){.scheme = ONUS_BY_TRANSITIONS}),
        set_stage(pool, ladder, "a_rather_long_name=89",
                  (onus_question){.scheme = ONUS_BY_STATES,
                                  .direction = ONUS_BACKWARD,
                                  .chance = ONUS_CHANCE_ADVERSARY}),
    };
    long count = 0;
    for (size_t at = 0; at < ONUS_COUNT_OF(stages); at++) {
        for (uint32_t actor = 0; at > 0 && actor < 3; actor++)
            rank_actor(stages[at], actor, "1/3", 1.0 / 3);
        for (onus_view view = ONUS_VIEW_MODEL; view < ONUS_VIEW_FULL; view++) {
            stages[at]->scene.view = view;
            count += fail_each_allocation(stages[at]);
        }
    }
    printf("%ld failures ", count);
}

static int32_t count_down(void *polls_left)
{
    return --*(int *)polls_left < 0;
}

/* The context asks the host only now and then; this makes it ask at every poll. */
typedef struct watcher {
    onus_context context;
    int32_t (*ask)(void *data);
    void *data;
} watcher;

static int32_t ask_always(void *user)
{
    watcher *watcher = user;
    watcher->context.next_cancel_check = 0;
    return watcher->ask(watcher->data);
}

static void watch(watcher *watcher, int32_t (*ask)(void *data), void *data)
{
    *watcher = (struct watcher){.ask = ask, .data = data};
    onus_context_init(&watcher->context);
    watcher->context.cancelled = ask_always;
    watcher->context.user = watcher;
}

TEST(every_poll_may_cancel)
{
    stage *stage = set_window(pool);
    const char *expected = draw(stage);
    int polls = 0;
    for (int status = ONUS_CANCELLED; status != ONUS_OK; polls++) {
        int left = polls;
        watcher watcher;
        watch(&watcher, count_down, &left);
        status = draw_apart(&watcher.context, &stage->scene, expected);
        REQUIRE(status == (left < 0 ? ONUS_CANCELLED : ONUS_OK));
    }
    CU_ASSERT(polls > 100);
}

typedef struct job {
    const onus_scene *scene;
    const char *expected;
    int faults;
} job;

static void *draw_often(void *data)
{
    job *job = data;
    for (int round = 0; round < ROUNDS; round++) {
        onus_context context;
        onus_context_init(&context);
        job->faults += draw_apart(&context, job->scene, job->expected) != ONUS_OK;
    }
    return NULL;
}

TEST(threads_with_small_stacks_get_the_same_bytes)
{
    stage *stage = set_window(pool);
    stage->scene.view = ONUS_VIEW_FULL;
    const char *expected = draw(stage);
    pthread_attr_t small_stack;
    pthread_attr_init(&small_stack);
    pthread_attr_setstacksize(&small_stack, 256 << 10);
    pthread_t threads[THREAD_COUNT];
    job jobs[THREAD_COUNT];
    for (int at = 0; at < THREAD_COUNT; at++) {
        jobs[at] = (job){&stage->scene, expected, 0};
        REQUIRE(pthread_create(&threads[at], &small_stack, draw_often, &jobs[at]) == 0);
    }
    for (int at = 0; at < THREAD_COUNT; at++)
        CU_ASSERT(pthread_join(threads[at], NULL) == 0 && jobs[at].faults == 0);
    pthread_attr_destroy(&small_stack);
}

/* Every poll of onus_write_dot() on one thread happens with cgraph locked. */
static void write_watched(onus_pool *pool, uint32_t node_count, int32_t (*ask)(void *), void *data,
                          size_t *bound)
{
    onus_figure figure = onus_figure_open(pool);
    for (uint32_t node = 0; node < node_count; node++) {
        static const char *const names[] = {"label",     "tooltip",     "class",    "color",
                                            "fillcolor", "fontcolor",   "fontname", "fontsize",
                                            "fixedsize", "height",      "width",    "margin",
                                            "penwidth",  "peripheries", "shape",    "style"};
        onus_add_element(&figure, ONUS_ELEMENT_NODE);
        for (size_t at = 0; at < ONUS_COUNT_OF(names); at++) {
            onus_text_format(&figure.value, "%u", at < 2 ? node : 0);
            onus_set_written(&figure, names[at]);
        }
        onus_add_edge(&figure, node / 2, node);
        for (size_t at = 0; at < ONUS_COUNT_OF(names); at++)
            onus_set(&figure, names[at], "");
    }
    *bound = onus_cgraph_bytes(&figure);
    watcher watcher;
    watch(&watcher, ask, data);
    ONUS_SCRATCH(scratch, &watcher.context);
    REQUIRE(onus_write_dot(&scratch, &figure) != NULL);
}

/* While the lock is held, a second call waits until its deadline, but a forked child draws. */
static int32_t intrude_once(void *data)
{
    job *job = data;
    if (job->faults >= 0)
        return 0;
    onus_context context;
    onus_context_init(&context);
    const pid_t child = fork();
    context.deadline = onus_now() + (child == 0 ? 60 : 0.1);
    const int status = draw_apart(&context, job->scene, job->expected);
    if (child == 0)
        _exit(status);
    int ending = -1;
    waitpid(child, &ending, 0);
    job->faults = (status != ONUS_TIME_LIMIT) + (ending != 0);
    return 0;
}

TEST(a_held_lock_stops_neither_a_deadline_nor_a_forked_child)
{
    stage *stage = set_window(pool);
    job job = {&stage->scene, draw(stage), -1};
    size_t bound = 0;
    write_watched(pool, 1, intrude_once, &job, &bound);
    CU_ASSERT_EQUAL(job.faults, 0);
}

TEST(cgraph_keeps_its_defaults)
{
    draw(set_window(pool));
    Agraph_t *graph = agopen("host", Agdirected, NULL);
    for (int kind = AGRAPH; kind <= AGEDGE; kind++)
        CU_ASSERT_PTR_NULL(agattr(graph, kind, kind == AGRAPH ? "pack" : "fontname", NULL));
    agclose(graph);
}

typedef struct gauge {
    size_t least, most;
    int polls;
} gauge;

static int32_t read_gauge(void *data)
{
    gauge *gauge = data;
    if (gauge->polls++ % 100 != 0)
        return 0;
    const size_t used = mallinfo2().uordblks;
    gauge->least = used < gauge->least ? used : gauge->least;
    gauge->most = used > gauge->most ? used : gauge->most;
    return 0;
}

TEST(cgraph_takes_no_more_than_is_charged)
{
    gauge gauge = {.least = SIZE_MAX};
    size_t bound = 0;
    write_watched(pool, 5000, read_gauge, &gauge, &bound);
    CU_ASSERT(gauge.most - gauge.least <= bound);
}

TEST(a_memory_limit_is_an_error)
{
    onus_context context;
    onus_context_init(&context);
    context.memory_limit = 100 << 10;
    CU_ASSERT_EQUAL(draw_apart(&context, &set_window(pool)->scene, ""), ONUS_MEMORY_LIMIT);
}
