/* engines.h: the one table of engines. */
#ifndef ONUS_SHAPLEY_ENGINES_H
#define ONUS_SHAPLEY_ENGINES_H

#include "shapley/shapley.h"

/** As onus_compute_values(), but where ONUS_AUTO would sample it returns false without a failure in
 *  the context. */
bool onus_try_exact_values(onus_pool *pool, const onus_coalition_game *game,
                           const onus_settings *settings, onus_values *values);

#endif
