/* migrate.h: brings a saved model of format version 1, which had no rewards, up to date. */
#ifndef ONUS_FRONTENDS_FORMATS_MIGRATE_H
#define ONUS_FRONTENDS_FORMATS_MIGRATE_H

#include "frontends/formats/load.h"

/** Gives it the reward structures of its PRISM source, but for one that has a fault. Takes time
 *  linear in the states times those structures' text. */
bool onus_migrate_saved_model(onus_pool *pool, bool wants_rewards, onus_loaded *loaded);

#endif
