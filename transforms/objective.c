/* Lowers a specification to a model with priorities on its states, and a payoff. */
#include "transforms/product.h"

#include <assert.h>

static bool is_yes_or_no(onus_measure measure)
{
    return measure == ONUS_SURE || measure == ONUS_ALMOST_SURE || measure == ONUS_POSITIVE;
}

static bool set_priorities(const onus_transformation *work, onus_acceptance *acceptance,
                           uint8_t of_targets, uint8_t of_others)
{
    const uint32_t count = acceptance->model->state_count;
    const onus_bits *targets = work->game->targets;
    uint8_t *priorities = ONUS_NEW(work->scratch, uint8_t, count);
    for (uint32_t state = 0; priorities != NULL && state < count; state++)
        priorities[state] = onus_bits_has(targets, state) ? of_targets : of_others;
    acceptance->priorities = priorities;
    acceptance->least_priority = of_others;
    return priorities != NULL;
}

/* Changes the parity of every priority, and keeps the least at 0 or 1. The ends of a safety or a
 * co-safety objective keep those two as well. */
static void complement(onus_acceptance *acceptance, bool two_sided)
{
    const int shift = acceptance->least_priority == 0 ? 1 : -1;
    uint8_t *priorities = acceptance->priorities;
    for (uint32_t state = 0; state < acceptance->model->state_count; state++)
        priorities[state] = (uint8_t)(two_sided ? priorities[state] + shift : !priorities[state]);
    acceptance->least_priority = !acceptance->least_priority;
}

static bool lower_steps(const onus_transformation *work, onus_acceptance *acceptance)
{
    const onus_specification *specification = &work->question->specification;
    onus_payoff *payoff = &work->game->arena.payoff;
    const bool instant = specification->formula == ONUS_PATH_INSTANT;
    assert(payoff->measure == ONUS_CUMULATIVE_REWARD);
    if (specification->steps >= ONUS_NONE - 1)
        return onus_refuse(work, "steps", "there are too many");
    payoff->has_horizon = true;
    payoff->first_step = instant ? specification->steps : 0;
    payoff->last_step = specification->steps + instant;
    work->game->targets = acceptance->absorbing =
        onus_bits_new(work->pool, work->model->state_count);
    return acceptance->absorbing != NULL && set_priorities(work, acceptance, 0, 0);
}

/* `*two_sided` says that plays which go on for ever are both accepted and rejected. */
static bool lower_formula(const onus_transformation *work, onus_acceptance *acceptance,
                          bool *two_sided)
{
    const onus_specification *specification = &work->question->specification;
    const bool avoid = specification->formula == ONUS_PATH_AVOID;
    switch (specification->formula) {
    case ONUS_PATH_AVOID:
    case ONUS_PATH_REACH:
        return onus_lower_until(work, acceptance) &&
               set_priorities(work, acceptance, avoid, !avoid);
    case ONUS_PATH_RECUR:
        *two_sided = true;
        work->game->targets = specification->targets;
        acceptance->absorbing = onus_bits_new(work->scratch, work->model->state_count);
        return acceptance->absorbing != NULL && set_priorities(work, acceptance, 2, 1);
    case ONUS_PATH_AUTOMATON:
        return onus_lower_automaton(work, acceptance, two_sided);
    default:
        return lower_steps(work, acceptance);
    }
}

/* A number has no backward direction, and a two-sided objective has no probability. */
static bool check_measure(const onus_transformation *work, bool two_sided)
{
    const onus_question *question = work->question;
    onus_payoff *payoff = &work->game->arena.payoff;
    const bool by_one_path = payoff->measure == ONUS_SURE || payoff->measure == ONUS_ALMOST_SURE;
    const bool backward = question->direction != ONUS_FORWARD;
    if (backward ? by_one_path : !two_sided || is_yes_or_no(payoff->measure))
        return true;
    if (question->specification.or_almost_sure) {
        payoff->measure = ONUS_ALMOST_SURE;
        return onus_note(work->pool, work->notes,
                         "%s, so the question is who can meet the objective almost surely",
                         backward ? "a probability has no counterexample"
                                  : "probabilities are offered for safety and co-safety alone");
    }
    if (backward)
        return onus_refuse(work, "direction",
                           "backward responsibility needs a property that one path violates; "
                           "probabilities, rewards and their other bounds are forward only");
    return onus_refuse(work, "objective",
                       "probabilities other than 0 and 1 are offered for safety and co-safety "
                       "formulas, not for recurrence or persistence; ask for P>=1 or P>0");
}

bool onus_lower_objective(const onus_transformation *work, onus_acceptance *acceptance)
{
    onus_payoff *payoff = &work->game->arena.payoff;
    *payoff = work->question->specification.payoff;
    const bool drawn = work->question->chance >= ONUS_CHANCE_PROBABILITY;
    assert(!drawn || payoff->measure != ONUS_SURE);
    if (!drawn && is_yes_or_no(payoff->measure))
        payoff->measure = ONUS_SURE;
    *acceptance = (onus_acceptance){.model = work->model, .last_step = ONUS_NONE};
    bool two_sided = false;
    if (!lower_formula(work, acceptance, &two_sided) || !check_measure(work, two_sided))
        return false;
    acceptance->almost_surely = payoff->measure == ONUS_ALMOST_SURE;
    if (is_yes_or_no(payoff->measure) && payoff->minimise) {
        complement(acceptance, two_sided);
        payoff->minimise = false;
    }
    return true;
}
