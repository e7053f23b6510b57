/* Turns switching pairs into explanations. */
#include "plugin/explain/explain.h"

#include "base/sort.h"
#include "plugin/explain/wording.h"
#include "wire/message.h"

#include <math.h>

enum { DECISIONS_TOLD = 8 };

/* Each explanation can be as large as the game, and there can be as many. These limits hold for
 * all of a result's together; the actors that rank highest come first. */
static const size_t most_coalition_bytes = (size_t)256 << 20;
static const size_t most_strategy_moves = (size_t)16 << 20;
static const size_t most_edges_solved = (size_t)1 << 29;

/* Rules may lose this part of what the actor gains, which is below the digits that are told. */
static const double negligible = 1e-5;

typedef struct explaining {
    onus_pool *pool;
    const onus_prepared *prepared;
    const onus_witness *witnesses;
    onus_pool *scratch;
    onus_game game;       /* With the payoff that was solved, which may be one of finiteness. */
    onus_solution nobody; /* Of the empty coalition, once it is needed. */
    char **names;         /* Per actor of the reduced arena, likewise. */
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
        explanation->without_actor =
            onus_guarantee_message(pool, explaining->prepared, witness->without_actor);
        explanation->with_actor =
            onus_guarantee_message(pool, explaining->prepared, witness->with_actor);
        if (explanation->without_actor == NULL || explanation->with_actor == NULL)
            return NULL;
    }
    explanation->text = onus_word_claim(pool, explaining->prepared, name, witness, explanation);
    return explanation->text != NULL ? explanation : NULL;
}

static bool solve_side(onus_pool *pool, const explaining *explaining, uint32_t number, bool with,
                       onus_solution *solution)
{
    const onus_coalition_game *coalitions = explaining->prepared->coalitions;
    const onus_witness *witness = &explaining->witnesses[number];
    onus_bits *coalition = onus_bits_new(pool, coalitions->arena->actor_count);
    for (uint32_t at = 0; coalition != NULL && at < witness->size; at++)
        if (with || witness->members[at] != number)
            onus_bits_add(coalition, coalitions->reduced.actors[witness->members[at]]);
    return coalition != NULL &&
           onus_solve_play(pool, coalitions, &explaining->game, coalition, solution);
}

/* Actors that need no partner share the solution without them. */
static bool solve_without(onus_pool *pool, explaining *explaining, uint32_t number,
                          onus_solution *solution)
{
    if (explaining->witnesses[number].size > 1)
        return solve_side(pool, explaining, number, false, solution);
    if (explaining->nobody.coalition == NULL &&
        !solve_side(explaining->scratch, explaining, number, false, &explaining->nobody))
        return false;
    *solution = explaining->nobody;
    return true;
}

static bool tell_decisions(const explaining *explaining, const onus_decisions *decisions,
                           Onus__Explanation *explanation)
{
    const size_t told = decisions->count < DECISIONS_TOLD ? decisions->count : DECISIONS_TOLD;
    Onus__Decision **messages =
        onus_new_messages(explaining->pool, &onus__decision__descriptor, told);
    for (size_t at = 0; messages != NULL && at < told; at++)
        if (!onus_word_decision(explaining->pool, explaining->prepared, &decisions->items[at],
                                messages[at]))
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
    message->n_memories = strategy.memories.count;
    message->memories = strategy.memories.items;
    message->n_scheduled_memories = strategy.scheduled_memories.count;
    message->scheduled_memories = strategy.scheduled_memories.items;
    explanation->strategy = message;
    explaining->strategy_moves += message->n_states + message->n_scheduled_states;
    return true;
}

/* An actor's rules, and what came of playing by them. */
typedef struct trial {
    onus_rules rules;
    bool enough;          /* The rules alone achieve what the coalition can with the actor. */
    bool checked;         /* They do at least with the best moves in the other decisions. */
    onus_bracket alone;   /* Where values are numbers: what the rules alone achieve. */
    onus_solution played; /* If they are checked: a strategy that keeps to them. */
} trial;

static bool achieves(const onus_permissive_strategy *strategy, const onus_solution *played)
{
    const onus_arena *arena = &strategy->game->arena;
    if (played->won != NULL)
        return played->won[arena->initial];
    const onus_bracket got = played->values[arena->initial];
    const onus_bracket best = strategy->with->values[arena->initial];
    const onus_bracket bound = {arena->payoff.bound, arena->payoff.bound};
    if (arena->payoff.bounded && onus_is_better(played->minimise, got, bound))
        return true;
    const onus_bracket before = strategy->without->values[arena->initial];
    const double slack = arena->payoff.bounded ? 0 : negligible * fabs(best.low - before.low);
    return onus_is_better(played->minimise, got, before) &&
           !onus_is_better(played->minimise, best,
                           (onus_bracket){got.low - slack, got.high + slack});
}

static bool try_rules(onus_pool *pool, const onus_coalition_game *coalitions,
                      onus_permissive_strategy *strategy, bool strict, trial *trial)
{
    if (!onus_grade_moves(pool, strict, strategy) ||
        !onus_find_rules(pool, strategy, &trial->rules) ||
        !onus_play_as_prescribed(pool, coalitions, strategy, false, &trial->played))
        return false;
    if (trial->played.won == NULL)
        trial->alone = trial->played.values[strategy->game->arena.initial];
    trial->enough = trial->checked = achieves(strategy, &trial->played);
    if (trial->enough || trial->rules.covered_count == trial->rules.decisions.count)
        return true;
    if (!onus_play_as_prescribed(pool, coalitions, strategy, true, &trial->played))
        return false;
    trial->checked = achieves(strategy, &trial->played);
    return true;
}

/* Rules that fail the check are told only under a horizon, for what they are worth. */
static bool tell_rules(const explaining *explaining, const onus_witness *witness,
                       const onus_solution *with, const trial *trial,
                       Onus__Explanation *explanation)
{
    onus_pool *pool = explaining->pool;
    const bool gains = explanation->with_actor != NULL &&
                       onus_is_better(with->minimise, trial->alone, witness->without_actor);
    const uint32_t count = trial->checked || (with->timed && gains) ? trial->rules.count : 0;
    explanation->rules = onus_new_messages(pool, &onus__rule__descriptor, count);
    if (explanation->rules == NULL)
        return false;
    for (uint32_t at = 0; at < count; at++)
        if (!onus_word_rule(pool, explaining->prepared, &trial->rules.items[at],
                            at > 0 && at + 1 == count &&
                                trial->rules.items[at - 1].condition_count > 0,
                            explanation->rules[at]))
            return false;
    explanation->n_rules = count;
    explanation->covered_count = count > 0 ? (uint32_t)trial->rules.covered_count : 0;
    explanation->rules_checked = trial->checked && count > 0;
    if (count > 0 && explanation->with_actor != NULL)
        explanation->with_rules = onus_guarantee_message(pool, explaining->prepared, trial->alone);
    explanation->rules_text = onus_word_coverage(
        pool, witness, explanation, count > 0 && gains && !trial->enough ? &trial->alone : NULL,
        trial->enough, with->timed);
    return onus_poll(pool->context);
}

static bool tell_how(explaining *explaining, uint32_t number, Onus__Explanation *explanation)
{
    const onus_coalition_game *coalitions = explaining->prepared->coalitions;
    ONUS_SCRATCH(scratch, explaining->pool->context);
    onus_solution with;
    onus_solution without;
    onus_permissive_strategy strategy = {&explaining->game, coalitions->reduced.actors[number],
                                         .with = &with, .without = &without};
    trial trial = {0};
    explaining->edges_solved += onus_edge_count(coalitions->arena);
    if (!solve_side(&scratch, explaining, number, true, &with) ||
        !solve_without(&scratch, explaining, number, &without) ||
        !try_rules(&scratch, coalitions, &strategy, false, &trial))
        return false;
    struct trial strict = trial;
    if (!trial.checked && !try_rules(&scratch, coalitions, &strategy, true, &strict))
        return false;
    if (strict.checked || !with.timed || onus_is_better(with.minimise, strict.alone, trial.alone))
        trial = strict;
    if (!tell_decisions(explaining, &trial.rules.decisions, explanation) ||
        !tell_rules(explaining, &explaining->witnesses[number], &with, &trial, explanation))
        return false;
    const onus_solution *best = trial.checked ? &trial.played : &with;
    return best->timed || tell_strategy(explaining, best, explanation);
}

bool onus_attach_explanations(onus_pool *pool, const onus_prepared *prepared,
                              const onus_listing *listing, const onus_witness *witnesses,
                              onus_strings *notes)
{
    ONUS_SCRATCH(scratch, pool->context);
    const bool in_full = prepared->query->explain;
    const uint32_t deciding_count = prepared->coalitions->reduced.arena.actor_count;
    explaining explaining = {pool,           prepared,
                             witnesses,      &scratch,
                             prepared->game, .names = ONUS_NEW(&scratch, char *, deciding_count)};
    explaining.game.arena = *prepared->coalitions->arena;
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
