#include "transforms/transformation.h"

/* A new actor scheme is one new row. */
static const struct {
    onus_actor_assignment *actors;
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
};

bool onus_scheme_groups_states(onus_scheme scheme)
{
    return schemes[scheme].entry == ONUS_ROLE_STATE;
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

bool onus_transform(onus_pool *pool, const onus_model *model, const onus_question *question,
                    onus_game *game, onus_actor_table *actors, onus_strings *notes)
{
    *game = (onus_game){.model = model};
    *actors = (onus_actor_table){.model = model, .kind = schemes[question->scheme].kind};
    onus_question whole = *question;
    if (question->targets == NULL) {
        whole.objective = (onus_objective)question->specification.formula;
        whole.targets = question->specification.targets;
    }
    game->original = model;
    game->targets = whole.targets;
    const onus_transformation work = {pool, model, &whole, game, actors, notes};
    if (!note_chance(&work) || !schemes[question->scheme].actors(&work) ||
        !onus_unfold(&work, schemes[question->scheme].entry) ||
        (question->direction != ONUS_FORWARD && !onus_follow_counterexample(&work)))
        return false;
    game->original_counterexample = game->counterexample;
    return true;
}
