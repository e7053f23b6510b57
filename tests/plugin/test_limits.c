/* Failed allocations, memory and time limits, and cancelling. */
#include "onus/plugin.h"
#include "tests/support/faults.h"
#include "tests/support/models.h"
#include "tests/support/requests.h"
#include "tests/support/runner.h"

#include <stdio.h>
#include <time.h>

/* Returns how many allocations the request makes. Sanitizers see to leaks and crashes. */
static long fail_each_allocation(onus_pool *pool, const Onus__Request *request)
{
    const ProtobufCBinaryData packed = pack_request(pool, request);
    for (long successes = 0;; successes++) {
        onus_bytes response;
        fail_allocation_after(successes);
        const int32_t status = onus_entry.run(packed.data, packed.len, NULL, &response);
        const bool failed = allocation_failed();
        onus_entry.release(&response);
        REQUIRE_FOR(successes,
                    status == (failed ? ONUS__STATUS__STATUS_NO_MEMORY : ONUS__STATUS__STATUS_OK));
        if (!failed)
            return successes;
    }
}

TEST(every_allocation_may_fail)
{
    Onus__Request *request = request_everything(pool);
    Onus__Query **queries = request->queries;
    const size_t query_count = request->n_queries;
    long injected = 0;
    request->n_queries = 1;
    for (size_t at = 0; at < query_count; at++) {
        request->queries = &queries[at];
        injected += fail_each_allocation(pool, request);
    }
    /* Larger games take threads, collect garbage and search. */
    const onus_model tangle = tangled_model(pool, 200, 12);
    request = new_request(pool, &tangle, ONUS__SCHEME__SCHEME_VARIABLES);
    request->resources->threads = 3;
    request->queries[0]->samples = 20000;
    for (uint32_t engine = 0; engine <= ONUS__ENGINE__ENGINE_SAMPLE; engine++) {
        request->queries[0]->engine = (Onus__Engine)engine;
        injected += fail_each_allocation(pool, request);
    }
    const onus_model chain = chain_model(pool, 40, 1);
    request = new_request(pool, &chain, ONUS__SCHEME__SCHEME_STATES);
    injected += fail_each_allocation(pool, request);
    request->queries[0]->goal = ONUS__GOAL__GOAL_POSITIVE;
    injected += fail_each_allocation(pool, request);
    request->queries[0]->goal = ONUS__GOAL__GOAL_VALUES;
    request->queries[0]->shard_count = 1;
    request->queries[0]->engine = ONUS__ENGINE__ENGINE_SAMPLE;
    request->queries[0]->samples = 100;
    Onus__Request merge = ONUS__REQUEST__INIT;
    merge.n_parts = 1;
    merge.parts = &ask(pool, &onus_entry, request)->part;
    injected += fail_each_allocation(pool, &merge);
    printf("%ld failures injected ", injected);
}

TEST(every_memory_limit_gives_an_answer_or_says_that_it_was_reached)
{
    const Onus__Request *request = request_everything(pool);
    uint32_t answered = 0;
    for (uint64_t limit = 1; limit < 100000000; limit += limit / 3 + 1) {
        ONUS_SCRATCH(scratch, pool->context);
        request->resources->memory_limit = limit;
        const Onus__Status status = send_request(&scratch, &onus_entry, request)->status;
        REQUIRE_FOR(limit, status == ONUS__STATUS__STATUS_OK ||
                               status == ONUS__STATUS__STATUS_MEMORY_LIMIT);
        REQUIRE_FOR(limit, limit > 10000 || status != ONUS__STATUS__STATUS_OK);
        answered += status == ONUS__STATUS__STATUS_OK;
    }
    CU_ASSERT(answered > 0);
}

static Onus__Request *endless_request(onus_pool *pool)
{
    const onus_model model = tangled_model(pool, 1000, 1);
    Onus__Request *request = new_request(pool, &model, ONUS__SCHEME__SCHEME_STATES);
    request->resources->time_limit = 0.6;
    return request;
}

TEST(a_time_limit_gives_what_was_reached)
{
    const Onus__Request *request = endless_request(pool);
    Onus__Query *query = request->queries[0];
    const Onus__Result *estimate = ask(pool, &onus_entry, request);
    CU_ASSERT(estimate->accuracy == ONUS__ACCURACY__ACCURACY_ESTIMATED && estimate->samples > 0);
    CHECK_TEXT(estimate->actors[0]->exact, "");
    CHECK_CONTAINS(estimate->notes[0], "exact values are out of reach");
    query->engine = ONUS__ENGINE__ENGINE_SYMBOLIC;
    CU_ASSERT_EQUAL(send_request(pool, &onus_entry, request)->status,
                    ONUS__STATUS__STATUS_TIME_LIMIT);
    query->engine = ONUS__ENGINE__ENGINE_AUTO;
    query->goal = ONUS__GOAL__GOAL_THRESHOLD;
    query->actor = estimate->actors[0]->name;
    query->threshold = onus_format(pool, "%f", estimate->actors[0]->value);
    CU_ASSERT_EQUAL(ask(pool, &onus_entry, request)->answer, ONUS__ANSWER__ANSWER_UNKNOWN);
}

TEST(auto_falls_back_to_an_estimate_within_a_memory_limit)
{
    const Onus__Request *request = endless_request(pool);
    request->resources->time_limit = 0;
    request->resources->memory_limit = 4 << 20;
    request->queries[0]->samples = 100;
    CU_ASSERT_EQUAL(ask(pool, &onus_entry, request)->samples, 100);
    request->queries[0]->engine = ONUS__ENGINE__ENGINE_ENUMERATE;
    CU_ASSERT_EQUAL(send_request(pool, &onus_entry, request)->status,
                    ONUS__STATUS__STATUS_TOO_LARGE);
}

/* The calling thread's processor time, which other load on the machine does not stretch. */
typedef struct stopwatch {
    double start, last, longest_gap, patience;
} stopwatch;

static double thread_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

static int32_t time_gap(void *data)
{
    stopwatch *watch = data;
    const double now = thread_seconds();
    watch->longest_gap =
        now - watch->last > watch->longest_gap ? now - watch->last : watch->longest_gap;
    watch->last = now;
    return now - watch->start > watch->patience;
}

static Onus__Status run_watched(onus_pool *pool, const Onus__Request *request, double patience)
{
    ONUS_SCRATCH(scratch, pool->context);
    const ProtobufCBinaryData packed = pack_request(&scratch, request);
    stopwatch watch = {thread_seconds(), thread_seconds(), 0, patience};
    onus_bytes response;
    const int32_t status = onus_entry.run(packed.data, packed.len,
                                          &(onus_callbacks){&watch, NULL, time_gap}, &response);
    time_gap(&watch);
    onus_entry.release(&response);
    if (long_tests()) {
        printf("%.0f ms ", 1000 * watch.longest_gap);
        CU_ASSERT(watch.longest_gap < 0.2);
    }
    return (Onus__Status)status;
}

/* The long tests also measure how long a wish to cancel could go unheard. */
TEST(every_endless_phase_can_be_cancelled)
{
    const double patience = long_tests() ? 6 : 0.1;
    const onus_model model = tangled_model(pool, long_tests() ? 2000000 : 20000, 33);
    for (uint32_t variant = 0; variant < 8; variant++) {
        const bool grouped = variant == ONUS__ENGINE__ENGINE_ENUMERATE;
        const Onus__Request *request = new_request(
            pool, &model, grouped ? ONUS__SCHEME__SCHEME_VARIABLES : ONUS__SCHEME__SCHEME_STATES);
        Onus__Query *query = request->queries[0];
        query->engine = (Onus__Engine)(variant < 4 ? variant : 0);
        query->epsilon = 1e-5;
        query->goal = (Onus__Goal)(variant == 4 || variant == 5 ? variant - 3 : 0);
        query->actor = variant == 5 ? "x=0,g=0" : "";
        query->threshold = variant == 5 ? "1e-3" : "";
        query->objective = variant == 6 ? ONUS__OBJECTIVE__OBJECTIVE_RECUR : 0;
        query->chance = variant == 7 ? ONUS__CHANCE__CHANCE_PROBABILITY : 0;
        REQUIRE_FOR(variant,
                    run_watched(pool, request, patience) == ONUS__STATUS__STATUS_CANCELLED);
    }
    const onus_model chain = chain_model(pool, long_tests() ? 2000000 : 20000, 7);
    const Onus__Request *request = new_request(pool, &chain, ONUS__SCHEME__SCHEME_VARIABLES);
    request->queries[0]->direction = ONUS__DIRECTION__DIRECTION_BACKWARD;
    request->queries[0]->explain = true;
    request->queries[0]->diagram = onus_new_message(pool, &onus__diagram__descriptor);
    CU_ASSERT_EQUAL(run_watched(pool, request, 1e9), ONUS__STATUS__STATUS_OK);
}

TEST(brackets_that_rounding_keeps_too_wide_get_a_note)
{
    /* In a Markov chain each step is drawn, and allows for its own rounding. */
    onus_model model = chain_model(pool, 50000, 1);
    model.kind = ONUS_DTMC;
    model.weights = ONUS_NEW(pool, double, model.transition_count);
    REQUIRE(model.weights != NULL);
    for (uint32_t at = 0; at < model.transition_count; at++)
        model.weights[at] = at % 2 == 0 ? 100000 : 1;
    const Onus__Request *request = new_request(pool, &model, ONUS__SCHEME__SCHEME_STATES);
    request->queries[0]->chance = ONUS__CHANCE__CHANCE_PROBABILITY;
    CU_ASSERT_EQUAL(ask(pool, &onus_entry, request)->n_notes, 0);
    request->queries[0]->precision = 1e-12;
    const Onus__Result *result = ask(pool, &onus_entry, request);
    REQUIRE(result->n_notes == 1);
    CHECK_CONTAINS(result->notes[0], "a precision of 1e-12 is out of reach");
}

static void wipe(void *request)
{
    const ProtobufCBinaryData *packed = request;
    memset(packed->data, 0xff, packed->len);
}

TEST(a_request_on_loan_is_not_read_once_it_is_given_back)
{
    ProtobufCBinaryData packed = pack_request(pool, request_everything(pool));
    onus_bytes kept;
    onus_bytes lent;
    CU_ASSERT_EQUAL(onus_entry.run(packed.data, packed.len, NULL, &kept), 0);
    const onus_loan loan = {packed.data, packed.len, &packed, wipe};
    CU_ASSERT_EQUAL(onus_entry.run_on_loan(&loan, NULL, &lent), 0);
    CU_ASSERT_EQUAL(packed.data[0], 0xff);
    CU_ASSERT(kept.size == lent.size && memcmp(kept.data, lent.data, kept.size) == 0);
    onus_entry.release(&kept);
    onus_entry.release(&lent);
}
