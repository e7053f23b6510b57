#include "base/parallel.h"
#include "base/utf8.h"
#include "tests/support/runner.h"

#include <string.h>

TEST(the_first_failure_stays)
{
    (void)ONUS_REJECT(pool->context, "field", "first %d", 1);
    (void)ONUS_FAIL(pool->context, ONUS_TOO_LARGE, "second");
    CU_ASSERT_EQUAL(pool->context->status, ONUS_INVALID);
    CHECK_TEXT(pool->context->message, "first 1");
    CU_ASSERT_FALSE(onus_poll(pool->context));
    onus_recover(pool->context);
    CU_ASSERT_TRUE(onus_poll(pool->context));
}

TEST(a_message_that_is_cut_stays_utf8)
{
    (void)ONUS_FAIL(pool->context, ONUS_INVALID, "%2046s%s", "", "\xc3\xa4");
    CU_ASSERT_TRUE(onus_utf8_valid(pool->context->message, strlen(pool->context->message)));
}

TEST(a_passed_deadline_fails_until_overtime)
{
    pool->context->deadline = onus_now();
    CU_ASSERT_FALSE(onus_poll(pool->context));
    CU_ASSERT_EQUAL(pool->context->status, ONUS_TIME_LIMIT);
    onus_enter_overtime(pool->context);
    CU_ASSERT_TRUE(onus_poll(pool->context));
}

static bool add_task(void *sums, uint32_t worker, uint64_t task)
{
    ((uint64_t *)sums)[worker] += task;
    return true;
}

TEST(every_task_runs_once)
{
    uint64_t sums[4] = {0};
    pool->context->threads = 4;
    REQUIRE(onus_parallel(pool->context, 4, 10000, add_task, sums));
    CU_ASSERT_EQUAL(sums[0] + sums[1] + sums[2] + sums[3], 10000 * 9999 / 2);
}

static bool wait_for_failure(void *context, uint32_t worker, uint64_t task)
{
    (void)task;
    while (worker != 0 && onus_poll(context))
        continue;
    return true;
}

static int32_t cancel_at_third(void *calls)
{
    return ++*(int *)calls == 3;
}

TEST(cancelling_reaches_the_other_threads)
{
    int calls = 0;
    pool->context->threads = 3;
    pool->context->user = &calls;
    pool->context->cancelled = cancel_at_third;
    CU_ASSERT_FALSE(
        onus_parallel(pool->context, 3, UINT64_MAX / 2, wait_for_failure, pool->context));
    CU_ASSERT_EQUAL(pool->context->status, ONUS_CANCELLED);
}
