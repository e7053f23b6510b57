/* payoff.h: what a query's property means for the games. All of it takes constant time. */
#ifndef ONUS_PLUGIN_PAYOFF_H
#define ONUS_PLUGIN_PAYOFF_H

#include "proto/onus.pb-c.h"
#include "transforms/transform.h"

/** The query's property as the model checker reads it, aimed as it is by default. In this payoff
 * and the next, `minimise` means what it does in an onus_specification. */
onus_payoff onus_property_payoff(const Onus__Query *query, uint32_t initial_count);

/** What the coalition plays for, given the query's aim and chance. */
onus_payoff onus_query_payoff(const Onus__Query *query, uint32_t initial_count);

/** The query's own chance, or else the one that its property implies in a model of that kind. */
onus_chance onus_query_chance(const Onus__Query *query, onus_model_kind kind);

#endif
