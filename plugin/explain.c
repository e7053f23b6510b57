/* Turns switching pairs into explanations. */
#include "base/sort.h"
#include "plugin/listing.h"
#include "plugin/pairs.h"
#include "plugin/wording.h"
#include "wire/message.h"

enum { DECISIONS_TOLD = 8 };

/* Each explanation can be as large as the game, and there can be as many. These limits hold for
 * all of a result's together; the actors that rank highest come first. */
static const size_t most_coalition_bytes = (size_t)256 << 20;
static const size_t most_strategy_moves = (size_t)16 << 20;
static const size_t most_edges_solved = (size_t)1 << 29;

typedef struct explaining {
    onus_analysis *analysis;
    const onus_pairs *pairs;
    char **names; /* Per actor of the reduced arena, once it is needed. */
    onus_predecessors predecessors;
    size_t coalition_bytes, strategy_moves, edges_solved;
} explaining;

static int compare_names(const void *names, uint32_t left, uint32_t right)
{
    return strcmp(((char *const *)names)[left], ((char *const *)names)[right]);
}

static bool name_partners(explaining *explaining, uint32_t number, Onus__Explanation *explanation)
{
    const onus_analysis *analysis = explaining->analysis;
    ONUS_SCRATCH(scratch, analysis->pool->context);
    const onus_witness *witness = &explaining->pairs->witnesses[number];
    uint32_t *partners = ONUS_NEW(&scratch, uint32_t, witness->size);
    explanation->coalition = ONUS_NEW(analysis->pool, char *, witness->size);
    if (partners == NULL || explanation->coalition == NULL)
        return false;
    for (uint32_t at = 0; at < witness->size; at++) {
        const uint32_t member = witness->members[at];
        char **name = &explaining->names[member];
        if (member == number)
            continue;
        if (*name == NULL)
            *name = onus_name_actor(analysis->pool, &analysis->actors,
                                    analysis->reduced.actors[member]);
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
    onus_pool *pool = explaining->analysis->pool;
    const onus_pairs *pairs = explaining->pairs;
    Onus__Explanation *explanation = onus_new_message(pool, &onus__explanation__descriptor);
    if (explanation == NULL || !name_partners(explaining, number, explanation))
        return NULL;
    if (pairs->with_actor != NULL) {
        explanation->without_actor = onus_bracket_message(pool, pairs->without_actor[number]);
        explanation->with_actor = onus_bracket_message(pool, pairs->with_actor[number]);
        if (explanation->without_actor == NULL || explanation->with_actor == NULL)
            return NULL;
    }
    return onus_word_pair(explaining->analysis, name, explanation) ? explanation : NULL;
}

static bool solve_side(onus_pool *pool, const explaining *explaining, uint32_t number, bool with,
                       onus_outlook *outlook)
{
    const onus_analysis *analysis = explaining->analysis;
    const onus_witness *witness = &explaining->pairs->witnesses[number];
    onus_bits *coalition = onus_bits_new(pool, analysis->actors.count);
    for (uint32_t at = 0; coalition != NULL && at < witness->size; at++)
        if (with || witness->members[at] != number)
            onus_bits_add(coalition, analysis->reduced.actors[witness->members[at]]);
    return coalition != NULL &&
           onus_find_outlook(pool, &analysis->game.arena, &explaining->predecessors, coalition,
                             analysis->settings.precision, outlook);
}

static bool tell_decisions(onus_analysis *analysis, const onus_decisions *decisions,
                           Onus__Explanation *explanation)
{
    const size_t told = decisions->count < DECISIONS_TOLD ? decisions->count : DECISIONS_TOLD;
    Onus__Decision **messages =
        onus_new_messages(analysis->pool, &onus__decision__descriptor, told);
    for (size_t at = 0; messages != NULL && at < told; at++)
        if (!onus_word_decision(analysis, &decisions->items[at], messages[at]) ||
            !ONUS_PUSH(analysis->scratch, &analysis->explained_states, messages[at]->state))
            return false;
    explanation->decisions = messages;
    explanation->n_decisions = told;
    explanation->decision_count = (uint32_t)decisions->count;
    return messages != NULL;
}

static bool tell_strategy(explaining *explaining, const onus_outlook *outlook,
                          Onus__Explanation *explanation)
{
    onus_pool *pool = explaining->analysis->pool;
    Onus__Strategy *message = onus_new_message(pool, &onus__strategy__descriptor);
    onus_strategy strategy;
    if (message == NULL ||
        !onus_extract_strategy(pool, &explaining->analysis->game, outlook, &strategy))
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
    onus_analysis *analysis = explaining->analysis;
    ONUS_SCRATCH(scratch, analysis->pool->context);
    onus_outlook with;
    onus_outlook without;
    onus_decisions decisions;
    explaining->edges_solved += onus_edge_count(&analysis->game.arena);
    return solve_side(&scratch, explaining, number, true, &with) &&
           solve_side(&scratch, explaining, number, false, &without) &&
           onus_find_decisions(&scratch, &analysis->game, analysis->reduced.actors[number], &with,
                               &without, &decisions) &&
           tell_decisions(analysis, &decisions, explanation) &&
           tell_strategy(explaining, &with, explanation);
}

bool onus_attach_pairs(onus_analysis *analysis, const onus_pairs *pairs)
{
    ONUS_SCRATCH(scratch, analysis->pool->context);
    const bool in_full = analysis->query->explain;
    explaining explaining = {.analysis = analysis,
                             .pairs = pairs,
                             .names =
                                 ONUS_NEW(&scratch, char *, analysis->reduced.arena.actor_count)};
    if (explaining.names == NULL ||
        (in_full &&
         !onus_find_predecessors(&scratch, &analysis->game.arena, &explaining.predecessors)))
        return false;
    size_t shortened = 0;
    for (size_t rank = 0; rank < analysis->listed.count; rank++) {
        Onus__Actor *actor = analysis->result->actors[rank];
        const uint32_t number = analysis->deciding_numbers[analysis->listed.items[rank]];
        if (number == ONUS_NONE || pairs->witnesses[number].size == 0)
            continue;
        const bool room = explaining.coalition_bytes < most_coalition_bytes;
        const bool room_for_all = room && explaining.strategy_moves < most_strategy_moves &&
                                  explaining.edges_solved < most_edges_solved;
        shortened += in_full ? !room_for_all : !room;
        if (!room)
            continue;
        onus_progress(scratch.context, "explaining", (double)rank / (double)analysis->listed.count);
        Onus__Explanation *explanation = state_pair(&explaining, number, actor->name);
        if (explanation == NULL || !onus_poll(scratch.context) ||
            (in_full && room_for_all && !tell_how(&explaining, number, explanation)))
            return false;
        actor->explanation = explanation;
    }
    return shortened == 0 ||
           onus_note(analysis->pool, &analysis->notes,
                     "the explanations of the last %zu actor%s are shortened or left out, as all "
                     "together would be too large",
                     shortened, onus_plural(shortened));
}

bool onus_explain(onus_analysis *analysis)
{
    onus_context *context = analysis->pool->context;
    onus_bits *responsible = onus_bits_new(analysis->scratch, analysis->reduced.arena.actor_count);
    if (responsible == NULL)
        return false;
    for (size_t rank = 0; rank < analysis->listed.count; rank++) {
        const uint32_t number = analysis->deciding_numbers[analysis->listed.items[rank]];
        const Onus__Actor *actor = analysis->result->actors[rank];
        if (number != ONUS_NONE && (onus_has_value(actor) || analysis->query->actor[0] != '\0'))
            onus_bits_add(responsible, number);
    }
    onus_pairs pairs;
    context->deadline = analysis->deadline;
    if (onus_find_pairs(analysis, responsible, &pairs) && onus_attach_pairs(analysis, &pairs))
        return true;
    if (context->status != ONUS_TIME_LIMIT)
        return false;
    onus_enter_overtime(context);
    return onus_note(analysis->pool, &analysis->notes,
                     "the time limit was reached before every actor was explained");
}
