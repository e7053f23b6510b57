/* actors.h: who the actors of a game are. The struct owns nothing: its arrays live in a pool. */
#ifndef ONUS_TRANSFORMS_ACTORS_H
#define ONUS_TRANSFORMS_ACTORS_H

#include "base/table.h"
#include "model/model.h"

/** The same numbers as ActorKind in onus.proto. */
typedef enum onus_actor_kind {
    ONUS_MODULE_ACTOR,
    ONUS_ACTION_ACTOR,
    ONUS_SCHEDULER_ACTOR,
    ONUS_GROUP_ACTOR,
    ONUS_STATE_ACTOR,
    ONUS_TRANSITION_ACTOR,
    ONUS_PLAYER_ACTOR,
} onus_actor_kind;

/** There can be millions of states and transitions, so actors of those kinds are named only on
 *  demand. All others have their names in a table. */
typedef struct onus_actor_table {
    const onus_model *model;
    onus_actor_kind kind; /* ONUS_MODULE_ACTOR stands for modules, any scheduler, then actions. */
    uint32_t scheduler;   /* ONUS_NONE if the scheme has none. */
    uint32_t count;
    onus_table names;
    onus_indices states;  /* Per transition actor. A state actor has its state's number. */
    onus_indices choices; /* Per transition actor: its first choice. */
} onus_actor_table;

onus_actor_kind onus_kind_of_actor(const onus_actor_table *actors, uint32_t actor);

static inline bool onus_actors_are_named(const onus_actor_table *actors)
{
    return actors->kind != ONUS_STATE_ACTOR && actors->kind != ONUS_TRANSITION_ACTOR;
}

void onus_write_actor(onus_text *text, const onus_actor_table *actors, uint32_t actor);

/** The number of the actor that `name` spells, new or not, or ONUS_NONE on failure. Empties the
 *  text for the next name. */
uint32_t onus_add_actor(onus_pool *pool, onus_actor_table *actors, onus_text *name);

/** Makes an actor of each name. */
bool onus_add_actors(onus_pool *pool, onus_actor_table *actors, char *const *names, uint32_t count);

#endif
