/* Large input that is legitimate, input past the limits, and running out of memory or time. */
#include "frontends/terms/limits.h"
#include "tests/prism/helpers.h"
#include "tests/support/faults.h"

#include <stdio.h>

static const char endless[] = "module M n : int; [] true -> (n'=n+1); endmodule";

static const char *with_guard(onus_pool *pool, const char *before, const char *middle,
                              const char *after, size_t count)
{
    return onus_format(pool, "module M x : [0..9999]; [] %s%s%s -> (x'=x+1); endmodule",
                       repeated(pool, before, count), middle, repeated(pool, after, count));
}

TEST(long_chains_of_operators_are_fine)
{
    CU_ASSERT_EQUAL(
        build(pool, with_guard(pool, "x=#|", "false", "", 3000), NULL).model.state_count, 3001);
    CU_ASSERT_EQUAL(build(pool, with_guard(pool, "x-1+", "0<0", "", 5000), NULL).model.state_count,
                    2);
    CU_ASSERT_EQUAL(
        build(pool, with_guard(pool, "x=#?x<9:", "false", "", 5000), NULL).model.state_count, 10);
}

TEST(programs_can_have_many_commands)
{
    const size_t count = long_tests() ? 300000 : 20000;
    const char *text = onus_format(pool, "module M x : int; %s endmodule",
                                   repeated(pool, "[] x=# -> (x'=@);\n", count));
    CU_ASSERT_EQUAL(build(pool, text, NULL).model.state_count, count + 1);
}

TEST(nesting_is_limited)
{
    static const char *const shapes[][3] = {
        {"(", "x<1", ")"},      {"!", "x<1", ""},        {"-", "x<0", ""},
        {"x>0=>", "false", ""}, {"", "false", "<=>x>0"}, {"0=min(0,x<0?", "1", "?0:1:0)"},
    };
    for (size_t at = 0; at < ONUS_COUNT_OF(shapes); at++)
        CHECK_CONTAINS(
            refusal(pool, with_guard(pool, shapes[at][0], shapes[at][1], shapes[at][2], 20000), 0),
            "nested more than 1000 levels deep");
    const char *deepest = with_guard(pool, "(x>5|", "x<1", ")", SOURCE_MAX_NESTING / 2 - 2);
    CU_ASSERT_EQUAL(build(pool, deepest, NULL).model.state_count, 2);
}

TEST(definitions_cannot_nest_or_double_without_end)
{
    static const char *const cases[][3] = {
        {"formula f# = f@ + 1;", "formula f2000 = x;", "levels deep"},
        {"formula f@ = f# + 1;", "formula f0 = x;", "levels deep"},
        {"const c# = c@;", "const c2000 = 1;", "levels deep"},
        {"module M# = M@ [a=b] endmodule ", "module M2000 endmodule", "levels deep"},
        {"formula f@ = f# + f#;", "formula f0 = x;", "more than 4000000 operators"},
    };
    for (size_t at = 0; at < ONUS_COUNT_OF(cases); at++) {
        const char *text = onus_format(pool, "global x : int; module M endmodule %s %s",
                                       cases[at][1], repeated(pool, cases[at][0], 2000));
        CHECK_CONTAINS(refusal(pool, text, 0), cases[at][2]);
    }
}

TEST(models_cannot_grow_without_end)
{
    CHECK_TEXT(refusal(pool, endless, 1000),
               "m.prism: the model has more than 1000 states ('n' has "
               "reached 999); if it is finite, raise the limit with --max-states");
    CHECK_CONTAINS(refusal(pool, "module M x : int; endmodule init x > 0 endinit", 0),
                   "more than 30000000 states");
    CHECK_CONTAINS(refusal(pool,
                           onus_format(pool, "module M %s endmodule",
                                       repeated(pool, "v# : bool;", ONUS_MAX_VARIABLES + 1)),
                           0),
                   "more than 10000 variables");
    if (!long_tests())
        return;
    CHECK_CONTAINS(refusal(pool, endless, 0), "more than 30000000 states");
    CHECK_CONTAINS(
        refusal(pool, repeated(pool, "module M# [a] true -> 0.5:true + 0.5:true; endmodule ", 40),
                0),
        "branches");
    CHECK_CONTAINS(
        refusal(pool, onus_format(pool, "%s%s", endless, repeated(pool, " global v# : int;", 400)),
                0),
        "still growing");
    CHECK_CONTAINS(
        refusal(pool, "module M x : int; endmodule init mod(x, 2) > mod(x, 4) endinit", 0),
        "takes too long");
}

static int32_t cancel_at_third_call(void *calls)
{
    return ++*(int *)calls >= 3;
}

TEST(builds_can_be_cancelled_and_leave_nothing_behind)
{
    const char *const programs[] = {
        endless,
        "module M x : int; endmodule init mod(x, 2) > mod(x, 4) endinit",
        repeated(pool, "module M# [a] true -> true; [a] true -> true; endmodule ", 40),
    };
    const size_t before = pool->context->memory_used;
    for (size_t at = 0; at < ONUS_COUNT_OF(programs); at++) {
        int calls = 0;
        pool->context->user = &calls;
        pool->context->cancelled = cancel_at_third_call;
        built result;
        CU_ASSERT_FALSE(onus_prism_build(pool, "m", programs[at], strlen(programs[at]), NULL, 0,
                                         &result.program, &result.model));
        CU_ASSERT_EQUAL(pool->context->status, ONUS_CANCELLED);
        CU_ASSERT_EQUAL(pool->context->memory_used, before);
        onus_recover(pool->context);
    }
}

static bool use_everything(onus_pool *pool)
{
    static const char program[] =
        "const N; const double p = 1/4; formula low = x < N; global g : bool; label \"top\" = "
        "!low;\n"
        "module A x : [0..300]; [] low & x != 7 -> p:(x'=x+1) + 1-p:(x'=0) & (g'=!g);\n"
        "  [go] x >= 7 & low -> 0.5:(x'=x+1) + 0.5:true; endmodule\n"
        "module B = A [x=y] endmodule init x + y < 2 endinit rewards true : 1; [go] g : p; "
        "endrewards\n"
        "const ON = 1; global e : [1..1]; label \"on\" = e=ON; system (A |[go]| B){go<-go} "
        "endsystem";
    built result;
    return onus_prism_build(pool, "m", program, strlen(program), "N=20", 0, &result.program,
                            &result.model);
}

TEST(any_allocation_may_fail)
{
    long failures = 0;
    for (;; failures++) {
        ONUS_SCRATCH(attempt, pool->context);
        fail_allocation_after(failures);
        const bool succeeded = use_everything(&attempt);
        if (!allocation_failed()) {
            REQUIRE(succeeded);
            break;
        }
        REQUIRE(!succeeded && pool->context->status == ONUS_NO_MEMORY);
        onus_recover(pool->context);
    }
    printf("%ld allocations ", failures);
}
