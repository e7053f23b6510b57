#include "plugin/checking.h"

#include "plugin/listing.h"
#include "plugin/payoff.h"
#include "plugin/verdict.h"

static bool asks_for_number(onus_payoff payoff)
{
    return payoff.measure >= ONUS_PROBABILITY && !payoff.bounded;
}

/* The game without actors whose value is the model checker's answer. Safe wants the bound; or it
 * pushes the number as the coalition does, so that the two games may turn out to be the same. */
static onus_question checkers_question(const onus_prepared *prepared, const onus_bits *players)
{
    const Onus__Property *property = prepared->query->property;
    onus_question question = {.specification = prepared->question.specification,
                              .scheme = ONUS_BY_SIDES,
                              .sides.players = players,
                              .chance = ONUS_CHANCE_PROBABILITY,
                              .compact = true,
                              .field = prepared->question.field};
    onus_payoff payoff = onus_property_payoff(prepared->query, prepared->model->initial_count);
    const bool some_path = property->measure == ONUS__MEASURE__MEASURE_SOME_PATH;
    question.sides.safe_starts = property->filter == ONUS__OPTIMUM__OPTIMUM_MAX;
    if (asks_for_number(payoff)) {
        const bool minimise = prepared->question.specification.payoff.minimise;
        question.sides.safe_starts = payoff.minimise != minimise;
        payoff.minimise = minimise;
    }
    question.sides.safe_moves =
        property->optimum == ONUS__OPTIMUM__OPTIMUM_UNSPECIFIED
            ? some_path || players != NULL
            : (property->optimum == ONUS__OPTIMUM__OPTIMUM_MIN) == payoff.minimise;
    if (payoff.measure == ONUS_SURE)
        question.chance = some_path ? ONUS_CHANCE_CHOICE : ONUS_CHANCE_ADVERSARY;
    question.specification.payoff = payoff;
    return question;
}

/* v(empty) or v(all), if that is the value of the checker's game; otherwise NULL. */
static const onus_worth *known_worth(const onus_prepared *prepared, const onus_question *checkers)
{
    const onus_question *ours = &prepared->question;
    const onus_payoff *payoff = &checkers->specification.payoff;
    const bool drawn = ours->chance >= ONUS_CHANCE_PROBABILITY;
    if (ours->direction != ONUS_FORWARD || ours->scheme == ONUS_BY_SIGNATURE ||
        checkers->sides.players != NULL ||
        (checkers->sides.safe_starts && prepared->model->initial_count > 1) ||
        payoff->measure != ours->specification.payoff.measure ||
        payoff->minimise != ours->specification.payoff.minimise ||
        drawn != (payoff->measure != ONUS_SURE))
        return NULL;
    if (!checkers->sides.safe_moves || (drawn && prepared->model->kind != ONUS_MDP))
        return ours->helpers == NULL ? &prepared->coalitions->none : NULL;
    const bool all_decide = ours->adversary == NULL && ours->scheme != ONUS_BY_ANY_LABEL;
    return all_decide && ours->chance == ONUS_CHANCE_PROBABILITY ? &prepared->coalitions->all
                                                                 : NULL;
}

static bool solve_apart(onus_context *context, const onus_prepared *prepared,
                        const onus_question *question, onus_worth *worth)
{
    ONUS_SCRATCH(scratch, context);
    const double deadline = context->deadline;
    const onus_bits nobody = 0;
    onus_game game;
    onus_actor_table actors;
    onus_progress(context, "checking the property", -1);
    if (!onus_transform(&scratch, prepared->model, question, &game, &actors, &(onus_strings){0}))
        return false;
    if (!onus_find_worth(context, &game.arena, &nobody, prepared->coalitions->kernel,
                         prepared->coalitions->precision, worth))
        return false;
    context->deadline = deadline; /* Overtime for this bracket is none for the engines. */
    return true;
}

static bool is_nondeterministic(const onus_model *model)
{
    for (uint32_t state = 0; model->kind == ONUS_MDP && state < model->state_count; state++)
        if (model->choice_offsets[state + 1] - model->choice_offsets[state] > 1)
            return true;
    return false;
}

bool onus_check_property(onus_pool *pool, const onus_prepared *prepared, onus_strings *notes,
                         Onus__Result *result)
{
    const Onus__Property *property = prepared->query->property;
    const onus_model *model = prepared->model;
    if (property == NULL)
        return true;
    const onus_payoff payoff = onus_property_payoff(prepared->query, model->initial_count);
    if (payoff.measure >= ONUS_PROBABILITY && model->weight_kind != ONUS_WEIGHTS_NUMERIC)
        return onus_note(pool, notes,
                         "whether the property holds is unknown without the probabilities");
    if (asks_for_number(payoff) && property->optimum == ONUS__OPTIMUM__OPTIMUM_UNSPECIFIED &&
        is_nondeterministic(model))
        return onus_note(pool, notes,
                         "the property has no one value, since that depends on the scheduler; "
                         "write min or max to get the model checker's result");
    const Onus__Coalition *coalition = property->coalition;
    onus_bits *players = coalition == NULL ? NULL : onus_bits_new(pool, model->player_count);
    if (coalition != NULL && players == NULL)
        return false;
    for (size_t at = 0; coalition != NULL && at < coalition->n_players; at++)
        onus_bits_add(players, coalition->players[at]);
    const onus_question question = checkers_question(prepared, players);
    const onus_worth *known = known_worth(prepared, &question);
    if (known == NULL && prepared->coalitions->cut_short)
        return onus_note(pool, notes, "no time was left to check the property itself");
    onus_worth worth = known != NULL ? *known : (onus_worth){0};
    if (known == NULL && !solve_apart(pool->context, prepared, &question, &worth))
        return false;
    if (!asks_for_number(payoff)) {
        result->holds = worth.wins ? ONUS__ANSWER__ANSWER_YES : ONUS__ANSWER__ANSWER_NO;
        return !worth.tied || onus_note_tie(pool, notes);
    }
    result->property_value = onus_bracket_message(pool, worth.number);
    if (result->property_value == NULL)
        return false;
    return model->initial_count == 1 || property->filter != ONUS__OPTIMUM__OPTIMUM_UNSPECIFIED ||
           onus_note(pool, notes, "the property's value is the %s over the %u initial states",
                     payoff.minimise ? "largest" : "least", model->initial_count);
}
