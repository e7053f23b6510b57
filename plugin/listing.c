#include "plugin/listing.h"

#include "base/hash.h"
#include "base/sort.h"
#include "base/spelling.h"
#include "shapley/rational.h"
#include "wire/check.h"
#include "wire/message.h"

#include <math.h>

enum { NAMES_SUGGESTED_FROM = 2000 };

char *onus_name_actor(onus_pool *pool, const onus_actor_table *actors, uint32_t actor)
{
    onus_text text = onus_text_open(pool);
    onus_write_actor(&text, actors, actor);
    return onus_text_finish(&text);
}

static uint32_t state_of(const onus_actor_table *actors, uint32_t actor)
{
    return actors->kind == ONUS_STATE_ACTOR ? actor : actors->states.items[actor];
}

static uint64_t hash_values(const onus_actor_table *actors, uint32_t actor)
{
    const onus_model *model = actors->model;
    uint64_t hash = 0;
    for (uint32_t at = 0; at < model->variable_count; at++)
        hash =
            hash * 1000003 + (uint64_t)onus_value(&model->variables[at], state_of(actors, actor));
    return hash;
}

/* Imported states can have the same values. All actors of one name but the first, listed or not,
 * then have their state's number added. Hashes spare naming the millions that are not listed. */
static bool distinguish_names(onus_pool *pool, const onus_actor_table *actors,
                              const onus_listing *listing)
{
    ONUS_SCRATCH(scratch, pool->context);
    onus_table hashes = {0};
    onus_table names = {0};
    onus_text name = onus_text_open(&scratch);
    for (size_t at = 0; at < listing->count; at++) {
        const uint64_t hash = hash_values(actors, listing->actors[at]);
        if (onus_table_add(&scratch, &hashes, &hash, sizeof hash) == ONUS_NONE ||
            !onus_tick(scratch.context, at))
            return false;
    }
    for (uint32_t actor = 0, at = 0; at < listing->count; actor++) {
        const uint64_t hash = hash_values(actors, actor);
        if (actor % 1024 == 0 && !onus_poll(scratch.context))
            return false;
        if (onus_table_find(&hashes, &hash, sizeof hash) == ONUS_NONE)
            continue;
        onus_text_clear(&name);
        onus_write_actor(&name, actors, actor);
        const uint32_t known = names.count;
        if (name.failed ||
            onus_table_add(&scratch, &names, name.bytes.items, name.bytes.count) == ONUS_NONE)
            return false;
        if (actor != listing->actors[at])
            continue;
        Onus__Actor *entry = listing->entries[at++];
        if (names.count == known)
            entry->name = onus_format(pool, "%s #%u", entry->name, state_of(actors, actor));
        if (entry->name == NULL)
            return false;
    }
    return true;
}

bool onus_find_actor(onus_context *context, const onus_prepared *prepared, uint32_t *actor)
{
    ONUS_SCRATCH(scratch, context);
    const onus_actor_table *actors = &prepared->actors;
    const char *wanted = prepared->query->actor;
    onus_text name = onus_text_open(&scratch);
    for (*actor = 0; *actor < actors->count; ++*actor) {
        onus_text_clear(&name);
        onus_write_actor(&name, actors, *actor);
        const size_t length = name.bytes.count;
        if (!onus_actors_are_named(actors))
            onus_text_format(&name, " #%u", state_of(actors, *actor));
        if (onus_text_finish(&name) == NULL || !onus_poll(context))
            return false;
        if (strcmp(name.bytes.items, wanted) == 0 ||
            (strlen(wanted) == length && memcmp(name.bytes.items, wanted, length) == 0))
            return true;
    }
    onus_spelling spelling = {.typo = wanted};
    for (uint32_t other = 0; other < actors->count && other < NAMES_SUGGESTED_FROM; other++) {
        const char *offered = onus_name_actor(&scratch, actors, other);
        if (offered == NULL)
            return false;
        onus_spelling_offer(&spelling, offered);
    }
    const onus_field field = onus_field_named("queries[%zu].actor", prepared->number);
    return ONUS_REJECT(context, field.name, "%s: there is no actor '%s'%s", field.name, wanted,
                       onus_spelling_hint(&spelling));
}

bool onus_list_actors(onus_pool *pool, const onus_actor_table *actors, onus_indices listed,
                      onus_listing *listing)
{
    *listing = (onus_listing){listed.count,
                              onus_new_messages(pool, &onus__actor__descriptor, listed.count),
                              listed.items};
    if (listing->entries == NULL)
        return false;
    for (size_t at = 0; at < listed.count; at++) {
        listing->entries[at]->kind = (Onus__ActorKind)onus_kind_of_actor(actors, listed.items[at]);
        listing->entries[at]->name = onus_name_actor(pool, actors, listed.items[at]);
        if (listing->entries[at]->name == NULL || !onus_poll(pool->context))
            return false;
    }
    return onus_actors_are_named(actors) || actors->model->variable_count == 0 ||
           distinguish_names(pool, actors, listing);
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

bool onus_list_for_values(onus_pool *pool, const onus_prepared *prepared, const onus_values *values,
                          onus_listing *listing, uint32_t **places)
{
    *places = onus_new_unset(pool, prepared->coalitions->reduced.arena.actor_count);
    if (*places == NULL)
        return false;
    const bool all = onus_actors_are_named(&prepared->actors);
    onus_indices listed = {0};
    for (uint32_t actor = 0; actor < prepared->actors.count; actor++) {
        const uint32_t number = prepared->coalitions->deciding_numbers[actor];
        if (!all &&
            (number == ONUS_NONE ||
             (values != NULL && !is_above_zero(values->value[number], exact_of(values, number)))))
            continue;
        if (number != ONUS_NONE)
            (*places)[number] = (uint32_t)listed.count;
        if (!ONUS_PUSH(pool, &listed, actor))
            return false;
    }
    return onus_list_actors(pool, &prepared->actors, listed, listing);
}

void onus_fill_in_values(const onus_listing *listing, const uint32_t *places,
                         const onus_values *values, bool omit_zero, Onus__Result *result)
{
    result->engine = (Onus__Engine)values->engine;
    result->accuracy = (Onus__Accuracy)values->accuracy;
    result->samples = values->samples;
    result->confidence = values->accuracy == ONUS_ESTIMATED ? ONUS_CONFIDENCE : 0;
    for (size_t at = 0; at < listing->count; at++)
        listing->entries[at]->exact = values->accuracy == ONUS_EXACT ? "0" : "";
    for (uint32_t number = 0; number < values->actor_count; number++) {
        if (places[number] == ONUS_NONE ||
            (omit_zero && !is_above_zero(values->value[number], exact_of(values, number)))) {
            result->unlisted_high = fmax(result->unlisted_high, values->high[number]);
            continue;
        }
        Onus__Actor *actor = listing->entries[places[number]];
        actor->exact = exact_of(values, number);
        actor->value = values->value[number];
        actor->low = values->low[number];
        actor->high = values->high[number];
    }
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

bool onus_rank_actors(onus_context *context, onus_listing *listing, bool omit_zero,
                      Onus__Result *result)
{
    ONUS_SCRATCH(scratch, context);
    uint32_t *order = ONUS_NEW(&scratch, uint32_t, listing->count);
    ranking ranking = {context, ONUS_NEW(&scratch, Onus__Actor *, listing->count)};
    if (order == NULL || ranking.actors == NULL)
        return false;
    size_t count = 0;
    for (uint32_t at = 0; at < listing->count; at++) {
        ranking.actors[at] = listing->entries[at];
        if (!omit_zero || onus_has_value(listing->entries[at]))
            order[count++] = at;
    }
    if (!onus_sort(context, order, count, compare_actors, &ranking) || context->status != ONUS_OK)
        return false;
    for (size_t at = 0; at < count; at++) {
        listing->entries[at] = ranking.actors[order[at]];
        order[at] = listing->actors == NULL ? 0 : listing->actors[order[at]];
    }
    if (listing->actors != NULL && count > 0)
        memcpy(listing->actors, order, count * sizeof *order);
    result->n_actors = listing->count = count;
    result->actors = listing->entries;
    return true;
}

uint32_t *onus_rank_table(onus_pool *pool, const onus_listing *listing, uint32_t actor_count)
{
    uint32_t *ranks = onus_new_unset(pool, actor_count);
    for (uint32_t rank = 0; ranks != NULL && rank < listing->count; rank++)
        ranks[listing->actors[rank]] = rank;
    return ranks;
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

Onus__Bracket *onus_guarantee_message(onus_pool *pool, const onus_prepared *prepared,
                                      onus_bracket number)
{
    const onus_payoff *payoff = &prepared->game.arena.payoff;
    if (payoff->measure != ONUS_PROBABILITY || !payoff->minimise)
        return onus_bracket_message(pool, number);
    /* Only a difference above 1/2 can be rounded, and subtracting that from 1 again is exact. */
    const double low = 1 - number.high;
    const double high = 1 - number.low;
    return onus_bracket_message(pool,
                                (onus_bracket){1 - low < number.high ? nextafter(low, 0) : low,
                                               1 - high > number.low ? nextafter(high, 1) : high});
}
