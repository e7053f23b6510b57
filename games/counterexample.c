#include "games/counterexample.h"

#include "base/sort.h"

#include <stdio.h>

static void visit(onus_layers *layers, uint32_t state, uint32_t depth)
{
    if (layers->depths[state] != ONUS_NONE)
        return;
    layers->depths[state] = depth;
    layers->states[layers->count++] = state;
}

/* With `until_absorbed`, stops at the first state of `absorbing`, whose layer is then complete. */
static bool search_layers(onus_pool *pool, const onus_model *model, const onus_bits *absorbing,
                          bool until_absorbed, onus_layers *layers)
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
        if (absorbed && until_absorbed)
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
    return search_layers(pool, model, absorbing, false, layers);
}

typedef struct shortest {
    const onus_model *model;
    onus_layers layers;
    onus_bits *useful;   /* The states on a shortest path. */
    uint32_t *variables; /* In name order. */
} shortest;

static int compare_names(const void *model, uint32_t left, uint32_t right)
{
    const onus_variable *variables = ((const onus_model *)model)->variables;
    return strcmp(variables[left].name, variables[right].name);
}

static bool precedes(const shortest *search, uint32_t left, uint32_t right)
{
    for (uint32_t at = 0; at < search->model->variable_count; at++) {
        const onus_variable *variable = &search->model->variables[search->variables[at]];
        const int64_t first = onus_value(variable, left);
        const int64_t second = onus_value(variable, right);
        if (first != second && variable->value_name_count > 0)
            return strcmp(variable->value_names[first], variable->value_names[second]) < 0;
        if (first != second)
            return first < second;
    }
    return left < right;
}

/* The least useful state at that depth among `states`, or ONUS_NONE. */
static uint32_t least_useful(const shortest *search, const uint32_t *states, uint32_t count,
                             uint32_t depth)
{
    uint32_t least = ONUS_NONE;
    for (uint32_t at = 0; at < count; at++)
        if (onus_bits_has(search->useful, states[at]) &&
            search->layers.depths[states[at]] == depth &&
            (least == ONUS_NONE || precedes(search, states[at], least)))
            least = states[at];
    return least;
}

static uint32_t least_successor(const shortest *search, uint32_t state)
{
    const uint32_t first = onus_state_first_transition(search->model, state);
    return least_useful(search, search->model->targets + first,
                        onus_state_first_transition(search->model, state + 1) - first,
                        search->layers.depths[state] + 1);
}

bool onus_find_counterexample(onus_pool *pool, const onus_model *model, const onus_bits *bad,
                              onus_path *path)
{
    ONUS_SCRATCH(scratch, pool->context);
    shortest search = {.model = model,
                       .useful = onus_bits_new(&scratch, model->state_count),
                       .variables = ONUS_NEW(&scratch, uint32_t, model->variable_count)};
    if (search.useful == NULL || search.variables == NULL ||
        !search_layers(&scratch, model, bad, true, &search.layers))
        return false;
    for (uint32_t variable = 0; variable < model->variable_count; variable++)
        search.variables[variable] = variable;
    if (!onus_sort(pool->context, search.variables, model->variable_count, compare_names, model))
        return false;
    *path = (onus_path){0};
    for (uint32_t at = 0; at < search.layers.count && path->length == 0; at++)
        if (onus_bits_has(bad, search.layers.states[at]))
            path->length = search.layers.depths[search.layers.states[at]] + 1;
    for (uint32_t at = search.layers.count; at-- > 0;) {
        const uint32_t state = search.layers.states[at];
        if (search.layers.depths[state] < path->length &&
            (onus_bits_has(bad, state) || least_successor(&search, state) != ONUS_NONE))
            onus_bits_add(search.useful, state);
        if (!onus_tick(pool->context, at))
            return false;
    }
    path->states = ONUS_NEW(pool, uint32_t, path->length);
    for (uint32_t at = 0; path->states != NULL && at < path->length; at++) {
        path->states[at] =
            at == 0 ? least_useful(&search, model->initial_states, model->initial_count, 0)
                    : least_successor(&search, path->states[at - 1]);
        if (!onus_tick(pool->context, at))
            return false;
    }
    return path->states != NULL;
}

bool onus_choice_leads_to(const onus_model *model, uint32_t choice, uint32_t target)
{
    const uint32_t end = onus_first_transition(model, choice + 1);
    for (uint32_t at = onus_first_transition(model, choice); at < end; at++)
        if (model->targets[at] == target)
            return true;
    return false;
}

static bool has_step(const onus_model *model, uint32_t source, uint32_t target)
{
    const uint32_t end = model->choice_offsets[source + 1];
    for (uint32_t choice = model->choice_offsets[source]; choice < end; choice++)
        if (onus_choice_leads_to(model, choice, target))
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
    return state != NULL && ONUS_REJECT(context, field, "step %zu of the counterexample, %s, %s",
                                        place, state, fault);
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
        if (!has_step(model, given->states[*last], given->states[*last + 1]))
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
