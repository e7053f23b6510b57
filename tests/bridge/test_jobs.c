#include "host/bridge/bridge.h"
#include "tests/support/faults.h"
#include "tests/support/runner.h"

#include <stdio.h>
#include <string.h>

#define TEXT(key, text)                                                                            \
    {                                                                                              \
        key, text, sizeof(text) - 1                                                                \
    }
#define WINDOW TEXT("path", ONUS_SOURCE_DIR "/examples/window.prism")

enum { MOST_ARGUMENTS = 3 };

/* The first result of each key, which later jobs get as arguments. */
static struct {
    const char *key;
    char bytes[1 << 16];
    size_t size;
} kept[] = {{.key = "model"}, {.key = "result"}, {.key = "table"}, {.key = "page"}};

static void keep(const char *key, const void *bytes, size_t size)
{
    for (size_t at = 0; at < ONUS_COUNT_OF(kept); at++) {
        if (strcmp(key, kept[at].key) == 0 && kept[at].size == 0 && size < sizeof kept[at].bytes) {
            memcpy(kept[at].bytes, bytes, size);
            kept[at].size = size;
        }
    }
}

typedef struct job {
    const char *name;
    onus_bridge_item arguments[MOST_ARGUMENTS];
} job;

static int32_t run(const job *job, int32_t stop)
{
    onus_bridge_item arguments[MOST_ARGUMENTS + 2] = {{"model", kept[0].bytes, kept[0].size},
                                                      {"result", kept[1].bytes, kept[1].size}};
    onus_bridge_call call = {job->name, arguments, 2, &onus_entry, &stop, .emit = keep};
    for (size_t at = 0; at < MOST_ARGUMENTS && job->arguments[at].key != NULL; at++)
        arguments[call.argument_count++] = job->arguments[at];
    return onus_bridge_run(&call);
}

TEST(any_allocation_of_any_job_may_fail)
{
    static const job jobs[] = {
        {"load", {WINDOW}},
        {"outline", {WINDOW}},
        {"select", {TEXT("text", "w=3 | \"init\""), TEXT("name", "bad")}},
        {"save", {{0}}},
        {"analyze",
         {TEXT("--property", "E [ F w=3 ]"), TEXT("--explain", ""),
          TEXT("--counterexample", ONUS_SOURCE_DIR "/examples/window.ce")}},
        {"page", {{0}}},
    };
    long total = 0;
    for (size_t at = 0; at < ONUS_COUNT_OF(jobs); at++) {
        for (long failures = 0, injected = true; injected; failures++, total++) {
            fail_allocation_after(failures);
            const int32_t status = run(&jobs[at], 0);
            injected = allocation_failed();
            CU_ASSERT_EQUAL(status, injected ? ONUS_NO_MEMORY : ONUS_OK);
        }
    }
    CHECK_CONTAINS(kept[2].bytes, "2/3");
    CHECK_CONTAINS(kept[3].bytes, "Rebeca");
    printf("%ld allocations ", total);
}

TEST(the_flag_stops_a_job)
{
    CU_ASSERT_EQUAL(run(&(job){"load", {WINDOW}}, 1), ONUS_CANCELLED);
}
