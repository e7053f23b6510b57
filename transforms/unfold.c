/* The scheduler transform, action separation and chance, as one rule per role of node. Nodes get
 * their edges in the order of their numbers, and a rule adds the nodes that it leads to. */
#include "transforms/transformation.h"

typedef struct unfolding {
    onus_pool *pool;
    const onus_model *model;
    onus_game *game;
    uint32_t outcome_owner; /* ONUS_NONE if whoever makes a choice picks its outcome. */
    /* Per choice: */
    uint32_t *outcomes;      /* Its outcome node, once it has one. */
    uint32_t *next_in_group; /* The state's next choice of that owner or action, or ONUS_NONE. */
    onus_bits *followers;    /* Set unless it is the state's first of its owner or action. */
    /* Per node: */
    onus_indices offsets, owners, added_states, added_choices;
    ONUS_LIST(uint8_t) roles;
    /* Per edge: */
    onus_indices successors;
    ONUS_LIST(double) probabilities;
} unfolding;

static inline bool add_edge(unfolding *unfolding, uint32_t successor)
{
    return ONUS_PUSH(unfolding->pool, &unfolding->successors, successor);
}

/* Adds a node and an edge to it. */
static bool add_node(unfolding *unfolding, onus_role role, uint32_t owner, uint32_t state,
                     uint32_t choice)
{
    onus_pool *pool = unfolding->pool;
    return add_edge(unfolding, (uint32_t)unfolding->roles.count) &&
           ONUS_PUSH(pool, &unfolding->roles, role) && ONUS_PUSH(pool, &unfolding->owners, owner) &&
           ONUS_PUSH(pool, &unfolding->added_states, state) &&
           ONUS_PUSH(pool, &unfolding->added_choices, choice);
}

/* Edges to the targets of the choices from `first` up to `end`. */
static inline bool add_targets(unfolding *unfolding, uint32_t first, uint32_t end)
{
    const uint32_t from = onus_first_transition(unfolding->model, first);
    const uint32_t count = onus_first_transition(unfolding->model, end) - from;
    if (!ONUS_RESERVE(unfolding->pool, &unfolding->successors, count))
        return false;
    for (uint32_t at = 0; at < count; at++)
        unfolding->successors.items[unfolding->successors.count + at] =
            unfolding->model->targets[from + at];
    unfolding->successors.count += count;
    return true;
}

static bool add_choice(unfolding *unfolding, uint32_t state, uint32_t choice)
{
    if (!onus_has_outcome_node(unfolding->game, choice))
        return add_targets(unfolding, choice, choice + 1);
    if (unfolding->outcomes[choice] != ONUS_NONE)
        return add_edge(unfolding, unfolding->outcomes[choice]);
    unfolding->outcomes[choice] = (uint32_t)unfolding->roles.count;
    return add_node(unfolding, ONUS_ROLE_OUTCOME, unfolding->outcome_owner, state, choice);
}

static bool add_all_choices(unfolding *unfolding, uint32_t state)
{
    const uint32_t first = unfolding->model->choice_offsets[state];
    const uint32_t end = unfolding->model->choice_offsets[state + 1];
    if (!unfolding->game->separate_outcomes)
        return add_targets(unfolding, first, end);
    for (uint32_t choice = first; choice < end; choice++)
        if (!add_choice(unfolding, state, choice))
            return false;
    return true;
}

static bool add_group(unfolding *unfolding, uint32_t state, uint32_t first)
{
    for (uint32_t choice = first; choice != ONUS_NONE; choice = unfolding->next_in_group[choice])
        if (!add_choice(unfolding, state, choice))
            return false;
    return true;
}

static bool unfold_scheduler(unfolding *unfolding, uint32_t state)
{
    const uint32_t end = unfolding->model->choice_offsets[state + 1];
    for (uint32_t choice = unfolding->model->choice_offsets[state]; choice < end; choice++) {
        const uint32_t owner = unfolding->game->choice_actors[choice];
        if (onus_bits_has(unfolding->followers, choice))
            continue;
        if (owner == ONUS_NONE ? !add_choice(unfolding, state, choice)
                               : !add_node(unfolding, ONUS_ROLE_OWNER, owner, state, choice))
            return false;
    }
    return true;
}

/* Adds take(s, a) and right after it the next node of the chain. */
static bool unfold_ask(unfolding *unfolding, uint32_t state, uint32_t choice)
{
    const uint32_t end = unfolding->model->choice_offsets[state + 1];
    uint32_t next = choice + 1;
    while (next < end && onus_bits_has(unfolding->followers, next))
        next++;
    if (!add_node(unfolding, ONUS_ROLE_TAKE, ONUS_HELPERS, state, choice))
        return false;
    return next == end ? add_node(unfolding, ONUS_ROLE_FORCED, ONUS_ADVERSARY, state, ONUS_NONE)
                       : add_node(unfolding, ONUS_ROLE_ASK, unfolding->game->choice_actors[next],
                                  state, next);
}

static bool unfold_outcome(unfolding *unfolding, uint32_t state, uint32_t choice)
{
    const onus_model *model = unfolding->model;
    const uint32_t first = choice == ONUS_NONE ? model->choice_offsets[state] : choice;
    const uint32_t end = choice == ONUS_NONE ? model->choice_offsets[state + 1] : choice + 1;
    const size_t first_edge = unfolding->successors.count;
    if (!add_targets(unfolding, first, end))
        return false;
    if (unfolding->outcome_owner != ONUS_CHANCE)
        return true;
    if (!ONUS_RESERVE(unfolding->pool, &unfolding->probabilities, unfolding->successors.count))
        return false;
    const uint32_t from = onus_first_transition(model, first);
    const uint32_t count = onus_first_transition(model, end) - from;
    long double sum = 0; /* Rates can be large enough to overflow a double. */
    for (uint32_t at = 0; at < count; at++)
        sum += onus_weight(model, from + at);
    for (uint32_t at = 0; at < count; at++)
        unfolding->probabilities.items[first_edge + at] =
            (double)(onus_weight(model, from + at) / sum);
    return true;
}

static bool unfold_added(unfolding *unfolding, uint32_t node)
{
    const onus_model *model = unfolding->model;
    const uint32_t state = unfolding->added_states.items[node - model->state_count];
    const uint32_t choice = unfolding->added_choices.items[node - model->state_count];
    switch (unfolding->roles.items[node]) {
    case ONUS_ROLE_OWNER:
        return add_group(unfolding, state, choice);
    case ONUS_ROLE_ASK:
        return unfold_ask(unfolding, state, choice);
    case ONUS_ROLE_TAKE:
        return add_group(unfolding, state, choice) && add_edge(unfolding, node + 1);
    case ONUS_ROLE_FORCED:
        return add_all_choices(unfolding, state);
    case ONUS_ROLE_OUTCOME:
        return unfold_outcome(unfolding, state, choice);
    default:
        for (uint32_t at = 0; at < model->initial_count; at++)
            if (!add_edge(unfolding, model->initial_states[at]))
                return false;
        return true;
    }
}

static bool unfold_state(unfolding *unfolding, uint32_t state, onus_role entry, bool absorbing)
{
    const onus_model *model = unfolding->model;
    onus_game *game = unfolding->game;
    uint32_t owner = game->state_actors == NULL ? ONUS_HELPERS : game->state_actors[state];
    if (absorbing || onus_state_is_sink(model, state)) {
        unfolding->roles.items[state] = ONUS_ROLE_STATE;
        unfolding->owners.items[state] = entry == ONUS_ROLE_STATE ? owner : ONUS_HELPERS;
        return add_edge(unfolding, state);
    }
    if (model->kind != ONUS_MDP && game->separate_outcomes) {
        entry = ONUS_ROLE_OUTCOME;
        owner = unfolding->outcome_owner;
        if (game->state_actors != NULL)
            game->state_actors[state] = owner;
    }
    const uint32_t first = model->choice_offsets[state];
    unfolding->roles.items[state] = entry;
    unfolding->owners.items[state] = entry == ONUS_ROLE_ASK ? game->choice_actors[first] : owner;
    return entry == ONUS_ROLE_SCHEDULER ? unfold_scheduler(unfolding, state)
           : entry == ONUS_ROLE_ASK     ? unfold_ask(unfolding, state, first)
           : entry == ONUS_ROLE_OUTCOME ? unfold_outcome(unfolding, state, ONUS_NONE)
                                        : add_all_choices(unfolding, state);
}

/* Links the choices that a state has for each actor. */
static bool link_groups(unfolding *unfolding, onus_pool *scratch, uint32_t actor_count)
{
    const onus_model *model = unfolding->model;
    uint32_t *latest = onus_new_unset(scratch, actor_count);
    unfolding->next_in_group = onus_new_unset(scratch, model->choice_count);
    unfolding->followers = onus_bits_new(scratch, model->choice_count);
    if (latest == NULL || unfolding->next_in_group == NULL || unfolding->followers == NULL)
        return false;
    for (uint32_t state = 0; state < model->state_count; state++) {
        const uint32_t first = model->choice_offsets[state];
        for (uint32_t choice = first; choice < model->choice_offsets[state + 1]; choice++) {
            const uint32_t actor = unfolding->game->choice_actors[choice];
            if (actor == ONUS_NONE)
                continue;
            if (latest[actor] != ONUS_NONE && latest[actor] >= first) {
                unfolding->next_in_group[latest[actor]] = choice;
                onus_bits_add(unfolding->followers, choice);
            }
            latest[actor] = choice;
        }
        if (!onus_tick(scratch->context, state))
            return false;
    }
    return true;
}

static bool start(unfolding *unfolding, onus_pool *scratch, const onus_transformation *work)
{
    const onus_model *model = work->model;
    const onus_chance chance = work->question->chance;
    onus_pool *pool = work->pool;
    unfolding->outcome_owner = chance == ONUS_CHANCE_PROBABILITY ? ONUS_CHANCE
                               : chance == ONUS_CHANCE_ADVERSARY ? ONUS_ADVERSARY
                                                                 : ONUS_NONE;
    work->game->separate_outcomes = unfolding->outcome_owner != ONUS_NONE;
    unfolding->outcomes =
        onus_new_unset(scratch, work->game->separate_outcomes ? model->choice_count : 0);
    if (unfolding->outcomes == NULL ||
        (work->game->choice_actors != NULL &&
         !link_groups(unfolding, scratch, work->actors->count)) ||
        !ONUS_RESERVE(pool, &unfolding->roles, model->state_count) ||
        !ONUS_RESERVE(pool, &unfolding->owners, model->state_count) ||
        !ONUS_RESERVE(pool, &unfolding->offsets, model->state_count + 1) ||
        !ONUS_RESERVE(pool, &unfolding->successors, model->transition_count))
        return false;
    unfolding->roles.count = unfolding->owners.count = model->state_count;
    if (model->initial_count > 1 &&
        !add_node(unfolding, ONUS_ROLE_START, ONUS_ADVERSARY, ONUS_NONE, ONUS_NONE))
        return false;
    unfolding->successors.count = 0; /* No edge leads to the start. */
    return true;
}

static bool finish(unfolding *unfolding, const onus_transformation *work)
{
    const onus_model *model = work->model;
    onus_game *game = work->game;
    const size_t edge_count = unfolding->successors.count;
    uint8_t *flags = ONUS_NEW(work->pool, uint8_t, unfolding->roles.count);
    uint8_t *priorities = ONUS_NEW(work->pool, uint8_t, unfolding->roles.count);
    if (flags == NULL || priorities == NULL ||
        !ONUS_PUSH(work->pool, &unfolding->offsets, (uint32_t)edge_count) ||
        (unfolding->outcome_owner == ONUS_CHANCE &&
         !ONUS_RESERVE(work->pool, &unfolding->probabilities, edge_count)))
        return false;
    for (uint32_t state = 0; state < model->state_count; state++)
        flags[state] = onus_bits_has(work->question->targets, state) ? ONUS_TARGET : 0;
    static const uint8_t ranks[][2] = {
        [ONUS_AVOID] = {0, 1}, [ONUS_REACH] = {1, 0}, [ONUS_RECUR] = {1, 2}};
    for (uint32_t node = 0; node < unfolding->roles.count; node++)
        priorities[node] = ranks[work->question->objective][flags[node]];
    game->arena = (onus_arena){
        .payoff.measure = unfolding->outcome_owner == ONUS_CHANCE ? ONUS_PROBABILITY : ONUS_SURE,
        .priorities = priorities,
        .objective = work->question->objective,
        .node_count = (uint32_t)unfolding->roles.count,
        .actor_count = work->actors->count,
        .initial = model->initial_count > 1 ? model->state_count : model->initial_states[0],
        .offsets = unfolding->offsets.items,
        .successors = unfolding->successors.items,
        .owners = unfolding->owners.items,
        .flags = flags,
        .probabilities = unfolding->probabilities.items,
    };
    game->roles = unfolding->roles.items;
    game->added_states = unfolding->added_states.items;
    game->added_choices = unfolding->added_choices.items;
    return true;
}

bool onus_unfold(const onus_transformation *work, onus_role entry)
{
    ONUS_SCRATCH(scratch, work->pool->context);
    unfolding unfolding = {.pool = work->pool, .model = work->model, .game = work->game};
    const bool absorbing = work->question->objective != ONUS_RECUR;
    if (!start(&unfolding, &scratch, work))
        return false;
    for (uint32_t node = 0; node < unfolding.roles.count; node++) {
        if (!onus_tick(scratch.context, node) ||
            !ONUS_PUSH(work->pool, &unfolding.offsets, (uint32_t)unfolding.successors.count))
            return false;
        if (node >= work->model->state_count
                ? !unfold_added(&unfolding, node)
                : !unfold_state(&unfolding, node, entry,
                                absorbing && onus_bits_has(work->question->targets, node)))
            return false;
        if (unfolding.successors.count > ONUS_MAX_EDGES)
            return ONUS_FAIL(scratch.context, ONUS_TOO_LARGE,
                             "the game has more than %d edges, which is the limit", ONUS_MAX_EDGES);
    }
    return finish(&unfolding, work);
}
