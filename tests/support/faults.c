#include "tests/support/faults.h"

#include <stdatomic.h>
#include <stddef.h>

static _Atomic long remaining = -1;
static _Atomic bool injected;

void fail_allocation_after(long successes)
{
    injected = false;
    remaining = successes;
}

bool allocation_failed(void)
{
    remaining = -1;
    return injected;
}

static bool is_due(void)
{
    if (atomic_fetch_sub(&remaining, 1) != 0)
        return false;
    injected = true;
    return true;
}

/* The linker's --wrap option prescribes the symbols, and refuses hidden ones beside a shared
 * library that was built with sanitizers. */
#pragma GCC visibility push(default)
void *real_malloc(size_t size) __asm__("__real_malloc");
void *real_calloc(size_t count, size_t size) __asm__("__real_calloc");
void *real_realloc(void *memory, size_t size) __asm__("__real_realloc");
void *failing_malloc(size_t size) __asm__("__wrap_malloc");
void *failing_calloc(size_t count, size_t size) __asm__("__wrap_calloc");
void *failing_realloc(void *memory, size_t size) __asm__("__wrap_realloc");
#pragma GCC visibility pop

void *failing_malloc(size_t size)
{
    return is_due() ? NULL : real_malloc(size);
}

void *failing_calloc(size_t count, size_t size)
{
    return is_due() ? NULL : real_calloc(count, size);
}

void *failing_realloc(void *memory, size_t size)
{
    return is_due() ? NULL : real_realloc(memory, size);
}
