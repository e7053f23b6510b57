/* faults.h: makes one allocation of the statically linked code fail. */
#ifndef ONUS_TESTS_SUPPORT_FAULTS_H
#define ONUS_TESTS_SUPPORT_FAULTS_H

#include <stdbool.h>

/** Lets `successes` calls of malloc, calloc and realloc through, and fails the next. */
void fail_allocation_after(long successes);

/** Stops injecting. True if the failure happened. */
bool allocation_failed(void);

#endif
