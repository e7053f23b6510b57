#include "tests/support/runner.h"

#include <CUnit/Basic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_TESTS = 512 };

static struct {
    const char *name;
    void (*run)(onus_pool *pool);
} tests[MAX_TESTS];
static size_t test_count;
static onus_context context;
static onus_pool pool;

void register_test(const char *name, void (*run)(onus_pool *pool))
{
    if (test_count == MAX_TESTS)
        abort();
    tests[test_count].name = name;
    tests[test_count++].run = run;
}

void count_pass(void)
{
    CU_PASS("");
}

void end_test(const char *condition, const char *file, unsigned line)
{
    if (context.status != ONUS_OK)
        printf("\n    the context failed: %s\n", context.message);
    CU_assertImplementation(CU_FALSE, line, condition, file, "", CU_TRUE);
    abort(); /* CUnit has jumped out. */
}

void end_seeded_test(uint64_t seed, const char *condition, const char *file, unsigned line)
{
    printf("\n    seed %llu\n", (unsigned long long)seed);
    end_test(condition, file, line);
}

void check_text(const char *actual, const char *expected, bool whole, const char *file,
                unsigned line)
{
    const bool holds = actual != NULL &&
                       (whole ? strcmp(actual, expected) == 0 : strstr(actual, expected) != NULL);
    if (!holds)
        printf("\n    wanted: %s\n    got:    %s\n", expected, actual == NULL ? "NULL" : actual);
    CU_assertImplementation(holds, line, "the text differs", file, "", CU_FALSE);
}

bool long_tests(void)
{
    return getenv("ONUS_LONG_TESTS") != NULL;
}

static void run_current(void)
{
    onus_pool_close(&pool); /* A test that ended early left it open. */
    onus_context_init(&context);
    pool = onus_pool_open(&context);
    for (size_t at = 0; at < test_count; at++)
        if (strcmp(tests[at].name, CU_get_current_test()->pName) == 0)
            tests[at].run(&pool);
    onus_pool_close(&pool);
    CU_ASSERT_EQUAL(context.memory_used, 0);
}

int main(int count, char **arguments)
{
    if (CU_initialize_registry() != CUE_SUCCESS)
        return EXIT_FAILURE;
    CU_pSuite suite = CU_add_suite(arguments[0], NULL, NULL);
    for (size_t at = 0; at < test_count; at++)
        if ((count < 2 || strstr(tests[at].name, arguments[1]) != NULL) &&
            CU_add_test(suite, tests[at].name, run_current) == NULL)
            return EXIT_FAILURE;
    CU_basic_set_mode(CU_BRM_VERBOSE);
    CU_basic_run_tests();
    const bool passed = CU_get_number_of_tests_run() > 0 && CU_get_number_of_failures() == 0;
    CU_cleanup_registry();
    return passed ? EXIT_SUCCESS : EXIT_FAILURE;
}
