#include "plugin/verdict.h"

#include "plugin/listing.h"

#include <math.h>

bool onus_note_tie(onus_pool *pool, onus_strings *notes)
{
    static const char note[] = "a number within a relative 1e-9 of the bound counts as equal to it";
    for (size_t at = 0; at < notes->count; at++)
        if (strcmp(notes->items[at], note) == 0)
            return true;
    return onus_note(pool, notes, note);
}

/* It cannot without chance, or if every play is judged alike and earns nothing. */
static bool luck_may_matter(const onus_arena *arena)
{
    bool chance = false;
    bool stakes = arena->payoff.measure >= ONUS_TOTAL_REWARD;
    for (uint32_t node = 0; node < arena->node_count && !(chance && stakes); node++) {
        chance = chance || arena->owners[node] == ONUS_CHANCE;
        stakes = stakes || (arena->priorities[node] ^ arena->priorities[arena->initial]) & 1;
    }
    return chance && stakes;
}

/* Whether, with the outcome still open, a synchronising action competes with another owner. */
static bool schedules_synchronisations(const onus_prepared *prepared)
{
    const onus_game *game = &prepared->game;
    const uint32_t *offsets = game->model->choice_offsets;
    for (uint32_t state = 0; state < game->model->state_count; state++) {
        if (prepared->coalitions->regions[onus_entry_node(game, state)] != ONUS_OPEN)
            continue;
        bool synchronised = false;
        bool contested = false;
        for (uint32_t choice = offsets[state]; choice < offsets[state + 1]; choice++) {
            const uint32_t actor = game->choice_actors[choice];
            contested = contested || actor != game->choice_actors[offsets[state]];
            synchronised =
                synchronised || (onus_is_actor(actor) &&
                                 onus_kind_of_actor(&prepared->actors, actor) == ONUS_ACTION_ACTOR);
        }
        if (synchronised && contested)
            return true;
    }
    return false;
}

bool onus_give_verdict(onus_pool *pool, const onus_prepared *prepared, onus_strings *notes,
                       Onus__Result *result)
{
    const onus_coalition_game *game = prepared->coalitions;
    const onus_payoff *payoff = &prepared->game.arena.payoff;
    const onus_chance chance = prepared->question.chance;
    result->actor_count = game->arena->actor_count;
    result->deciding_count = game->reduced.arena.actor_count;
    result->verdict = (Onus__Verdict)game->verdict;
    result->chance =
        (Onus__Chance)(chance == ONUS_CHANCE_UNSPECIFIED ? ONUS_CHANCE_CHOICE : chance);
    /* onus_conclude() keeps these two only if the values bear them out. */
    if (chance == ONUS_CHANCE_PROBABILITY && luck_may_matter(game->arena))
        result->follow_up = ONUS__FOLLOW_UP__FOLLOW_UP_LUCK;
    if (prepared->question.scheme == ONUS_BY_MODULES && schedules_synchronisations(prepared))
        result->remark =
            " A module also has no say in when its synchronised commands are taken; to "
            "give it one, let it choose in a local command first.";
    if (payoff->measure < ONUS_PROBABILITY)
        return true;
    result->aim = payoff->minimise ? ONUS__AIM__AIM_LOW : ONUS__AIM__AIM_HIGH;
    result->number_of_none = onus_bracket_message(pool, game->none.number);
    result->number_of_all = onus_bracket_message(pool, game->all.number);
    if (!game->yes_or_no) {
        result->value_of_none = onus_guarantee_message(pool, prepared, game->none.number);
        result->value_of_all = onus_guarantee_message(pool, prepared, game->all.number);
    }
    if (game->none.tied || game->all.tied)
        onus_note_tie(pool, notes);
    if (game->finiteness)
        onus_note(pool, notes,
                  "the expected reward can be infinite, so there is no amount to share out; the "
                  "values say who can make it %s",
                  payoff->minimise ? "finite" : "infinite");
    return pool->context->status == ONUS_OK;
}

static bool proves_a_gain(const Onus__Result *result)
{
    for (size_t at = 0; at < result->n_actors; at++)
        if (result->actors[at]->positive == ONUS__ANSWER__ANSWER_YES ||
            (result->accuracy == ONUS__ACCURACY__ACCURACY_BRACKETED && result->actors[at]->low > 0))
            return true;
    return false;
}

static char *remark_on(onus_pool *pool, const Onus__Result *result)
{
    const char *chance = result->follow_up == ONUS__FOLLOW_UP__FOLLOW_UP_LUCK
                             ? " Chance decides; luck tells whose outcomes matter."
                             : "";
    const Onus__Bracket *none = result->number_of_none;
    const Onus__Bracket *all = result->number_of_all;
    switch (result->verdict) {
    case ONUS__VERDICT__VERDICT_SAFE:
        return "The objective is met whatever the actors do, so nobody is responsible.";
    case ONUS__VERDICT__VERDICT_AVOIDABLE:
        if (result->follow_up != ONUS__FOLLOW_UP__FOLLOW_UP_TURNS)
            return "";
        if (result->actors[1]->low > 0 || result->actors[1]->high >= result->actors[0]->low / 1000)
            return "No share is larger than the scheduler's: timing matters, and turns tell whose.";
        return onus_format(pool,
                           "All responsibility falls on the scheduler: timing matters, and turns "
                           "tell whose.%s",
                           result->remark);
    case ONUS__VERDICT__VERDICT_UNAVOIDABLE:
        return onus_format(
            pool, "%s%s",
            result->value_of_all != NULL
                ? "All actors together do no better than none, so nobody is responsible."
                : "Even all actors together cannot meet the objective, so nobody is "
                  "responsible: the cause lies in what none of them decides.",
            chance);
    default:
        /* The factor makes up for rounding to two digits. */
        return none == NULL || all == NULL
                   ? ""
                   : onus_format(pool,
                                 "All actors together gain at most %.1e over none; whether they "
                                 "gain anything is not proved.%s",
                                 1.05 * fmax(all->high - none->low, none->high - all->low), chance);
    }
}

static bool note_wide_brackets(onus_pool *pool, double precision, onus_strings *notes,
                               const Onus__Result *result)
{
    const Onus__Bracket *own = result->property_value;
    if (own != NULL && isfinite(own->low) && !(own->high - own->low <= precision * own->low) &&
        !onus_note(pool, notes, "the property's value holds, but is less precise than was asked"))
        return false;
    if (result->value_of_none == NULL || result->value_of_all == NULL)
        return true;
    /* In parts of version 1 the precision is absolute. */
    const bool relative = result->number_of_none != NULL && result->number_of_all != NULL;
    const Onus__Bracket *none = relative ? result->number_of_none : result->value_of_none;
    const Onus__Bracket *all = relative ? result->number_of_all : result->value_of_all;
    double widest = fmax(none->high - none->low, all->high - all->low);
    for (size_t at = 0;
         result->accuracy == ONUS__ACCURACY__ACCURACY_BRACKETED && at < result->n_actors; at++)
        widest = fmax(widest, result->actors[at]->high - result->actors[at]->low);
    return (isfinite(widest) &&
            widest <= precision * (relative ? fmax(none->high, all->high) : 1)) ||
           onus_note(
               pool, notes,
               "a precision of %g is out of reach; the brackets hold, but are up to %.1e wide",
               precision, widest);
}

bool onus_conclude(onus_pool *pool, double precision, onus_strings *notes, Onus__Result *result)
{
    if (result->verdict == ONUS__VERDICT__VERDICT_UNSPECIFIED && proves_a_gain(result))
        result->verdict = ONUS__VERDICT__VERDICT_AVOIDABLE;
    if (result->verdict == ONUS__VERDICT__VERDICT_SAFE ||
        result->verdict == ONUS__VERDICT__VERDICT_AVOIDABLE)
        result->follow_up = ONUS__FOLLOW_UP__FOLLOW_UP_UNSPECIFIED;
    if (result->verdict == ONUS__VERDICT__VERDICT_AVOIDABLE && result->n_actors > 1 &&
        result->actors[0]->kind == ONUS__ACTOR_KIND__ACTOR_KIND_SCHEDULER &&
        result->actors[0]->low > 0)
        result->follow_up = ONUS__FOLLOW_UP__FOLLOW_UP_TURNS;
    result->remark = remark_on(pool, result);
    return result->remark != NULL && note_wide_brackets(pool, precision, notes, result);
}
