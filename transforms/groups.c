/* The schemes whose actors are sets of states. */
#include "transforms/transformation.h"

/* Appends the name of the group that a state belongs to. */
typedef void group_namer(onus_text *text, const onus_transformation *work, const void *data,
                         uint32_t state);

/* Starts `state_actors` with the helpers and the adversary, and ONUS_NONE for the rest. */
static bool start_actors(const onus_transformation *work)
{
    const onus_question *question = work->question;
    uint32_t *actors = onus_new_unset(work->pool, work->model->state_count);
    for (uint32_t state = 0; actors != NULL && state < work->model->state_count; state++) {
        if (question->helpers != NULL && onus_bits_has(question->helpers, state))
            actors[state] = ONUS_HELPERS;
        if (question->adversary != NULL && onus_bits_has(question->adversary, state))
            actors[state] = ONUS_ADVERSARY;
    }
    work->game->state_actors = actors;
    return actors != NULL;
}

/* Makes an actor of each class that a play can enter. Other states go to the adversary. */
static bool assign_classes(const onus_transformation *work, const onus_bits *absorbing,
                           const uint32_t *classes, uint32_t class_count, group_namer *write_name,
                           const void *data)
{
    ONUS_SCRATCH(scratch, work->pool->context);
    onus_text name = onus_text_open(&scratch);
    uint32_t *class_actors = onus_new_unset(&scratch, class_count);
    onus_layers layers;
    if (class_actors == NULL || !start_actors(work) ||
        !onus_find_layers(&scratch, work->model, absorbing, &layers))
        return false;
    uint32_t *actors = work->game->state_actors;
    for (uint32_t state = 0; state < work->model->state_count; state++) {
        uint32_t *actor = &class_actors[classes[state]];
        if (!onus_tick(scratch.context, state))
            return false;
        if (layers.depths[state] == ONUS_NONE)
            actors[state] = ONUS_ADVERSARY;
        if (actors[state] != ONUS_NONE)
            continue;
        if (*actor == ONUS_NONE) {
            write_name(&name, work, data, state);
            *actor = onus_add_actor(work->pool, work->actors, &name);
        }
        if (*actor == ONUS_NONE)
            return false;
        actors[state] = *actor;
    }
    return true;
}

static void name_by_variables(onus_text *text, const onus_transformation *work, const void *data,
                              uint32_t state)
{
    const onus_variable *variables = data;
    for (uint32_t at = 0; at < work->question->name_count; at++) {
        onus_text_add(text, at == 0 ? "" : ",");
        onus_write_value(text, &variables[at], state);
    }
}

bool onus_assign_variables(const onus_transformation *work, const onus_bits *absorbing)
{
    ONUS_SCRATCH(scratch, work->pool->context);
    const onus_model *model = work->model;
    const uint32_t count = work->question->name_count;
    onus_variable *variables = ONUS_NEW(&scratch, onus_variable, count);
    int64_t *values = ONUS_NEW(&scratch, int64_t, count);
    uint32_t *classes = ONUS_NEW(&scratch, uint32_t, model->state_count);
    if (variables == NULL || values == NULL || classes == NULL)
        return false;
    for (uint32_t at = 0; at < count; at++)
        variables[at] = model->variables[onus_find_variable(model, work->question->names[at])];
    onus_table combinations = {0};
    for (uint32_t state = 0; state < model->state_count; state++) {
        for (uint32_t at = 0; at < count; at++)
            values[at] = onus_value(&variables[at], state);
        classes[state] = onus_table_add(&scratch, &combinations, values, count * sizeof *values);
        if (classes[state] == ONUS_NONE || !onus_tick(scratch.context, state))
            return false;
    }
    return assign_classes(work, absorbing, classes, combinations.count, name_by_variables,
                          variables);
}

/* A combination of labels: that of `parent` and one more. Class 0 has none. */
typedef struct label_class {
    uint32_t parent, label;
    uint32_t child; /* The class last made from this one. */
} label_class;

typedef struct label_classes {
    ONUS_LIST(label_class) all;
    uint32_t *of_state;
} label_classes;

static void name_by_labels(onus_text *text, const onus_transformation *work, const void *data,
                           uint32_t state)
{
    const label_classes *classes = data;
    if (classes->of_state[state] == 0)
        onus_text_add(text, "(unlabelled)");
    for (uint32_t at = classes->of_state[state]; at != 0; at = classes->all.items[at].parent) {
        onus_text_add(text, at == classes->of_state[state] ? "" : "+");
        onus_text_add(text, work->question->names[classes->all.items[at].label]);
    }
}

/* Moves the label's states to classes that have it. */
static bool split_classes(onus_pool *pool, label_classes *classes, const onus_label *label,
                          uint32_t number)
{
    const uint32_t first_new = (uint32_t)classes->all.count;
    for (size_t at = 0; at < label->state_count; at++) {
        const uint32_t old = classes->of_state[label->states[at]];
        if (old >= first_new)
            continue;
        if (classes->all.items[old].child < first_new) {
            classes->all.items[old].child = (uint32_t)classes->all.count;
            if (!ONUS_PUSH(pool, &classes->all, (label_class){old, number, 0}))
                return false;
        }
        classes->of_state[label->states[at]] = classes->all.items[old].child;
        if (!onus_tick(pool->context, at))
            return false;
    }
    return true;
}

bool onus_assign_labels(const onus_transformation *work, const onus_bits *absorbing)
{
    ONUS_SCRATCH(scratch, work->pool->context);
    const onus_model *model = work->model;
    label_classes classes = {.of_state = ONUS_NEW(&scratch, uint32_t, model->state_count)};
    if (classes.of_state == NULL || !ONUS_PUSH(&scratch, &classes.all, (label_class){0}))
        return false;
    /* Last label first, so that following parents spells a name in the order given. */
    for (uint32_t at = work->question->name_count; at-- > 0;) {
        const uint32_t label = onus_find_label(model, work->question->names[at]);
        if (!split_classes(&scratch, &classes, &model->labels[label], at))
            return false;
    }
    return assign_classes(work, absorbing, classes.of_state, (uint32_t)classes.all.count,
                          name_by_labels, &classes);
}

/* Gives a state to an owner, unless the helpers or the adversary have it. */
static void offer(const onus_transformation *work, uint32_t state, uint32_t owner)
{
    if (work->game->state_actors[state] == ONUS_NONE)
        work->game->state_actors[state] = owner;
}

bool onus_assign_states(const onus_transformation *work, const onus_bits *absorbing)
{
    (void)absorbing;
    if (!start_actors(work))
        return false;
    work->actors->count = work->model->state_count;
    for (uint32_t state = 0; state < work->model->state_count; state++)
        offer(work, state, state);
    return true;
}

bool onus_assign_signature(const onus_transformation *work, const onus_bits *absorbing)
{
    (void)absorbing;
    const onus_question *question = work->question;
    if (!onus_add_actors(work->pool, work->actors, question->names, question->name_count) ||
        !start_actors(work))
        return false;
    for (uint32_t state = 0; state < work->model->state_count; state++) {
        const int32_t given = question->signature[state];
        offer(work, state,
              given == ONUS_SIGNATURE_HELPERS     ? ONUS_HELPERS
              : given == ONUS_SIGNATURE_ADVERSARY ? ONUS_ADVERSARY
                                                  : (uint32_t)given);
    }
    return true;
}

bool onus_assign_players(const onus_transformation *work, const onus_bits *absorbing)
{
    (void)absorbing;
    const onus_model *model = work->model;
    if (!onus_add_actors(work->pool, work->actors, model->players, model->player_count) ||
        !start_actors(work))
        return false;
    for (uint32_t state = 0; state < model->state_count; state++)
        offer(work, state, model->state_players[state]);
    return true;
}

bool onus_assign_sides(const onus_transformation *work, const onus_bits *absorbing)
{
    (void)absorbing;
    const onus_sides *sides = &work->question->sides;
    uint32_t *owners = ONUS_NEW(work->pool, uint32_t, work->model->state_count);
    for (uint32_t state = 0; owners != NULL && state < work->model->state_count; state++) {
        const bool on_side = sides->players == NULL ||
                             onus_bits_has(sides->players, work->model->state_players[state]);
        owners[state] = on_side == sides->safe_moves ? ONUS_HELPERS : ONUS_ADVERSARY;
    }
    work->game->state_actors = owners;
    return owners != NULL;
}

/* A state goes to its first label, and each later one gets a claim on it. */
static bool add_label(const onus_transformation *work, uint32_t actor, const onus_label *label)
{
    onus_claims *claims = work->claims;
    for (size_t at = 0; at < label->state_count; at++) {
        const uint32_t state = label->states[at];
        offer(work, state, actor);
        const uint32_t latest = claims->first[state];
        const uint32_t holder =
            latest == ONUS_NONE ? work->game->state_actors[state] : claims->actors.items[latest];
        if (!onus_tick(work->pool->context, at))
            return false;
        if (holder == actor || !onus_is_actor(holder))
            continue;
        claims->first[state] = (uint32_t)claims->actors.count;
        if (!ONUS_PUSH(work->scratch, &claims->actors, actor) ||
            !ONUS_PUSH(work->scratch, &claims->next, latest))
            return false;
    }
    return true;
}

bool onus_assign_any_label(const onus_transformation *work, const onus_bits *absorbing)
{
    (void)absorbing;
    const onus_model *model = work->model;
    const onus_question *question = work->question;
    work->claims->first = onus_new_unset(work->scratch, model->state_count);
    if (work->claims->first == NULL || !start_actors(work) ||
        !onus_add_actors(work->pool, work->actors, question->names, question->name_count))
        return false;
    for (uint32_t at = 0; at < question->name_count; at++)
        if (!add_label(work, at, &model->labels[onus_find_label(model, question->names[at])]))
            return false;
    for (uint32_t state = 0; state < model->state_count; state++)
        offer(work, state, ONUS_ADVERSARY);
    return true;
}
