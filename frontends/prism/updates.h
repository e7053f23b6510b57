/* updates.h: the branches of one command in one state. */
#ifndef ONUS_FRONTENDS_PRISM_UPDATES_H
#define ONUS_FRONTENDS_PRISM_UPDATES_H

#include "frontends/prism/graph.h"

/** Appends a branch for each update whose weight is not 0. Its target is `base` with those bits
 *  flipped that the update changes in the machine's state. So the state itself as `base` gives the
 *  successor, and zeros give a change that can be combined with those of other modules.
 *  Checks ranges and weights. Fails as prism_add_choices() does. */
bool prism_apply_command(const prism_graph *graph, prism_machine *machine,
                         const prism_command *command, const uint64_t *base,
                         prism_branches *branches);

#endif
