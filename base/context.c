#include "base/context.h"

#include "base/utf8.h"

#include <math.h>
#include <sched.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

static const double cancel_interval = 0.01;
static const double progress_interval = 0.05;

static uint32_t available_cores(void)
{
    cpu_set_t cores;
    return sched_getaffinity(0, sizeof cores, &cores) == 0 ? (uint32_t)CPU_COUNT(&cores) : 1;
}

void onus_context_init(onus_context *context)
{
    *context = (onus_context){
        .memory_limit = SIZE_MAX,
        .deadline = INFINITY,
        .threads = available_cores(),
        .owner = pthread_self(),
    };
}

double onus_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

void onus_record_failure(onus_context *context, onus_status status, const char *field,
                         const char *format, ...)
{
    onus_status expected = ONUS_OK;
    if (!atomic_compare_exchange_strong(&context->status, &expected, status))
        return;
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(context->message, sizeof context->message, format, arguments);
    va_end(arguments);
    onus_utf8_mend(context->message);
    (void)snprintf(context->field, sizeof context->field, "%s", field);
}

void onus_recover(onus_context *context)
{
    context->message[0] = '\0';
    context->field[0] = '\0';
    context->status = ONUS_OK;
}

void onus_enter_overtime(onus_context *context)
{
    onus_recover(context);
    context->deadline = INFINITY;
}

bool onus_poll(onus_context *context)
{
    if (atomic_load_explicit(&context->status, memory_order_relaxed) != ONUS_OK)
        return false;
    const double now = onus_now();
    if (context->cancelled != NULL && pthread_equal(context->owner, pthread_self()) &&
        now >= context->next_cancel_check) {
        context->next_cancel_check = now + cancel_interval;
        if (context->cancelled(context->user))
            return ONUS_FAIL(context, ONUS_CANCELLED, "cancelled");
    }
    if (now >= context->deadline)
        return ONUS_FAIL(context, ONUS_TIME_LIMIT, "the time limit was reached");
    return true;
}

void onus_progress(onus_context *context, const char *phase, double fraction)
{
    if (context->progress == NULL || !pthread_equal(context->owner, pthread_self()))
        return;
    const double now = onus_now();
    if (now < context->next_progress)
        return;
    context->next_progress = now + progress_interval;
    context->progress(context->user, phase, fraction);
}
