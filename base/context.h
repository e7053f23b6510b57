/* context.h: what one call shares: its first failure, memory budget, deadline and progress.
 *
 * Throughout Onus a function that can fail returns false or NULL, having recorded why in the
 * context. The first failure stays. Threads may share a context. */
#ifndef ONUS_BASE_CONTEXT_H
#define ONUS_BASE_CONTEXT_H

#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define ONUS_PRINTF(format_at, first_at) __attribute__((format(printf, format_at, first_at)))
#define ONUS_COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

/** Stands for "no such index". */
#define ONUS_NONE UINT32_MAX

/** The same numbers as Status in onus.proto. */
typedef enum onus_status {
    ONUS_OK,
    ONUS_INVALID, /* Bad input or usage; in hosts also a file that cannot be read or written. */
    ONUS_NO_MEMORY,
    ONUS_MEMORY_LIMIT,
    ONUS_TIME_LIMIT,
    ONUS_CANCELLED,
    ONUS_TOO_LARGE,
} onus_status;

typedef struct onus_context {
    /* The owner may set these before work starts. */
    size_t memory_limit; /* Bytes; SIZE_MAX for none. */
    double deadline;     /* On the clock of onus_now(); INFINITY for none. */
    uint32_t threads;    /* At least 1. */
    void *user;
    void (*progress)(void *user, const char *phase, double fraction);
    int32_t (*cancelled)(void *user);

    /* The first failure. Read the texts only once other threads have been joined. */
    _Atomic onus_status status;
    char message[2048];
    char field[128]; /* The request field at fault, or "". */

    _Atomic size_t memory_used;
    pthread_t owner; /* Callbacks run on this thread alone. */
    double next_cancel_check;
    double next_progress;
} onus_context;

/** Prepares a context without limits, owned by the calling thread, with a thread per core. */
void onus_context_init(onus_context *context);

/** Seconds on a monotonic clock. */
double onus_now(void);

/** Records a failure unless there is one already. Overlong texts are cut between characters. */
void onus_record_failure(onus_context *context, onus_status status, const char *field,
                         const char *format, ...) ONUS_PRINTF(4, 5);

/** Records a failure and yields false: `return ONUS_FAIL(context, ONUS_INVALID, "...")`. */
#define ONUS_FAIL(context, status, ...)                                                            \
    (onus_record_failure((context), (status), "", __VA_ARGS__), false)

/** Likewise for ONUS_INVALID, blaming one field of the request. */
#define ONUS_REJECT(context, field, ...)                                                           \
    (onus_record_failure((context), ONUS_INVALID, (field), __VA_ARGS__), false)

/** Likewise for memory that the system refused. */
#define ONUS_OUT_OF_MEMORY(context) ONUS_FAIL((context), ONUS_NO_MEMORY, "out of memory")

/** Whether the failure is a limit on memory, time or size, rather than a fault or a cancel. */
static inline bool onus_hit_limit(const onus_context *context)
{
    return context->status == ONUS_MEMORY_LIMIT || context->status == ONUS_TIME_LIMIT ||
           context->status == ONUS_TOO_LARGE;
}

/** Forgets the failure, so that other work can go on. No other thread may be running. */
void onus_recover(onus_context *context);

/** Forgets that the time limit was reached and lifts it, so that what was found by then can still
 *  be reported. No other thread may be running. */
void onus_enter_overtime(onus_context *context);

/** False once anything has failed, the deadline has passed or the host has cancelled.
 *  Costs about 30 ns. Work must call it at least every 20 ms. */
bool onus_poll(onus_context *context);

/** Polls on every 16384th `step`, for loops whose steps take nanoseconds. */
static inline bool onus_tick(onus_context *context, uint64_t step)
{
    return (step & 0x3fff) != 0x3fff || onus_poll(context);
}

/** Tells the host how far `phase` is (0 to 1, or -1 if unknown), at most 20 times a second.
 *  Does nothing on other threads than the owner. */
void onus_progress(onus_context *context, const char *phase, double fraction);

#endif
