/* checking.h: the model checker's own result for a query's property. */
#ifndef ONUS_PLUGIN_CHECKING_H
#define ONUS_PLUGIN_CHECKING_H

#include "plugin/prepared.h"

/** Sets the result's `holds` or `property_value`, in the pool, or notes why there is none. It is
 *  free where that is v(empty) or v(all), and otherwise costs a game with one coalition. */
bool onus_check_property(onus_pool *pool, const onus_prepared *prepared, onus_strings *notes,
                         Onus__Result *result);

#endif
