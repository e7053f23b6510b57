#include "games/counterexample.h"

#include "base/sort.h"
#include "games/lasso.h"

#include <stdio.h>

static void visit(onus_layers *layers, uint32_t state, uint32_t depth)
{
    if (layers->depths[state] != ONUS_NONE)
        return;
    layers->depths[state] = depth;
    layers->states[layers->count++] = state;
}

/* Stops at the first state of `ends`, if they are given, whose layer is then complete. */
static bool search_layers(onus_pool *pool, const onus_model *model, const onus_bits *absorbing,
                          const onus_bits *ends, onus_layers *layers)
{
    *layers = (onus_layers){.states = ONUS_NEW(pool, uint32_t, model->state_count),
                            .depths = onus_new_unset(pool, model->state_count)};
    if (layers->states == NULL || layers->depths == NULL)
        return false;
    for (uint32_t at = 0; at < model->initial_count; at++)
        visit(layers, model->initial_states[at], 0);
    for (uint32_t next = 0; next < layers->count; next++) {
        const uint32_t state = layers->states[next];
        if (next + 16 < layers->count) {
            __builtin_prefetch(&model->choice_offsets[layers->states[next + 16]]);
            __builtin_prefetch(
                &model->targets[onus_state_first_transition(model, layers->states[next + 8])]);
        }
        const bool absorbed = absorbing != NULL && onus_bits_has(absorbing, state);
        if (ends != NULL && onus_bits_has(ends, state))
            break;
        const uint32_t end = absorbed ? 0 : onus_state_first_transition(model, state + 1);
        for (uint32_t at = onus_state_first_transition(model, state); at < end; at++)
            visit(layers, model->targets[at], layers->depths[state] + 1);
        if (!onus_tick(pool->context, next))
            return false;
    }
    return true;
}

bool onus_find_layers(onus_pool *pool, const onus_model *model, const onus_bits *absorbing,
                      onus_layers *layers)
{
    return search_layers(pool, model, absorbing, NULL, layers);
}

static int compare_names(const void *model, uint32_t left, uint32_t right)
{
    const onus_variable *variables = ((const onus_model *)model)->variables;
    return strcmp(variables[left].name, variables[right].name);
}

bool onus_order_states(onus_pool *pool, const onus_model *model, const uint32_t *originals,
                       onus_state_order *order)
{
    *order = (onus_state_order){model, originals, ONUS_NEW(pool, uint32_t, model->variable_count)};
    for (uint32_t at = 0; order->variables != NULL && at < model->variable_count; at++)
        order->variables[at] = at;
    return order->variables != NULL &&
           onus_sort(pool->context, order->variables, model->variable_count, compare_names, model);
}

int onus_compare_states(const onus_state_order *order, uint32_t left, uint32_t right)
{
    for (uint32_t at = 0; at < order->model->variable_count; at++) {
        const onus_variable *variable = &order->model->variables[order->variables[at]];
        const int64_t first = onus_value(variable, left);
        const int64_t second = onus_value(variable, right);
        if (first != second && variable->value_name_count > 0)
            return strcmp(variable->value_names[first], variable->value_names[second]);
        if (first != second)
            return first < second ? -1 : 1;
    }
    left = order->originals == NULL ? left : order->originals[left];
    right = order->originals == NULL ? right : order->originals[right];
    return (left > right) - (left < right);
}

/* Which states can stand at which step of a path. */
typedef struct path_guide {
    onus_state_order order;
    /* Per state, one of the two: the one step, or ONUS_NONE; or the most steps that can follow. */
    const uint32_t *steps, *endurances;
    uint32_t length;
} path_guide;

/* The least state that can follow `state`, or start the path at step 0; or ONUS_NONE. */
static uint32_t least_at(const path_guide *guide, uint32_t step, uint32_t state)
{
    const onus_model *model = guide->order.model;
    const uint32_t *states = step == 0 ? model->initial_states : model->targets;
    const uint32_t end =
        step == 0 ? model->initial_count : onus_state_first_transition(model, state + 1);
    uint32_t least = ONUS_NONE;
    for (uint32_t at = step == 0 ? 0 : onus_state_first_transition(model, state); at < end; at++) {
        const bool fits = guide->steps != NULL
                              ? guide->steps[states[at]] == step
                              : guide->endurances[states[at]] >= guide->length - step;
        if (fits &&
            (least == ONUS_NONE || onus_compare_states(&guide->order, states[at], least) < 0))
            least = states[at];
    }
    return least;
}

static bool trace_least(onus_pool *pool, const path_guide *guide, onus_path *path)
{
    *path = (onus_path){.length = least_at(guide, 0, 0) == ONUS_NONE ? 0 : guide->length};
    path->states = ONUS_NEW(pool, uint32_t, path->length);
    for (uint32_t at = 0; path->states != NULL && at < path->length; at++) {
        path->states[at] = least_at(guide, at, at == 0 ? 0 : path->states[at - 1]);
        if (!onus_tick(pool->context, at))
            return false;
    }
    return path->states != NULL;
}

bool onus_find_path(onus_pool *pool, const onus_state_order *order, const onus_bits *absorbing,
                    const onus_bits *ends, onus_path *path)
{
    ONUS_SCRATCH(scratch, pool->context);
    onus_layers layers;
    path_guide guide = {.order = *order};
    if (!search_layers(&scratch, order->model, absorbing, ends, &layers))
        return false;
    for (uint32_t at = 0; at < layers.count && guide.length == 0; at++)
        if (onus_bits_has(ends, layers.states[at]))
            guide.length = layers.depths[layers.states[at]] + 1;
    /* Backwards through the layers, only the states on a shortest path keep their depth. */
    guide.steps = layers.depths;
    for (uint32_t at = layers.count; at-- > 0;) {
        const uint32_t state = layers.states[at];
        const uint32_t depth = layers.depths[state];
        const bool moves = absorbing == NULL || !onus_bits_has(absorbing, state);
        if (depth >= guide.length || !(onus_bits_has(ends, state) ||
                                       (moves && least_at(&guide, depth + 1, state) != ONUS_NONE)))
            layers.depths[state] = ONUS_NONE;
        if (!onus_tick(pool->context, at))
            return false;
    }
    return trace_least(pool, &guide, path);
}

/* The least path that is still undecided at the last step. A state's endurance is the most states
 * of such a path from it, as far as that is below the length. */
static bool find_lasting_path(onus_pool *pool, const onus_acceptance *acceptance,
                              const onus_state_order *order, onus_path *path)
{
    ONUS_SCRATCH(scratch, pool->context);
    const onus_model *model = acceptance->model;
    uint32_t *endurances = onus_new_unset(&scratch, model->state_count);
    path_guide guide = {
        .order = *order, .endurances = endurances, .length = acceptance->last_step + 1};
    if (endurances == NULL)
        return false;
    for (uint32_t state = 0; state < model->state_count; state++)
        if (onus_bits_has(acceptance->absorbing, state))
            endurances[state] = 0;
    for (uint32_t round = 1, changes = 1; round < guide.length && changes > 0; round++) {
        changes = 0;
        for (uint32_t state = 0; state < model->state_count; state++) {
            uint32_t at = onus_state_first_transition(model, state);
            const uint32_t end = onus_state_first_transition(model, state + 1);
            while (at < end && endurances[model->targets[at]] < round)
                at++;
            if (at == end && endurances[state] == ONUS_NONE) {
                endurances[state] = round;
                changes++;
            }
            if (!onus_tick(pool->context, (uint64_t)round * model->state_count + state))
                return false;
        }
    }
    return trace_least(pool, &guide, path);
}

bool onus_find_counterexample(onus_pool *pool, const onus_acceptance *acceptance,
                              onus_strings *notes, onus_path *path)
{
    ONUS_SCRATCH(scratch, pool->context);
    const onus_model *model = acceptance->model;
    onus_bits *ends = onus_bits_new(&scratch, model->state_count);
    for (uint32_t state = 0; ends != NULL && state < model->state_count; state++) {
        if (acceptance->priorities[state] % 2 == 1 &&
            (onus_bits_has(acceptance->absorbing, state) || onus_state_is_sink(model, state)))
            onus_bits_add(ends, state);
        if (!onus_tick(pool->context, state))
            return false;
    }
    onus_state_order order;
    if (ends == NULL || !onus_order_states(&scratch, model, acceptance->originals, &order) ||
        !onus_find_path(pool, &order, acceptance->absorbing, ends, path))
        return false;
    const bool bounded = acceptance->last_step != ONUS_NONE;
    if (bounded && path->length > acceptance->last_step + 1)
        path->length = 0;
    /* Under a horizon, a lasso of any probability is a short way to write a path that lasts. */
    onus_acceptance looping = *acceptance;
    looping.almost_surely = acceptance->almost_surely && !bounded;
    const uint32_t limit = path->length > 0 ? path->length - 1 : acceptance->last_step;
    onus_path lasso;
    bool shortest = true;
    if (!onus_find_lasso(pool, &looping, limit, &lasso, &shortest))
        return false;
    *path = lasso.length > 0 ? lasso : *path;
    if (path->length == 0 && bounded && acceptance->least_priority == 1 &&
        !find_lasting_path(pool, acceptance, &order, path))
        return false;
    return shortest || onus_note(pool, notes,
                                 "the search for the shortest lasso was cut short, so a shorter "
                                 "counterexample may exist");
}

uint32_t onus_find_transition(const onus_model *model, uint32_t choice, uint32_t target)
{
    const uint32_t end = onus_first_transition(model, choice + 1);
    for (uint32_t at = onus_first_transition(model, choice); at < end; at++)
        if (model->targets[at] == target)
            return at;
    return ONUS_NONE;
}

bool onus_has_step(const onus_model *model, uint32_t source, uint32_t target)
{
    const uint32_t end = model->choice_offsets[source + 1];
    for (uint32_t choice = model->choice_offsets[source]; choice < end; choice++)
        if (onus_find_transition(model, choice, target) != ONUS_NONE)
            return true;
    return source == target && end == model->choice_offsets[source];
}

static bool is_initial(const onus_model *model, uint32_t state)
{
    for (uint32_t at = 0; at < model->initial_count; at++)
        if (model->initial_states[at] == state)
            return true;
    return false;
}

bool onus_reject_step(onus_context *context, const onus_model *model, const onus_given_path *given,
                      size_t place, const char *fault)
{
    ONUS_SCRATCH(scratch, context);
    onus_text text = onus_text_open(&scratch);
    onus_write_state(&text, model, given->states[place]);
    const char *state = onus_text_finish(&text);
    char field[sizeof context->field];
    (void)snprintf(field, sizeof field, "%s.states[%zu]", given->field, place);
    return state != NULL && fault != NULL &&
           ONUS_REJECT(context, field, "step %zu of the counterexample, %s, %s", place, state,
                       fault);
}

/* Checks the path up to its first bad state, and finds the place of that. */
static bool check_steps(onus_context *context, const onus_model *model, const onus_bits *bad,
                        const onus_given_path *given, size_t *last)
{
    if (!is_initial(model, given->states[0]))
        return onus_reject_step(context, model, given, 0, "is not an initial state");
    for (*last = 0; !onus_bits_has(bad, given->states[*last]); ++*last) {
        if (*last + 1 == given->length)
            return onus_reject_step(context, model, given, *last,
                                    "is its last, and it has not reached a bad state");
        if (!onus_has_step(model, given->states[*last], given->states[*last + 1]))
            return onus_reject_step(context, model, given, *last + 1,
                                    "is not a successor of the state before it");
        if (!onus_tick(context, *last))
            return false;
    }
    return true;
}

bool onus_tidy_counterexample(onus_pool *pool, const onus_model *model, const onus_bits *bad,
                              const onus_given_path *given, onus_strings *notes, onus_path *path,
                              uint32_t **places)
{
    ONUS_SCRATCH(scratch, pool->context);
    size_t last = 0;
    if (!check_steps(pool->context, model, bad, given, &last))
        return false;
    uint32_t *last_visits = ONUS_NEW(&scratch, uint32_t, model->state_count);
    *path = (onus_path){.states = ONUS_NEW(pool, uint32_t, last + 1)};
    *places = ONUS_NEW(pool, uint32_t, last + 1);
    if (last_visits == NULL || path->states == NULL || *places == NULL)
        return false;
    for (uint32_t place = 0; place <= last; place++)
        last_visits[given->states[place]] = place;
    for (uint32_t place = 0; place <= last; place++) {
        place = last_visits[given->states[place]];
        (*places)[path->length] = place;
        path->states[path->length++] = given->states[place];
    }
    const size_t looping = last + 1 - path->length;
    return (last + 1 == given->length ||
            onus_note(pool, notes, "the counterexample was cut at step %zu, its first bad state",
                      last)) &&
           (looping == 0 ||
            onus_note(pool, notes, "the counterexample's loops were removed (%zu step%s)", looping,
                      onus_plural(looping)));
}
