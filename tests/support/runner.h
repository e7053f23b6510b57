/* runner.h: declares CUnit tests. A test program runs all of them, or those whose names contain
 * its first argument. */
#ifndef ONUS_TESTS_SUPPORT_RUNNER_H
#define ONUS_TESTS_SUPPORT_RUNNER_H

#include "base/pool.h"

#include <CUnit/CUnit.h>

/** Each test gets a pool with a fresh context. It fails if memory is still charged to that
 *  context once the pool is closed. */
#define TEST(name)                                                                                 \
    static void name(onus_pool *pool);                                                             \
    __attribute__((constructor)) static void register_##name(void)                                 \
    {                                                                                              \
        register_test(#name, name);                                                                \
    }                                                                                              \
    static void name(__attribute__((unused)) onus_pool *pool)

/** Ends the test unless the condition holds, and shows the context's failure if there is one. */
#define REQUIRE(condition) ((condition) ? count_pass() : end_test(#condition, __FILE__, __LINE__))

/** These show both sides when they fail. */
#define CHECK_TEXT(actual, expected) check_text((actual), (expected), true, __FILE__, __LINE__)
#define CHECK_CONTAINS(actual, part) check_text((actual), (part), false, __FILE__, __LINE__)

void count_pass(void);
void register_test(const char *name, void (*run)(onus_pool *pool));
_Noreturn void end_test(const char *condition, const char *file, unsigned line);
void check_text(const char *actual, const char *expected, bool whole, const char *file,
                unsigned line);

/** Whether the environment has ONUS_LONG_TESTS set, which asks for more seeds and larger models. */
bool long_tests(void);

/** How many seeds a property test tries: `quick`, or 20 times as many in the long tests. */
static inline uint64_t seed_count(uint64_t quick)
{
    return long_tests() ? 20 * quick : quick;
}

/** Ends the test unless the condition holds, and shows the seed that replays the failure. */
#define REQUIRE_FOR(seed, condition)                                                               \
    ((condition) ? count_pass() : end_seeded_test((seed), #condition, __FILE__, __LINE__))

_Noreturn void end_seeded_test(uint64_t seed, const char *condition, const char *file,
                               unsigned line);

#endif
