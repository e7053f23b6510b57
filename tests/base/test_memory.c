#include "base/pool.h"
#include "tests/support/runner.h"

TEST(blocks_are_zeroed_charged_and_refunded)
{
    uint32_t *numbers = ONUS_NEW(pool, uint32_t, 1000);
    REQUIRE(numbers != NULL && ONUS_NEW(pool, char, 0) != NULL);
    CU_ASSERT_EQUAL(numbers[999], 0);
    const size_t used = pool->context->memory_used;
    numbers[9] = 7;
    numbers = onus_resize(pool, numbers, 10, sizeof *numbers);
    REQUIRE(numbers != NULL);
    CU_ASSERT_EQUAL(numbers[9], 7);
    CU_ASSERT_EQUAL(pool->context->memory_used, used - 990 * sizeof *numbers);
    CU_ASSERT_EQUAL((uintptr_t)onus_allocate_aligned(pool, 3, 5) % 64, 0);
}

TEST(the_budget_refuses_what_does_not_fit_and_keeps_the_rest)
{
    onus_indices list = {0};
    pool->context->memory_limit = 10000;
    uint32_t pushed = 0;
    while (ONUS_PUSH(pool, &list, pushed))
        pushed++;
    CU_ASSERT_EQUAL(pool->context->status, ONUS_MEMORY_LIMIT);
    CU_ASSERT(pool->context->memory_used <= 10000);
    REQUIRE(pushed > 1000 && list.count == pushed);
    CU_ASSERT_EQUAL(list.items[pushed - 1], pushed - 1);
    CU_ASSERT_EQUAL(onus_affordable(pool->context, 8, 1000000), 1);
}

TEST(a_size_that_overflows_is_refused)
{
    CU_ASSERT_PTR_NULL(onus_allocate(pool, SIZE_MAX / 2, 4));
    CU_ASSERT_EQUAL(pool->context->status, ONUS_NO_MEMORY);
}

TEST(adopted_blocks_outlive_their_first_pool)
{
    const char *text = NULL;
    {
        ONUS_SCRATCH(scratch, pool->context);
        text = onus_copy_string(&scratch, "kept and more", 4);
        onus_pool_adopt(pool, &scratch);
    }
    CHECK_TEXT(text, "kept");
}
