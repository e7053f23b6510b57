/* program.h: the old names of the network, until their last users have moved. */
#ifndef ONUS_FRONTENDS_PRISM_PROGRAM_H
#define ONUS_FRONTENDS_PRISM_PROGRAM_H

#include "frontends/network/network.h"
#include "frontends/prism/prism.h"
#include "frontends/prism/scope.h"

#define prism_find_symbol(symbols, name)                                                           \
    (network_meaning(selector->program, name) == NULL                                              \
         ? NULL                                                                                    \
         : &(prism_symbol){.term = network_meaning(selector->program, name)})

#endif
