/* valuations.h: long names of states, such as "s=1,k=0,done=false", as columns of values. */
#ifndef ONUS_HOST_REPORT_VALUATIONS_H
#define ONUS_HOST_REPORT_VALUATIONS_H

#include "base/text.h"

/** If all names but the first give values to the same variables, replaces them by their values in
 *  aligned columns, and the first by the variables above those. Otherwise they stay. The new
 *  strings live in the pool. Takes linear time. */
bool onus_align_valuations(onus_pool *pool, onus_strings *names);

#endif
