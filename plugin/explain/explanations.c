/* Turns switching pairs into explanations. */
#include "plugin/explain/explain.h"

#include "base/sort.h"
#include "plugin/explain/wording.h"
#include "wire/message.h"

enum { DECISIONS_TOLD = 8 };

/* Each explanation can be as large as the game, and there can be as many. These limits hold for
 * all of a result's together; the actors that rank highest come first. */
static const size_t most_coalition_bytes = (size_t)256 << 20;
static const size_t most_strategy_moves = (size_t)16 << 20;
static const size_t most_edges_solved = (size_t)1 << 29;

typedef struct explaining {
    onus_pool *pool;
    const onus_prepared *prepared;
    const onus_witness *witnesses;
    char **names; /* Per actor of the reduced arena, once it is needed. */
    size_t coalition_bytes, strategy_moves, edges_solved;
} explaining;

static int compare_names(const void *names, uint32_t left, uint32_t right)
{
    return strcmp(((char *const *)names)[left], ((char *const *)names)[right]);
}

static bool name_partners(explaining *explaining, uint32_t number, Onus__Explanation *explanation)
{
    const onus_prepared *prepared = explaining->prepared;
    ONUS_SCRATCH(scratch, explaining->pool->context);
    const onus_witness *witness = &explaining->witnesses[number];
    uint32_t *partners = ONUS_NEW(&scratch, uint32_t, witness->size);
    explanation->coalition = ONUS_NEW(explaining->pool, char *, witness->size);
    if (partners == NULL || explanation->coalition == NULL)
        return false;
    for (uint32_t at = 0; at < witness->size; at++) {
        const uint32_t member = witness->members[at];
        char **name = &explaining->names[member];
        if (member == number)
            continue;
        if (*name == NULL)
            *name = onus_name_actor(explaining->pool, &prepared->actors,
                                    prepared->coalitions->reduced.actors[member]);
        if (*name == NULL || !onus_tick(scratch.context, at))
            return false;
        explaining->coalition_bytes += strlen(*name);
        partners[explanation->n_coalition++] = member;
    }
    if (!onus_sort(scratch.context, partners, explanation->n_coalition, compare_names,
                   (const void *)explaining->names))
        return false;
    for (size_t at = 0; at < explanation->n_coalition; at++)
        explanation->coalition[at] = explaining->names[partners[at]];
    return true;
}

static Onus__Explanation *state_pair(explaining *explaining, uint32_t number, const char *name)
{
    onus_pool *pool = explaining->pool;
    const onus_witness *witness = &explaining->witnesses[number];
    Onus__Explanation *explanation = onus_new_message(pool, &onus__explanation__descriptor);
    if (explanation == NULL || !name_partners(explaining, number, explanation))
        return NULL;
    if (!explaining->prepared->coalitions->yes_or_no) {
        explanation->without_actor = onus_guarantee_message(pool, explaining->prepared, witness->without_actor);
        explanation->with_actor = onus_guarantee_message(pool, explaining->prepared, witness->with_actor);
        if (explanation->without_actor == NULL || explanation->with_actor == NULL)
            return NULL;
    }
    return onus_word_pair(pool, explaining->prepared, name, explanation) ? explanation : NULL;
}

static bool solve_side(onus_pool *pool, const explaining *explaining, uint32_t number, bool with,
                       onus_solution *solution)
{
    onus_coalition_game *coalitions = explaining->prepared->coalitions;
    const onus_witness *witness = &explaining->witnesses[number];
    onus_bits *coalition = onus_bits_new(pool, coalitions->arena->actor_count);
    for (uint32_t at = 0; coalition != NULL && at < witness->size; at++)
        if (with || witness->members[at] != number)
            onus_bits_add(coalition, coalitions->reduced.actors[witness->members[at]]);
    return coalition != NULL && onus_solve_coalition(pool, coalitions, coalition, solution);
}

static bool tell_decisions(const explaining *explaining, const onus_decisions *decisions,
                           Onus__Explanation *explanation)
{
    const size_t told = decisions->count < DECISIONS_TOLD ? decisions->count : DECISIONS_TOLD;
    Onus__Decision **messages =
        onus_new_messages(explaining->pool, &onus__decision__descriptor, told);
    for (size_t at = 0; messages != NULL && at < told; at++)
        if (!onus_word_decision(explaining->pool, explaining->prepared, &decisions->items[at], messages[at]))
            return false;
    explanation->decisions = messages;
    explanation->n_decisions = told;
    explanation->decision_count = (uint32_t)decisions->count;
    return messages != NULL;
}

static bool tell_strategy(explaining *explaining, const onus_solution *solution,
                          Onus__Explanation *explanation)
{
    onus_pool *pool = explaining->pool;
    Onus__Strategy *message = onus_new_message(pool, &onus__strategy__descriptor);
    onus_strategy strategy;
    if (message == NULL ||
        !onus_extract_strategy(pool, &explaining->prepared->game, solution, &strategy))
        return false;
    message->n_states = message->n_choices = message->n_targets = strategy.states.count;
    message->states = strategy.states.items;
    message->choices = strategy.choices.items;
    message->targets = strategy.targets.items;
    message->n_scheduled_states = message->n_scheduled_choices = strategy.scheduled_states.count;
    message->scheduled_states = strategy.scheduled_states.items;
    message->scheduled_choices = strategy.scheduled_choices.items;
    explanation->strategy = message;
    explaining->strategy_moves += message->n_states + message->n_scheduled_states;
    return true;
}

static bool tell_how(explaining *explaining, uint32_t number, Onus__Explanation *explanation)
{
    const onus_prepared *prepared = explaining->prepared;
    ONUS_SCRATCH(scratch, explaining->pool->context);
    onus_solution with;
    onus_solution without;
    onus_decisions decisions;
    explaining->edges_solved += onus_edge_count(&prepared->game.arena);
    return solve_side(&scratch, explaining, number, true, &with) &&
           solve_side(&scratch, explaining, number, false, &without) &&
           onus_find_decisions(&scratch, &prepared->game, prepared->coalitions->reduced.actors[number], &with,
                               &without, &decisions) &&
           tell_decisions(explaining, &decisions, explanation) &&
           tell_strategy(explaining, &with, explanation);
}

bool onus_attach_explanations(onus_pool *pool, const onus_prepared *prepared,
                              const onus_listing *listing, const onus_witness *witnesses,
                              onus_strings *notes)
{
    ONUS_SCRATCH(scratch, pool->context);
    const bool in_full = prepared->query->explain;
    const uint32_t deciding_count = prepared->coalitions->reduced.arena.actor_count;
    explaining explaining = {pool, prepared, witnesses, .names = ONUS_NEW(&scratch, char *, deciding_count)};
    if (explaining.names == NULL)
        return false;
    size_t shortened = 0;
    for (size_t rank = 0; rank < listing->count; rank++) {
        Onus__Actor *actor = listing->entries[rank];
        const uint32_t number = prepared->coalitions->deciding_numbers[listing->actors[rank]];
        if (number == ONUS_NONE || witnesses[number].size == 0)
            continue;
        const bool room = explaining.coalition_bytes < most_coalition_bytes;
        const bool room_for_all = room && explaining.strategy_moves < most_strategy_moves &&
                                  explaining.edges_solved < most_edges_solved;
        shortened += in_full ? !room_for_all : !room;
        if (!room)
            continue;
        onus_progress(scratch.context, "explaining", (double)rank / (double)listing->count);
        Onus__Explanation *explanation = state_pair(&explaining, number, actor->name);
        if (explanation == NULL || !onus_poll(scratch.context) ||
            (in_full && room_for_all && !tell_how(&explaining, number, explanation)))
            return false;
        actor->explanation = explanation;
    }
    return shortened == 0 ||
           onus_note(pool, notes,
                     "the explanations of the last %zu actor%s are shortened or left out, as all "
                     "together would be too large",
                     shortened, onus_plural(shortened));
}
