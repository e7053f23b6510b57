#include "transforms/transformation.h"

#include <stdio.h>

/* A new actor scheme is one new row. */
static const struct {
    onus_actor_assignment *assign;
    onus_actor_kind kind;
    onus_role entry;
} schemes[] = {
    [ONUS_BY_MODULES] = {onus_assign_modules, ONUS_MODULE_ACTOR, ONUS_ROLE_SCHEDULER},
    [ONUS_BY_ACTIONS] = {onus_assign_actions, ONUS_ACTION_ACTOR, ONUS_ROLE_ASK},
    [ONUS_BY_VARIABLES] = {onus_assign_variables, ONUS_GROUP_ACTOR, ONUS_ROLE_STATE},
    [ONUS_BY_LABELS] = {onus_assign_labels, ONUS_GROUP_ACTOR, ONUS_ROLE_STATE},
    [ONUS_BY_STATES] = {onus_assign_states, ONUS_STATE_ACTOR, ONUS_ROLE_STATE},
    [ONUS_BY_TRANSITIONS] = {onus_assign_transitions, ONUS_TRANSITION_ACTOR, ONUS_ROLE_ASK},
    [ONUS_BY_SIGNATURE] = {onus_assign_signature, ONUS_GROUP_ACTOR, ONUS_ROLE_STATE},
    [ONUS_BY_TURNS] = {onus_assign_turns, ONUS_MODULE_ACTOR, ONUS_ROLE_ASK},
    [ONUS_BY_ANY_LABEL] = {onus_assign_any_label, ONUS_GROUP_ACTOR, ONUS_ROLE_STATE},
    [ONUS_BY_PLAYERS] = {onus_assign_players, ONUS_PLAYER_ACTOR, ONUS_ROLE_STATE},
    [ONUS_BY_SIDES] = {onus_assign_sides, ONUS_GROUP_ACTOR, ONUS_ROLE_STATE},
};

bool onus_scheme_groups_states(onus_scheme scheme)
{
    return schemes[scheme].entry == ONUS_ROLE_STATE;
}

bool onus_refuse(const onus_transformation *work, const char *member, const char *why)
{
    onus_context *context = work->pool->context;
    const char *query = work->question->field;
    char field[sizeof context->field];
    (void)snprintf(field, sizeof field, "%s.%s", query == NULL ? "query" : query, member);
    return why != NULL && ONUS_REJECT(context, field, "%s: %s", field, why);
}

static bool note_chance(const onus_transformation *work)
{
    const onus_model *model = work->model;
    if (work->question->chance != ONUS_CHANCE_UNSPECIFIED ||
        model->transition_count == model->choice_count)
        return true;
    return onus_note(work->pool, work->notes,
                     "the model has probabilistic choices; each outcome counts as a decision of "
                     "whoever makes the choice (chance: choice)");
}

/* Replaces an array over the original, unless it is NULL, with one over the product. */
static bool lift(onus_pool *pool, uint32_t **values, const uint32_t *originals, uint32_t count)
{
    if (*values == NULL || originals == NULL)
        return true;
    uint32_t *lifted = ONUS_NEW(pool, uint32_t, count);
    for (uint32_t at = 0; lifted != NULL && at < count; at++) {
        lifted[at] = originals[at] == ONUS_NONE ? ONUS_NONE : (*values)[originals[at]];
        if (!onus_tick(pool->context, at))
            return false;
    }
    *values = lifted;
    return lifted != NULL;
}

/* Actors are those of the original model, so that they do not depend on a product. */
static bool assign_actors(const onus_transformation *work, const onus_acceptance *acceptance)
{
    onus_game *game = work->game;
    const onus_model *played = game->model;
    const onus_projection *projection = &game->projection;
    const bool ends_early = played == work->model && game->arena.payoff.first_step == 0;
    if (!schemes[work->question->scheme].assign(work, ends_early ? acceptance->absorbing : NULL))
        return false;
    game->original_state_actors = game->state_actors;
    game->original_choice_actors = game->choice_actors;
    return lift(work->pool, &game->state_actors, projection->states, played->state_count) &&
           lift(work->pool, &game->choice_actors, projection->choices, played->choice_count) &&
           lift(work->scratch, &work->claims->first, projection->states, played->state_count);
}

bool onus_transform(onus_pool *pool, const onus_model *model, const onus_question *question,
                    onus_game *game, onus_actor_table *actors, onus_strings *notes)
{
    ONUS_SCRATCH(scratch, pool->context);
    *game = (onus_game){.model = model, .original = model};
    *actors = (onus_actor_table){
        .model = model, .kind = schemes[question->scheme].kind, .scheduler = ONUS_NONE};
    onus_claims claims = {0};
    const onus_transformation work = {pool, &scratch, model,   question,
                                      game, actors,   &claims, notes};
    onus_acceptance acceptance;
    if (!note_chance(&work) || !onus_lower_objective(&work, &acceptance))
        return false;
    if (!assign_actors(&work, &acceptance))
        return false;
    if (question->direction != ONUS_FORWARD && !onus_settle_counterexample(&work, &acceptance))
        return false;
    return onus_unfold(&work, &acceptance, schemes[question->scheme].entry);
}
