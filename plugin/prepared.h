/* prepared.h: a query with its game built and reduced. Later stages only read it. */
#ifndef ONUS_PLUGIN_PREPARED_H
#define ONUS_PLUGIN_PREPARED_H

#include "proto/onus.pb-c.h"
#include "shapley/values.h"
#include "transforms/transform.h"

/** It owns nothing: its arrays live in a pool or in the request. */
typedef struct onus_prepared {
    const onus_model *model;
    const Onus__Query *query;
    size_t number; /* Of the query in the request. */
    onus_question question;
    onus_settings settings;
    onus_game game;
    onus_actor_table actors;
    onus_coalition_game *coalitions;
} onus_prepared;

#endif
