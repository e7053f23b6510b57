#include "host/bridge/bridge.h"
#include "tests/support/faults.h"
#include "tests/support/runner.h"

#include <stdio.h>
#include <string.h>

static const char window[] = ONUS_SOURCE_DIR "/examples/window.prism";
static uint8_t model[1 << 16];
static size_t model_size;

static void keep_model(const char *key, const void *bytes, size_t size)
{
    if (strcmp(key, "model") == 0 && model_size == 0 && size <= sizeof model) {
        memcpy(model, bytes, size);
        model_size = size;
    }
}

static long fail_each_allocation(onus_bridge_call call)
{
    int32_t stop = 0;
    call.stop = &stop;
    call.emit = keep_model;
    call.model = model;
    call.model_size = model_size;
    for (long failures = 0;; failures++) {
        fail_allocation_after(failures);
        const int32_t status = onus_bridge_run(&call);
        const bool injected = allocation_failed();
        CU_ASSERT_EQUAL(status, injected ? ONUS_NO_MEMORY : ONUS_OK);
        if (!injected)
            return failures;
    }
}

TEST(any_allocation_of_any_job_may_fail)
{
    static const onus_bridge_call calls[] = {
        {"load", .path = window},
        {"outline", .path = window},
        {"select", .text = "w=3 | \"init\"", .name = "bad"},
        {"path", .path = ONUS_SOURCE_DIR "/examples/window.ce"},
        {"save", .source_name = "window"},
        {"property", .text = "E [ F w=3 ]"},
    };
    long failures = 0;
    for (size_t at = 0; at < ONUS_COUNT_OF(calls); at++)
        failures += fail_each_allocation(calls[at]);
    printf("%ld allocations ", failures);
}

TEST(the_flag_stops_a_job)
{
    int32_t stop = 1;
    const onus_bridge_call call = {"load", .path = window, .stop = &stop, .emit = keep_model};
    CU_ASSERT_EQUAL(onus_bridge_run(&call), ONUS_CANCELLED);
}
