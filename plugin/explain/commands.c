/* Which commands each listed actor decides among. */
#include "plugin/explain/explain.h"

typedef struct attribution {
    const onus_prepared *prepared;
    onus_pool *pool, *scratch;
    uint32_t *ranks;        /* Per actor of the game. */
    uint32_t *last_ranks;   /* Per origin: whom it was last attributed to. */
    onus_table pairs;       /* Of rank and command. */
    onus_indices *commands; /* Per rank. */
} attribution;

static bool attribute(attribution *attribution, uint32_t actor, uint32_t choice)
{
    const onus_model *model = attribution->prepared->game.model;
    const uint32_t rank = onus_is_actor(actor) ? attribution->ranks[actor] : ONUS_NONE;
    uint32_t *last_rank = &attribution->last_ranks[model->choice_origins[choice]];
    if (rank == ONUS_NONE || rank == *last_rank)
        return true;
    *last_rank = rank;
    const onus_origin *origin = onus_choice_origin(model, choice);
    for (size_t at = 0; at < origin->command_count; at++) {
        const uint32_t pair[] = {rank, origin->commands[at]};
        const uint32_t known = attribution->pairs.count;
        const uint32_t number =
            onus_table_add(attribution->scratch, &attribution->pairs, pair, sizeof pair);
        if (number == ONUS_NONE ||
            (number == known &&
             !ONUS_PUSH(attribution->pool, &attribution->commands[rank], pair[1])))
            return false;
    }
    return true;
}

/* A set of states decides only where there is more than one way on and the outcome is open. */
static bool attribute_state(attribution *attribution, uint32_t state)
{
    const onus_prepared *prepared = attribution->prepared;
    const onus_model *model = prepared->game.model;
    const onus_game *game = &prepared->game;
    const bool decides = prepared->coalitions->regions[state] == ONUS_OPEN &&
                         game->arena.offsets[state + 1] - game->arena.offsets[state] > 1;
    if (game->choice_actors == NULL && !decides)
        return true;
    for (uint32_t at = model->choice_offsets[state]; at < model->choice_offsets[state + 1]; at++)
        if (!attribute(attribution,
                       game->choice_actors ? game->choice_actors[at] : game->state_actors[state],
                       at))
            return false;
    return true;
}

bool onus_attribute_commands(onus_pool *pool, const onus_prepared *prepared,
                             const onus_listing *listing)
{
    ONUS_SCRATCH(scratch, pool->context);
    const onus_model *model = prepared->game.model;
    if (model->command_count == 0 || model->choice_origins == NULL)
        return true;
    attribution attribution = {
        .prepared = prepared,
        .pool = pool,
        .scratch = &scratch,
        .ranks = onus_rank_table(&scratch, listing, prepared->actors.count),
        .last_ranks = onus_new_unset(&scratch, model->origin_count),
        .commands = ONUS_NEW(&scratch, onus_indices, listing->count),
    };
    if (attribution.ranks == NULL || attribution.last_ranks == NULL || attribution.commands == NULL)
        return false;
    for (uint32_t state = 0; state < model->state_count; state++)
        if (!onus_tick(scratch.context, state) || !attribute_state(&attribution, state))
            return false;
    for (size_t rank = 0; rank < listing->count; rank++) {
        listing->entries[rank]->n_commands = attribution.commands[rank].count;
        listing->entries[rank]->commands = attribution.commands[rank].items;
    }
    return true;
}
