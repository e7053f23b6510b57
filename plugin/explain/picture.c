/* Sets the scene for the diagram. */
#include "plugin/explain/explain.h"

#include "plugin/explain/wording.h"
#include "viz/diagram.h"

#include <math.h>

/* Matches the earlier values to the ranked actors by name, and appends those that are gone. */
static bool add_earlier(onus_context *context, const Onus__Diagram *diagram,
                        onus_ranked_actor *ranked, uint32_t *count)
{
    ONUS_SCRATCH(scratch, context);
    onus_table names = {0};
    for (uint32_t rank = 0; rank < *count; rank++)
        if (onus_table_add(&scratch, &names, ranked[rank].name, strlen(ranked[rank].name)) ==
            ONUS_NONE)
            return false;
    for (size_t at = 0; at < diagram->n_earlier; at++) {
        const Onus__EarlierValue *earlier = diagram->earlier[at];
        const uint32_t rank =
            onus_table_add(&scratch, &names, earlier->name, strlen(earlier->name));
        if (rank == ONUS_NONE || !onus_tick(context, at))
            return false;
        if (rank == *count)
            ranked[(*count)++] = (onus_ranked_actor){.name = earlier->name, .exact = ""};
        ranked[rank].earlier = earlier->value;
    }
    return true;
}

static bool list_explained(onus_pool *pool, const onus_listing *listing, onus_indices *states)
{
    for (size_t rank = 0; rank < listing->count; rank++) {
        const Onus__Explanation *explanation = listing->entries[rank]->explanation;
        for (size_t at = 0; explanation != NULL && at < explanation->n_decisions; at++)
            if (!ONUS_PUSH(pool, states, explanation->decisions[at]->state))
                return false;
    }
    return true;
}

/* What a visit to the target has to meet. NULL on failure. */
static const char *word_bounds(onus_pool *pool, const onus_prepared *prepared)
{
    const onus_specification *specification = &prepared->question.specification;
    const onus_payoff *payoff = &prepared->game.arena.payoff;
    if (specification->window_count == 0 && specification->through == NULL)
        return "";
    if (specification->window_count == 1 && specification->through == NULL && payoff->has_horizon &&
        payoff->first_step == 0 && payoff->last_step != ONUS_NONE)
        return onus_format(pool, ", within %u step%s,", payoff->last_step,
                           onus_plural(payoff->last_step));
    return ", as the property asks,";
}

static const char *word_purpose(onus_pool *pool, const onus_prepared *prepared, bool avoiding)
{
    const onus_specification *specification = &prepared->question.specification;
    const onus_path_formula formula = specification->formula;
    const char *quantity = onus_quantity_name(prepared);
    const char *bounds = word_bounds(pool, prepared);
    if (bounds == NULL)
        return NULL;
    if (formula == ONUS_PATH_CUMULATIVE || formula == ONUS_PATH_INSTANT)
        return onus_format(pool, "the %s %s %u step%s", quantity,
                           formula == ONUS_PATH_INSTANT ? "after" : "of", specification->steps,
                           onus_plural(specification->steps));
    if (prepared->coalitions->finiteness)
        return onus_format(pool, "%s %s until",
                           specification->payoff.minimise ? "finite" : "infinite", quantity);
    if (specification->payoff.measure == ONUS_TOTAL_REWARD)
        return onus_format(pool, "the %s until", quantity);
    if (specification->payoff.measure == ONUS_PROBABILITY)
        return onus_format(pool, "the %s of%s%s", quantity,
                           formula == ONUS_PATH_AUTOMATON ? ""
                           : formula == ONUS_PATH_AVOID   ? " avoiding"
                                                          : " reaching",
                           bounds);
    if (formula == ONUS_PATH_AUTOMATON)
        return specification->payoff.minimise ? "breaking" : "meeting";
    if (formula == ONUS_PATH_RECUR)
        return avoiding ? "ceasing to visit" : "revisiting";
    return onus_format(pool, "%s%s", avoiding ? "avoiding" : "reaching", bounds);
}

/* What the model checker says. NULL if there is nothing, or on failure. */
static const char *word_finding(onus_pool *pool, const Onus__Result *result)
{
    const Onus__Bracket *value = result->property_value;
    if (result->holds == ONUS__ANSWER__ANSWER_YES || result->holds == ONUS__ANSWER__ANSWER_NO)
        return result->holds == ONUS__ANSWER__ANSWER_YES ? "The property holds."
                                                         : "The property does not hold.";
    if (value == NULL)
        return NULL;
    if (isinf(value->low))
        return "The property's value is infinite.";
    if (value->high - value->low > 1e-4 * value->low)
        return onus_format(pool, "The property's value is about %.3g to %.3g.", value->low,
                           value->high);
    return onus_format(pool, "The property's value is %.*g.",
                       value->low > 0.999 && value->high < 1 ? 7 : 4,
                       value->low / 2 + value->high / 2);
}

static const char *name_target(const Onus__Query *query)
{
    if (query->objective == ONUS__OBJECTIVE__OBJECTIVE_AUTOMATON)
        return query->automaton->text[0] != '\0' ? query->automaton->text : "the automaton";
    if (query->objective > ONUS__OBJECTIVE__OBJECTIVE_AUTOMATON)
        return "";
    const char *name = query->target->text[0] != '\0' ? query->target->text : query->target->label;
    return name[0] != '\0'                                        ? name
           : query->objective == ONUS__OBJECTIVE__OBJECTIVE_AVOID ? "bad"
                                                                  : "target";
}

static onus_scene set_scene(onus_pool *pool, const onus_prepared *prepared,
                            const Onus__Result *result)
{
    const onus_question *question = &prepared->question;
    const onus_specification *specification = &question->specification;
    const Onus__Diagram *diagram = prepared->query->diagram;
    const bool avoiding =
        specification->payoff.measure <= ONUS_PROBABILITY &&
        specification->formula != ONUS_PATH_AUTOMATON &&
        specification->payoff.minimise != (specification->formula == ONUS_PATH_AVOID);
    return (onus_scene){
        .game = &prepared->game,
        .regions = prepared->coalitions->regions,
        .target_name = name_target(prepared->query),
        .title = {word_purpose(pool, prepared, avoiding),
                  prepared->settings.index == ONUS_SHAPLEY ? "Shapley" : "Banzhaf",
                  word_finding(pool, result), onus_quantity_name(prepared)},
        .avoiding = avoiding,
        .endless = specification->formula == ONUS_PATH_RECUR ||
                   specification->formula == ONUS_PATH_AUTOMATON ||
                   prepared->game.original_counterexample.loop_length > 0,
        .by_owner = question->scheme == ONUS_BY_MODULES || question->scheme == ONUS_BY_TURNS,
        .lucky = question->chance == ONUS_CHANCE_LUCK,
        .optimistic = question->direction == ONUS_OPTIMISTIC,
        .estimated = result->accuracy == ONUS__ACCURACY__ACCURACY_ESTIMATED,
        .ranked_count = (uint32_t)result->n_actors,
        .view = (onus_view)diagram->view,
        .max_nodes = diagram->max_nodes,
        .show_change = diagram->show_change,
    };
}

/* Solves the empty and the full coalition for every node, if the payoff is a number. */
static bool find_stakes(onus_pool *pool, const onus_coalition_game *coalitions, onus_scene *scene)
{
    if (!onus_is_quantitative(&coalitions->arena->payoff) || coalitions->cut_short ||
        scene->view == ONUS_VIEW_ACTORS)
        return true;
    onus_solution *solutions = ONUS_NEW(pool, onus_solution, 2);
    const onus_bits *nobody = onus_bits_new(pool, coalitions->arena->actor_count);
    const onus_bits *everybody = onus_all_actors(pool, coalitions->arena);
    if (solutions == NULL || nobody == NULL || everybody == NULL ||
        !onus_solve_play(pool, coalitions, scene->game, nobody, &solutions[0]) ||
        !onus_solve_play(pool, coalitions, scene->game, everybody, &solutions[1]))
        return false;
    scene->none = &solutions[0];
    scene->all = &solutions[1];
    return true;
}

char *onus_illustrate(onus_pool *pool, const onus_prepared *prepared, const onus_listing *listing,
                      const Onus__Result *result, onus_strings *notes)
{
    ONUS_SCRATCH(scratch, pool->context);
    const Onus__Diagram *diagram = prepared->query->diagram;
    onus_progress(scratch.context, "drawing", -1);
    onus_scene scene = set_scene(&scratch, prepared, result);
    onus_ranked_actor *ranked =
        ONUS_NEW(&scratch, onus_ranked_actor, result->n_actors + diagram->n_earlier);
    scene.ranked = ranked;
    scene.ranks = onus_rank_table(&scratch, listing, prepared->actors.count);
    if (ranked == NULL || !onus_poll(scratch.context) ||
        !list_explained(&scratch, listing, &scene.explained) ||
        !find_stakes(&scratch, prepared->coalitions, &scene))
        return NULL;
    for (size_t rank = 0; rank < result->n_actors; rank++) {
        const Onus__Actor *actor = result->actors[rank];
        ranked[rank] = (onus_ranked_actor){.name = actor->name,
                                           .exact = actor->exact,
                                           .value = actor->value,
                                           .low = actor->low,
                                           .high = actor->high};
    }
    if (diagram->show_change && !add_earlier(scratch.context, diagram, ranked, &scene.ranked_count))
        return NULL;
    return onus_draw(pool, &scene, notes);
}
