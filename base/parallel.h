/* parallel.h: runs numbered tasks on threads that are joined before the call returns. */
#ifndef ONUS_BASE_PARALLEL_H
#define ONUS_BASE_PARALLEL_H

#include "base/context.h"

enum { ONUS_MAX_THREADS = 256 };

/** Does one task. No two run at once with the same `worker`. False, with the failure recorded,
 *  stops the others at their next poll. */
typedef bool onus_task(void *data, uint32_t worker, uint64_t task);

/** How many workers onus_parallel() can use on that many tasks: at least 1. */
uint32_t onus_worker_count(const onus_context *context, uint64_t task_count);

/** Hands out the tasks in ascending order to `worker_count` workers. The calling thread is
 *  worker 0, and does everything if no thread can be created. Starting a thread costs about 50 us.
 *  False if the context has failed. */
bool onus_parallel(onus_context *context, uint32_t worker_count, uint64_t task_count,
                   onus_task *run, void *data);

#endif
