/* Sets the scene for the diagram. */
#include "plugin/explain/explain.h"

#include "viz/diagram.h"

/* Matches the earlier values to the ranked actors by name, and appends those that are gone. */
static bool add_earlier(onus_context *context, const Onus__Diagram *diagram,
                        onus_ranked_actor *ranked, uint32_t *count)
{
    ONUS_SCRATCH(scratch, context);
    onus_table names = {0};
    for (uint32_t rank = 0; rank < *count; rank++)
        if (onus_table_add(&scratch, &names, ranked[rank].name, strlen(ranked[rank].name)) ==
            ONUS_NONE)
            return false;
    for (size_t at = 0; at < diagram->n_earlier; at++) {
        const Onus__EarlierValue *earlier = diagram->earlier[at];
        const uint32_t rank =
            onus_table_add(&scratch, &names, earlier->name, strlen(earlier->name));
        if (rank == ONUS_NONE || !onus_tick(context, at))
            return false;
        if (rank == *count)
            ranked[(*count)++] = (onus_ranked_actor){.name = earlier->name, .exact = ""};
        ranked[rank].earlier = earlier->value;
    }
    return true;
}

static bool list_explained(onus_pool *pool, const onus_listing *listing, onus_indices *states)
{
    for (size_t rank = 0; rank < listing->count; rank++) {
        const Onus__Explanation *explanation = listing->entries[rank]->explanation;
        for (size_t at = 0; explanation != NULL && at < explanation->n_decisions; at++)
            if (!ONUS_PUSH(pool, states, explanation->decisions[at]->state))
                return false;
    }
    return true;
}

char *onus_illustrate(onus_pool *pool, const onus_prepared *prepared, const onus_listing *listing, const Onus__Result *result, onus_strings *notes)
{
    ONUS_SCRATCH(scratch, pool->context);
    const Onus__Diagram *diagram = prepared->query->diagram;
    const Onus__StateSet *target = prepared->query->target;
    onus_ranked_actor *ranked =
        ONUS_NEW(&scratch, onus_ranked_actor, result->n_actors + diagram->n_earlier);
    onus_scene scene = {
        .game = &prepared->game,
        .regions = prepared->coalitions->regions,
        .target_name = target->text[0] != '\0' ? target->text : target->label,
        .index_name = prepared->settings.index == ONUS_SHAPLEY ? "Shapley" : "Banzhaf",
        .optimistic = prepared->question.direction == ONUS_OPTIMISTIC,
        .estimated = result->accuracy == ONUS__ACCURACY__ACCURACY_ESTIMATED,
        .ranked_count = (uint32_t)result->n_actors,
        .ranked = ranked,
        .ranks = onus_rank_table(&scratch, listing, prepared->actors.count),
        .view = (onus_view)diagram->view,
        .max_nodes = diagram->max_nodes,
        .show_change = diagram->show_change,
    };
    if (ranked == NULL || scene.ranks == NULL || !list_explained(&scratch, listing, &scene.explained))
        return NULL;
    for (size_t rank = 0; rank < result->n_actors; rank++) {
        const Onus__Actor *actor = result->actors[rank];
        ranked[rank] = (onus_ranked_actor){.name = actor->name,
                                           .exact = actor->exact,
                                           .value = actor->value,
                                           .low = actor->low,
                                           .high = actor->high};
    }
    if (diagram->show_change && !add_earlier(scratch.context, diagram, ranked, &scene.ranked_count))
        return NULL;
    onus_progress(scratch.context, "drawing", -1);
    return onus_draw(pool, &scene, notes);
}
