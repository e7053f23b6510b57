/* Builds the arena, node by node. */
#include "transforms/unfolding.h"

#include <assert.h>

static bool unfold_node(onus_unfolding *unfolding, uint32_t node)
{
    const uint32_t state_count = unfolding->model->state_count;
    const bool entry = node < state_count;
    const uint32_t state = entry ? node : unfolding->added_states.items[node - state_count];
    uint32_t choice = entry ? ONUS_NONE : unfolding->added_choices.items[node - state_count];
    if (!ONUS_PUSH(unfolding->pool, &unfolding->offsets, (uint32_t)unfolding->successors.count) ||
        !ONUS_PUSH(unfolding->pool, &unfolding->flags, 0))
        return false;
    if (!entry && unfolding->roles.items[node] == ONUS_ROLE_FALLBACK)
        return onus_unfold_fallback(unfolding, node);
    unfolding->with_meanings =
        unfolding->all_with_meanings ||
        (unfolding->path_states != NULL &&
         (state == ONUS_NONE ||
          onus_bits_has(unfolding->path_states, onus_original_state(unfolding->game, state))));
    if (entry ? !onus_unfold_state(unfolding, state, &choice)
              : !onus_apply_rule(unfolding, node, state, choice))
        return false;
    if (unfolding->roles.items[node] == ONUS_ROLE_CLAIM)
        unfolding->flags.items[node] |= ONUS_ON_PATH;
    return !(unfolding->with_meanings || unfolding->optimistic) ||
           onus_settle_node(unfolding, node, state, choice);
}

/* Links the choices that a state has for each actor. */
static bool link_groups(onus_unfolding *unfolding, uint32_t actor_count)
{
    const onus_model *model = unfolding->model;
    uint32_t *latest = onus_new_unset(unfolding->scratch, actor_count);
    unfolding->next_in_group = onus_new_unset(unfolding->scratch, model->choice_count);
    unfolding->followers = onus_bits_new(unfolding->scratch, model->choice_count);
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
        if (!onus_tick(unfolding->pool->context, state))
            return false;
    }
    return true;
}

static bool read_rewards(onus_unfolding *unfolding, const onus_transformation *work)
{
    const onus_specification *specification = &work->question->specification;
    const onus_rewards *rewards = specification->rewards;
    assert(unfolding->model == work->model);
    if (specification->formula != ONUS_PATH_INSTANT || rewards == NULL)
        return onus_rewards_per_step(work, rewards, "property.rewards", &unfolding->per_step);
    const onus_rewards of_states = {.name = rewards->name, .state_rewards = rewards->state_rewards};
    return onus_rewards_per_step(work, &of_states, "property.rewards", &unfolding->per_step);
}

static bool start(onus_unfolding *unfolding, const onus_transformation *work)
{
    const onus_model *model = unfolding->model;
    onus_pool *pool = work->pool;
    const bool has_path = work->game->counterexample.length > 0;
    work->game->separate_outcomes = unfolding->outcome_owner != ONUS_NONE;
    work->game->separate_choices =
        work->game->separate_outcomes && model->kind != ONUS_MDP && !unfolding->lucky;
    unfolding->optimistic = has_path && work->question->direction == ONUS_OPTIMISTIC;
    unfolding->all_with_meanings =
        !unfolding->compact || unfolding->with_rewards || unfolding->outcome_owner == ONUS_CHANCE;
    if (work->game->separate_outcomes &&
        (unfolding->entry == ONUS_ROLE_ASK || work->claims->first != NULL)) {
        unfolding->outcomes = onus_new_unset(unfolding->scratch, model->choice_count);
        if (unfolding->outcomes == NULL)
            return false;
    }
    if ((has_path && !onus_mark_path(unfolding)) ||
        (unfolding->with_rewards && !read_rewards(unfolding, work)) ||
        (work->game->choice_actors != NULL && !link_groups(unfolding, work->actors->count)))
        return false;
    if (!ONUS_RESERVE(pool, &unfolding->roles, model->state_count) ||
        !ONUS_RESERVE(pool, &unfolding->owners, model->state_count) ||
        !ONUS_RESERVE(pool, &unfolding->flags, model->state_count) ||
        !ONUS_RESERVE(pool, &unfolding->offsets, model->state_count + 1) ||
        !ONUS_RESERVE(pool, &unfolding->successors, model->transition_count))
        return false;
    unfolding->roles.count = unfolding->owners.count = model->state_count;
    memset(unfolding->roles.items, ONUS_ROLE_STATE, model->state_count);
    const uint32_t starter = work->question->sides.safe_starts ? ONUS_HELPERS : ONUS_ADVERSARY;
    if (model->initial_count > 1 &&
        !onus_append_node(unfolding, ONUS_ROLE_START, starter, ONUS_NONE, ONUS_NONE))
        return false;
    unfolding->successors.count = unfolding->meanings.count = 0; /* No edge leads to the start. */
    return true;
}

static bool mark_steps(onus_pool *pool, onus_game *game)
{
    onus_arena *arena = &game->arena;
    arena->steps = onus_bits_new(pool, onus_edge_count(arena));
    for (uint32_t node = 0; arena->steps != NULL && node < arena->node_count; node++) {
        for (uint32_t edge = arena->offsets[node];
             game->roles[node] != ONUS_ROLE_START && edge < arena->offsets[node + 1]; edge++) {
            const uint32_t next = arena->successors[edge];
            if (onus_is_entry(game, next) || game->roles[next] == ONUS_ROLE_END)
                onus_bits_add(arena->steps, edge);
        }
        if (!onus_tick(pool->context, node))
            return false;
    }
    return arena->steps != NULL;
}

static bool finish(onus_unfolding *unfolding, const onus_transformation *work)
{
    const onus_model *model = unfolding->model;
    const size_t node_count = unfolding->roles.count;
    onus_game *game = work->game;
    uint8_t *priorities = ONUS_NEW(work->pool, uint8_t, node_count);
    if (priorities == NULL ||
        !ONUS_PUSH(work->pool, &unfolding->offsets, (uint32_t)unfolding->successors.count))
        return false;
    memcpy(priorities, unfolding->acceptance->priorities, model->state_count);
    memset(priorities + model->state_count, unfolding->acceptance->least_priority,
           node_count - model->state_count);
    onus_payoff payoff = game->arena.payoff;
    const bool sure = !unfolding->has_chance_nodes &&
                      (payoff.measure == ONUS_ALMOST_SURE || payoff.measure == ONUS_POSITIVE);
    payoff.measure = sure ? ONUS_SURE : payoff.measure;
    game->arena = (onus_arena){
        .node_count = (uint32_t)node_count,
        .actor_count = work->actors->count,
        .initial = model->initial_count > 1 ? model->state_count : model->initial_states[0],
        .offsets = unfolding->offsets.items,
        .successors = unfolding->successors.items,
        .owners = unfolding->owners.items,
        .flags = unfolding->flags.items,
        .probabilities = sure ? NULL : unfolding->probabilities.items,
        .payoff = payoff,
        .priorities = priorities,
        .rewards = unfolding->rewards.items,
    };
    game->roles = unfolding->roles.items;
    game->added_states = unfolding->added_states.items;
    game->added_choices = unfolding->added_choices.items;
    game->edge_choices = unfolding->edge_choices.items;
    return !(payoff.has_horizon || unfolding->with_rewards) || mark_steps(work->pool, game);
}

bool onus_unfold(const onus_transformation *work, const onus_acceptance *acceptance,
                 onus_role entry)
{
    const onus_chance chance = work->question->chance;
    const onus_measure measure = work->game->arena.payoff.measure;
    onus_unfolding unfolding = {
        .pool = work->pool,
        .scratch = work->scratch,
        .model = work->game->model,
        .game = work->game,
        .acceptance = acceptance,
        .claims = work->claims,
        .entry = entry,
        .outcome_owner = chance >= ONUS_CHANCE_PROBABILITY ? ONUS_CHANCE
                         : chance == ONUS_CHANCE_ADVERSARY ? ONUS_ADVERSARY
                                                           : ONUS_NONE,
        .compact = work->question->compact,
        .lucky = chance == ONUS_CHANCE_LUCK,
        .with_rewards = measure == ONUS_TOTAL_REWARD || measure == ONUS_CUMULATIVE_REWARD,
    };
    if (!start(&unfolding, work))
        return false;
    for (uint32_t node = 0; node < unfolding.roles.count; node++) {
        if (!onus_tick(work->pool->context, node) || !unfold_node(&unfolding, node))
            return false;
        if (unfolding.successors.count > ONUS_MAX_EDGES)
            return ONUS_FAIL(work->pool->context, ONUS_TOO_LARGE,
                             "the game has more than %d edges, which is the limit", ONUS_MAX_EDGES);
    }
    return finish(&unfolding, work);
}
