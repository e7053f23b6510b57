/* The scheduler transform, action separation and chance, as one rule per role of node. */
#include "transforms/unfolding.h"

/* Edges to the targets of the choices from `first` up to `end`. */
static inline bool add_targets(onus_unfolding *unfolding, uint32_t first, uint32_t end)
{
    const onus_model *model = unfolding->model;
    const uint32_t from = onus_first_transition(model, first);
    const uint32_t count = onus_first_transition(model, end) - from;
    if (!ONUS_RESERVE(unfolding->pool, &unfolding->successors, count))
        return false;
    for (uint32_t at = 0; at < count; at++)
        unfolding->successors.items[unfolding->successors.count + at] = model->targets[from + at];
    unfolding->successors.count += count;
    for (uint32_t at = from; unfolding->with_meanings && at < from + count; at++) {
        first += at == onus_first_transition(model, first + 1);
        if (!ONUS_PUSH(unfolding->scratch, &unfolding->meanings, (onus_edge_meaning){first, at}))
            return false;
    }
    return true;
}

/* The owner of a choice's outcome node. */
static uint32_t outcome_owner(const onus_unfolding *unfolding, uint32_t state, uint32_t choice)
{
    const onus_game *game = unfolding->game;
    if (!unfolding->lucky)
        return unfolding->outcome_owner;
    const uint32_t actor =
        game->choice_actors != NULL ? game->choice_actors[choice] : game->state_actors[state];
    return onus_is_actor(actor) ? actor : ONUS_CHANCE;
}

static onus_role outcome_role(uint32_t owner)
{
    return onus_is_actor(owner) ? ONUS_ROLE_LUCK : ONUS_ROLE_OUTCOME;
}

static bool add_choice(onus_unfolding *unfolding, uint32_t state, uint32_t choice)
{
    if (!onus_has_outcome_node(unfolding->game, choice))
        return add_targets(unfolding, choice, choice + 1);
    if (unfolding->outcomes != NULL && unfolding->outcomes[choice] != ONUS_NONE)
        return onus_append_edge(unfolding, unfolding->outcomes[choice], choice);
    if (unfolding->outcomes != NULL)
        unfolding->outcomes[choice] = (uint32_t)unfolding->roles.count;
    const uint32_t owner = outcome_owner(unfolding, state, choice);
    return onus_append_node(unfolding, outcome_role(owner), owner, state, choice);
}

/* Edges for the group of choices that starts with `first`, or for all of the state's if that is
 * ONUS_NONE. With `straight`, they skip the outcome nodes. */
static inline bool add_choices(onus_unfolding *unfolding, uint32_t state, uint32_t first,
                               bool straight)
{
    const uint32_t *offsets = unfolding->model->choice_offsets;
    if (first == ONUS_NONE && (straight || !unfolding->game->separate_outcomes))
        return add_targets(unfolding, offsets[state], offsets[state + 1]);
    for (uint32_t choice = first == ONUS_NONE ? offsets[state] : first; choice < offsets[state + 1];
         choice = first == ONUS_NONE ? choice + 1 : unfolding->next_in_group[choice])
        if (straight ? !add_targets(unfolding, choice, choice + 1)
                     : !add_choice(unfolding, state, choice))
            return false;
    return true;
}

/* The first choice of the state's next group from `choice` on, or ONUS_NONE. */
static uint32_t find_group(const onus_unfolding *unfolding, uint32_t state, uint32_t choice)
{
    for (; choice < unfolding->model->choice_offsets[state + 1]; choice++)
        if (!onus_bits_has(unfolding->followers, choice) &&
            unfolding->game->choice_actors[choice] != ONUS_NONE)
            return choice;
    return ONUS_NONE;
}

static bool unfold_scheduler(onus_unfolding *unfolding, uint32_t state)
{
    const onus_model *model = unfolding->model;
    for (uint32_t at = model->choice_offsets[state]; at < model->choice_offsets[state + 1]; at++) {
        if (onus_bits_has(unfolding->followers, at))
            continue;
        const uint32_t owner = unfolding->game->choice_actors[at];
        const bool idle =
            unfolding->compact && unfolding->next_in_group[at] == ONUS_NONE &&
            (unfolding->game->separate_outcomes ||
             onus_first_transition(model, at + 1) == onus_first_transition(model, at) + 1);
        if (owner == ONUS_NONE || idle
                ? !add_choice(unfolding, state, at)
                : !onus_append_node(unfolding, ONUS_ROLE_OWNER, owner, state, at))
            return false;
    }
    return true;
}

/* Who picks among all choices once every actor has passed. */
static uint32_t forced_owner(const onus_unfolding *unfolding)
{
    return unfolding->lucky && unfolding->model->kind != ONUS_MDP ? ONUS_CHANCE : ONUS_ADVERSARY;
}

/* The actor of a state's next claim, which is used up. */
static uint32_t take_claim(const onus_unfolding *unfolding, uint32_t state)
{
    const onus_claims *claims = unfolding->claims;
    const uint32_t claim = claims->first[state];
    claims->first[state] = claims->next.items[claim];
    return claims->actors.items[claim];
}

/* Adds the node that comes after an ask or a claim. */
static bool add_pass(onus_unfolding *unfolding, onus_role role, uint32_t state, uint32_t choice)
{
    const onus_game *game = unfolding->game;
    if (choice == ONUS_NONE && unfolding->claims->first[state] != ONUS_NONE)
        return onus_append_node(unfolding, role, take_claim(unfolding, state), state, ONUS_NONE);
    if (choice == ONUS_NONE)
        return onus_append_node(unfolding, ONUS_ROLE_STATE, game->state_actors[state], state,
                                ONUS_NONE);
    const uint32_t next = find_group(unfolding, state, choice + 1);
    if (next == ONUS_NONE)
        return onus_append_node(unfolding, ONUS_ROLE_FORCED, forced_owner(unfolding), state,
                                ONUS_NONE);
    return onus_append_node(unfolding, role, game->choice_actors[next], state, next);
}

static bool unfold_start(onus_unfolding *unfolding)
{
    for (uint32_t at = 0; at < unfolding->model->initial_count; at++)
        if (!onus_append_edge(unfolding, unfolding->model->initial_states[at], ONUS_NONE))
            return false;
    return true;
}

bool onus_apply_rule(onus_unfolding *unfolding, uint32_t node, uint32_t state, uint32_t choice)
{
    const onus_role role = unfolding->roles.items[node];
    switch (role) {
    case ONUS_ROLE_SCHEDULER:
        return unfold_scheduler(unfolding, state);
    case ONUS_ROLE_ASK:
        return onus_append_node(unfolding, ONUS_ROLE_TAKE, ONUS_HELPERS, state, choice) &&
               add_pass(unfolding, role, state, choice);
    case ONUS_ROLE_TAKE:
        return add_choices(unfolding, state, choice, false) &&
               onus_append_edge(unfolding, node + 1, ONUS_NONE);
    case ONUS_ROLE_CLAIM:
        return add_pass(unfolding, role, state, choice) &&
               add_choices(unfolding, state, choice, unfolding->lucky);
    case ONUS_ROLE_OUTCOME:
    case ONUS_ROLE_LUCK:
        return choice == ONUS_NONE ? add_choices(unfolding, state, ONUS_NONE, true)
                                   : add_targets(unfolding, choice, choice + 1);
    case ONUS_ROLE_START:
        return unfold_start(unfolding);
    case ONUS_ROLE_END:
        return onus_append_edge(unfolding, node, ONUS_NONE);
    default:
        return add_choices(unfolding, state, choice, false);
    }
}

static bool is_one_group(const onus_unfolding *unfolding, uint32_t state)
{
    const uint32_t *offsets = unfolding->model->choice_offsets;
    const uint32_t *actors = unfolding->game->choice_actors;
    for (uint32_t choice = offsets[state]; choice < offsets[state + 1]; choice++)
        if (actors[choice] == ONUS_NONE || actors[choice] != actors[offsets[state]])
            return false;
    return true;
}

/* Gives a state's entry node its role and owner. Returns the choice that it is about. */
static uint32_t open_state(onus_unfolding *unfolding, uint32_t state)
{
    const onus_model *model = unfolding->model;
    const onus_game *game = unfolding->game;
    const uint32_t first = model->choice_offsets[state];
    onus_role role = unfolding->entry;
    uint32_t owner = game->state_actors == NULL ? ONUS_NONE : game->state_actors[state];
    uint32_t choice = ONUS_NONE;
    if (model->kind != ONUS_MDP && game->separate_outcomes &&
        !(unfolding->lucky && (owner == ONUS_NONE || onus_is_actor(owner)))) {
        role = ONUS_ROLE_OUTCOME;
        owner = unfolding->outcome_owner;
        if (game->state_actors != NULL)
            game->state_actors[state] = owner;
    } else if (unfolding->claims->first != NULL && unfolding->claims->first[state] != ONUS_NONE) {
        role = ONUS_ROLE_CLAIM;
        owner = take_claim(unfolding, state);
    } else if (unfolding->compact && unfolding->outcome_owner == ONUS_CHANCE &&
               model->choice_offsets[state + 1] == first + 1 &&
               onus_has_outcome_node(game, first)) {
        owner = outcome_owner(unfolding, state, first);
        role = outcome_role(owner);
    } else if (unfolding->compact && role != ONUS_ROLE_STATE && is_one_group(unfolding, state)) {
        role = ONUS_ROLE_STATE;
        owner = game->choice_actors[first];
    } else if (role == ONUS_ROLE_ASK) {
        choice = find_group(unfolding, state, first);
        role = choice == ONUS_NONE ? ONUS_ROLE_FORCED : unfolding->compact ? ONUS_ROLE_CLAIM : role;
        owner = choice == ONUS_NONE ? forced_owner(unfolding) : game->choice_actors[choice];
    }
    unfolding->roles.items[state] = role;
    unfolding->owners.items[state] = owner;
    return choice;
}

/* A state in which the play ends, or in which there is nothing to decide between loops. */
static bool unfold_sink(onus_unfolding *unfolding, uint32_t state, bool absorbing)
{
    const onus_model *model = unfolding->model;
    const onus_game *game = unfolding->game;
    unfolding->owners.items[state] =
        unfolding->entry == ONUS_ROLE_STATE ? game->state_actors[state] : ONUS_HELPERS;
    if (absorbing && onus_bits_has(game->targets, state) && game->arena.payoff.first_step > 0)
        return onus_append_node(unfolding, ONUS_ROLE_END, ONUS_HELPERS, state, ONUS_NONE);
    if (!absorbing && onus_state_first_transition(model, state + 1) ==
                          onus_state_first_transition(model, state) + 1)
        return add_choices(unfolding, state, ONUS_NONE, true);
    return onus_append_edge(unfolding, state, ONUS_NONE);
}

bool onus_unfold_state(onus_unfolding *unfolding, uint32_t state, uint32_t *choice)
{
    const onus_model *model = unfolding->model;
    const onus_payoff *payoff = &unfolding->game->arena.payoff;
    const bool absorbing = onus_bits_has(unfolding->acceptance->absorbing, state);
    const uint32_t first = onus_state_first_transition(model, state);
    const uint32_t end = onus_state_first_transition(model, state + 1);
    if ((absorbing || payoff->first_step > 0) && onus_bits_has(unfolding->game->targets, state))
        unfolding->flags.items[state] = ONUS_TARGET;
    uint32_t leaving = first;
    while (leaving < end && model->targets[leaving] == state)
        leaving++;
    /* Loops can differ in what they earn. */
    if (absorbing ||
        (leaving == end && (end - first < 2 || payoff->measure != ONUS_CUMULATIVE_REWARD)))
        return unfold_sink(unfolding, state, absorbing);
    *choice = open_state(unfolding, state);
    return unfolding->roles.items[state] == ONUS_ROLE_STATE
               ? add_choices(unfolding, state, ONUS_NONE, false)
               : onus_apply_rule(unfolding, state, state, *choice);
}
