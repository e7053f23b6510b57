/* choices.h: the choices of a state: its enabled commands, alone or synchronised. */
#ifndef ONUS_FRONTENDS_PRISM_CHOICES_H
#define ONUS_FRONTENDS_PRISM_CHOICES_H

#include "frontends/prism/graph.h"
#include "frontends/prism/index.h"

typedef struct prism_stepper prism_stepper;

/** Borrows all three. The indexer must be that of the machine. Lives in the pool of the graph's
 *  states; NULL on failure. */
prism_stepper *prism_stepper_new(prism_graph *graph, prism_machine *machine,
                                 prism_indexer *indexer);

/** Adds the choices of the state whose values the machine holds, or a loop if it is a deadlock.
 *  Takes time linear in the modules, enabled commands and branches. False on failure, and also,
 *  with only the machine's fault set, if a term has no value. */
bool prism_add_choices(prism_stepper *stepper, uint32_t state, bool *deadlock);

/** Gives the model the origins of all those choices. They live in the graph's pool. */
void prism_stepper_finish(const prism_stepper *stepper, onus_model *model);

#endif
