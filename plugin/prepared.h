/* prepared.h: a query with its game built and reduced. Later stages only read it. */
#ifndef ONUS_PLUGIN_PREPARED_H
#define ONUS_PLUGIN_PREPARED_H

#include "games/reduce.h"
#include "proto/onus.pb-c.h"
#include "shapley/values.h"
#include "transforms/transform.h"

/** It owns nothing: its arrays live in a pool or in the request. */
typedef struct onus_prepared {
    const onus_model *model;
    const Onus__Query *query;
    onus_question question;
    onus_settings settings;
    onus_game game;
    onus_actor_table actors;
    uint8_t *regions;
    onus_reduced reduced;
    uint32_t *deciding_numbers; /* Per actor of the game: its number once reduced, or ONUS_NONE. */
} onus_prepared;

/** The actors that a result lists, in its order. The arrays live in a pool. */
typedef struct onus_listing {
    size_t count;
    Onus__Actor **entries;
    uint32_t *actors; /* Per entry: its number in the game. */
} onus_listing;

#endif
