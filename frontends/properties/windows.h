/* windows.h: the bounds and reward structures of properties, as numbers. */
#ifndef ONUS_FRONTENDS_PROPERTIES_WINDOWS_H
#define ONUS_FRONTENDS_PROPERTIES_WINDOWS_H

#include "frontends/properties/select.h"

/** The index of a reward structure in the selector's model, or without one in its program. */
bool property_find_rewards(property_selector *selector, property_rewards rewards, uint32_t *index);

/** Evaluates one of an operator's windows on the selector's model. */
bool property_lower_window(property_selector *selector, const property_operator *head,
                           const property_window *window, Onus__Window *lowered);

#endif
