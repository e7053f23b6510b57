#include "plugin/listing.h"

#include "base/sort.h"
#include "shapley/rational.h"
#include "wire/message.h"

#include <math.h>

char *onus_name_actor(onus_pool *pool, const onus_actor_table *actors, uint32_t actor)
{
    onus_text text = onus_text_open(pool);
    onus_write_actor(&text, actors, actor);
    return onus_text_finish(&text);
}

/* Imported states can have the same values. Their numbers then tell them apart. */
static bool distinguish_names(onus_analysis *analysis)
{
    ONUS_SCRATCH(scratch, analysis->pool->context);
    const onus_actor_table *actors = &analysis->actors;
    onus_table names = {0};
    for (size_t at = 0; at < analysis->listed.count; at++) {
        Onus__Actor *entry = analysis->result->actors[at];
        const uint32_t actor = analysis->listed.items[at];
        const uint32_t known = names.count;
        const uint32_t number = onus_table_add(&scratch, &names, entry->name, strlen(entry->name));
        if (number < known)
            entry->name =
                onus_format(analysis->pool, "%s #%u", entry->name,
                            actors->kind == ONUS_STATE_ACTOR ? actor : actors->states.items[actor]);
        if (number == ONUS_NONE || entry->name == NULL || !onus_tick(scratch.context, at))
            return false;
    }
    return true;
}

bool onus_list_actors(onus_analysis *analysis)
{
    Onus__Result *result = analysis->result;
    result->n_actors = analysis->listed.count;
    result->actors = onus_new_messages(analysis->pool, &onus__actor__descriptor, result->n_actors);
    for (size_t at = 0; result->actors != NULL && at < result->n_actors; at++) {
        const uint32_t actor = analysis->listed.items[at];
        result->actors[at]->kind = (Onus__ActorKind)onus_kind_of_actor(&analysis->actors, actor);
        result->actors[at]->name = onus_name_actor(analysis->pool, &analysis->actors, actor);
        if (result->actors[at]->name == NULL || !onus_poll(analysis->pool->context))
            return false;
    }
    return result->actors != NULL &&
           (onus_actors_are_named(&analysis->actors) || distinguish_names(analysis));
}

static bool is_above_zero(double value, const char *exact)
{
    return value > 0 || (exact[0] != '\0' && strcmp(exact, "0") != 0);
}

bool onus_has_value(const Onus__Actor *actor)
{
    return is_above_zero(actor->value, actor->exact);
}

static char *exact_of(const onus_values *values, uint32_t number)
{
    return values->exact == NULL ? "" : values->exact[number];
}

bool onus_list_with_values(onus_analysis *analysis, const onus_values *values, uint32_t **places)
{
    *places = onus_new_unset(analysis->scratch, analysis->reduced.arena.actor_count);
    if (*places == NULL)
        return false;
    const bool all = onus_actors_are_named(&analysis->actors);
    for (uint32_t actor = 0; actor < analysis->actors.count; actor++) {
        const uint32_t number = analysis->deciding_numbers[actor];
        if (!all &&
            (number == ONUS_NONE ||
             (values != NULL && !is_above_zero(values->value[number], exact_of(values, number)))))
            continue;
        if (number != ONUS_NONE)
            (*places)[number] = (uint32_t)analysis->listed.count;
        if (!ONUS_PUSH(analysis->scratch, &analysis->listed, actor))
            return false;
    }
    return onus_list_actors(analysis);
}

typedef struct ranking {
    onus_context *context;
    Onus__Actor **actors;
} ranking;

static int compare_actors(const void *data, uint32_t left, uint32_t right)
{
    const ranking *ranking = data;
    const Onus__Actor *first = ranking->actors[left];
    const Onus__Actor *second = ranking->actors[right];
    int order = (first->value < second->value) - (first->value > second->value);
    if (order == 0 && strcmp(first->exact, second->exact) != 0)
        (void)onus_compare_fractions(ranking->context, second->exact, first->exact, &order);
    return order != 0 ? order : strcmp(first->name, second->name);
}

bool onus_sort_actors(onus_context *context, Onus__Result *result, bool omit_zero,
                      onus_indices *listed)
{
    ONUS_SCRATCH(scratch, context);
    uint32_t *order = ONUS_NEW(&scratch, uint32_t, result->n_actors);
    ranking ranking = {context, ONUS_NEW(&scratch, Onus__Actor *, result->n_actors)};
    if (order == NULL || ranking.actors == NULL)
        return false;
    size_t count = 0;
    for (uint32_t at = 0; at < result->n_actors; at++) {
        ranking.actors[at] = result->actors[at];
        if (!omit_zero || onus_has_value(result->actors[at]))
            order[count++] = at;
    }
    if (!onus_sort(context, order, count, compare_actors, &ranking) || context->status != ONUS_OK)
        return false;
    result->n_actors = count;
    for (size_t at = 0; at < count; at++) {
        result->actors[at] = ranking.actors[order[at]];
        order[at] = listed == NULL ? 0 : listed->items[order[at]];
    }
    if (listed != NULL && count > 0)
        memcpy(listed->items, order, count * sizeof *order);
    if (listed != NULL)
        listed->count = count;
    return true;
}

bool onus_rank_actors(onus_pool *pool, Onus__Result *result, const uint32_t *places,
                      const onus_values *values, bool omit_zero, onus_indices *listed)
{
    result->engine = (Onus__Engine)values->engine;
    result->accuracy = (Onus__Accuracy)values->accuracy;
    result->samples = values->samples;
    result->confidence = values->accuracy == ONUS_ESTIMATED ? ONUS_CONFIDENCE : 0;
    for (size_t at = 0; at < result->n_actors; at++)
        result->actors[at]->exact = values->accuracy == ONUS_EXACT ? "0" : "";
    for (uint32_t number = 0; number < values->actor_count; number++) {
        if (places[number] == ONUS_NONE ||
            (omit_zero && !is_above_zero(values->value[number], exact_of(values, number)))) {
            result->unlisted_high = fmax(result->unlisted_high, values->high[number]);
            continue;
        }
        Onus__Actor *actor = result->actors[places[number]];
        actor->exact = exact_of(values, number);
        actor->value = values->value[number];
        actor->low = values->low[number];
        actor->high = values->high[number];
    }
    return onus_sort_actors(pool->context, result, omit_zero, listed);
}

Onus__Bracket *onus_bracket_message(onus_pool *pool, onus_bracket bracket)
{
    Onus__Bracket *message = onus_new_message(pool, &onus__bracket__descriptor);
    if (message != NULL) {
        message->low = bracket.low;
        message->high = bracket.high;
    }
    return message;
}

uint32_t *onus_rank_table(onus_pool *pool, const onus_analysis *analysis)
{
    uint32_t *ranks = onus_new_unset(pool, analysis->actors.count);
    for (uint32_t rank = 0; ranks != NULL && rank < analysis->listed.count; rank++)
        ranks[analysis->listed.items[rank]] = rank;
    return ranks;
}
