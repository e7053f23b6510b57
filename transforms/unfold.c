/* The scheduler transform, action separation, chance and luck, as one rule per role of node. Nodes
 * get their edges in the order of their numbers, and a rule adds the nodes that it leads to. Then
 * settle() says what happens at the node when Safe does not move there: the adversary picks, chance
 * draws, or the play follows the counterexample. */
#include "transforms/rewards.h"

#include <assert.h>

/* What an edge of the current node stands for. */
typedef struct edge_meaning {
    uint32_t choice;     /* As in the game's `edge_choices`. */
    uint32_t transition; /* ONUS_NONE unless it leads straight to a target. */
} edge_meaning;

typedef struct edge_range {
    uint32_t first, count;
} edge_range;

typedef struct unfolding {
    onus_pool *pool, *scratch;
    const onus_model *model;
    onus_game *game;
    const onus_acceptance *acceptance;
    const onus_claims *claims;
    onus_role entry;
    uint32_t outcome_owner; /* ONUS_NONE if whoever makes a choice picks its outcome. */
    bool compact, lucky, optimistic, with_rewards, with_meanings, has_chance_nodes;
    onus_rewards per_step;
    /* Per choice: */
    uint32_t *outcomes; /* Its outcome node, once it has one; NULL if only one edge needs it. */
    uint32_t *next_in_group; /* The state's next choice of that owner or action, or ONUS_NONE. */
    onus_bits *followers;    /* Set unless it is the state's first of its owner or action. */
    /* The original model's part in the counterexample; NULL without one. */
    onus_bits *path_states, *path_choices, *path_transitions;
    /* Per node: */
    onus_indices offsets, owners, added_states, added_choices;
    ONUS_LIST(uint8_t) roles, flags;
    /* Per edge; all but the first are filled in by settle(): */
    onus_indices successors, edge_choices;
    ONUS_LIST(double) probabilities, rewards;
    ONUS_LIST(edge_meaning) meanings; /* Of the current node's edges, if `with_meanings`. */
    ONUS_LIST(edge_range) fallbacks;  /* Per fallback node: the edges that it copies. */
    size_t fallbacks_done;
} unfolding;

static inline bool add_edge(unfolding *unfolding, uint32_t successor, uint32_t choice)
{
    return ONUS_PUSH(unfolding->pool, &unfolding->successors, successor) &&
           (!unfolding->with_meanings ||
            ONUS_PUSH(unfolding->scratch, &unfolding->meanings, (edge_meaning){choice, ONUS_NONE}));
}

/* Adds a node and an edge to it. */
static bool add_node(unfolding *unfolding, onus_role role, uint32_t owner, uint32_t state,
                     uint32_t choice)
{
    onus_pool *pool = unfolding->pool;
    const bool commits = role != ONUS_ROLE_ASK && role != ONUS_ROLE_CLAIM;
    return add_edge(unfolding, (uint32_t)unfolding->roles.count, commits ? choice : ONUS_NONE) &&
           ONUS_PUSH(pool, &unfolding->roles, role) && ONUS_PUSH(pool, &unfolding->owners, owner) &&
           ONUS_PUSH(pool, &unfolding->added_states, state) &&
           ONUS_PUSH(pool, &unfolding->added_choices, choice);
}

/* Edges to the targets of the choices from `first` up to `end`. */
static inline bool add_targets(unfolding *unfolding, uint32_t first, uint32_t end)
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
        if (!ONUS_PUSH(unfolding->scratch, &unfolding->meanings, (edge_meaning){first, at}))
            return false;
    }
    return true;
}

/* The owner of a choice's outcome node. */
static uint32_t outcome_owner(const unfolding *unfolding, uint32_t state, uint32_t choice)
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

static bool add_choice(unfolding *unfolding, uint32_t state, uint32_t choice)
{
    if (!onus_has_outcome_node(unfolding->game, choice))
        return add_targets(unfolding, choice, choice + 1);
    if (unfolding->outcomes != NULL && unfolding->outcomes[choice] != ONUS_NONE)
        return add_edge(unfolding, unfolding->outcomes[choice], choice);
    if (unfolding->outcomes != NULL)
        unfolding->outcomes[choice] = (uint32_t)unfolding->roles.count;
    const uint32_t owner = outcome_owner(unfolding, state, choice);
    return add_node(unfolding, outcome_role(owner), owner, state, choice);
}

/* Edges for the group of choices that starts with `first`, or for all of the state's if that is
 * ONUS_NONE. With `straight`, they skip the outcome nodes. */
static bool add_choices(unfolding *unfolding, uint32_t state, uint32_t first, bool straight)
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
static uint32_t find_group(const unfolding *unfolding, uint32_t state, uint32_t choice)
{
    for (; choice < unfolding->model->choice_offsets[state + 1]; choice++)
        if (!onus_bits_has(unfolding->followers, choice) &&
            unfolding->game->choice_actors[choice] != ONUS_NONE)
            return choice;
    return ONUS_NONE;
}

static bool unfold_scheduler(unfolding *unfolding, uint32_t state)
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
        if (owner == ONUS_NONE || idle ? !add_choice(unfolding, state, at)
                                       : !add_node(unfolding, ONUS_ROLE_OWNER, owner, state, at))
            return false;
    }
    return true;
}

/* Who picks among all choices once every actor has passed. */
static uint32_t forced_owner(const unfolding *unfolding)
{
    return unfolding->lucky && unfolding->model->kind != ONUS_MDP ? ONUS_CHANCE : ONUS_ADVERSARY;
}

/* The actor of a state's next claim, which is used up. */
static uint32_t take_claim(const unfolding *unfolding, uint32_t state)
{
    const onus_claims *claims = unfolding->claims;
    const uint32_t claim = claims->first[state];
    claims->first[state] = claims->next.items[claim];
    return claims->actors.items[claim];
}

/* Adds the node that comes after an ask or a claim. */
static bool add_pass(unfolding *unfolding, onus_role role, uint32_t state, uint32_t choice)
{
    const onus_game *game = unfolding->game;
    if (choice == ONUS_NONE && unfolding->claims->first[state] != ONUS_NONE)
        return add_node(unfolding, role, take_claim(unfolding, state), state, ONUS_NONE);
    if (choice == ONUS_NONE)
        return add_node(unfolding, ONUS_ROLE_STATE, game->state_actors[state], state, ONUS_NONE);
    const uint32_t next = find_group(unfolding, state, choice + 1);
    if (next == ONUS_NONE)
        return add_node(unfolding, ONUS_ROLE_FORCED, forced_owner(unfolding), state, ONUS_NONE);
    return add_node(unfolding, role, game->choice_actors[next], state, next);
}

static bool unfold_start(unfolding *unfolding)
{
    for (uint32_t at = 0; at < unfolding->model->initial_count; at++)
        if (!add_edge(unfolding, unfolding->model->initial_states[at], ONUS_NONE))
            return false;
    return true;
}

/* Adds the edges of a node that is no sink. */
static bool apply_rule(unfolding *unfolding, uint32_t node, uint32_t state, uint32_t choice)
{
    const onus_role role = unfolding->roles.items[node];
    switch (role) {
    case ONUS_ROLE_SCHEDULER:
        return unfold_scheduler(unfolding, state);
    case ONUS_ROLE_ASK:
        return add_node(unfolding, ONUS_ROLE_TAKE, ONUS_HELPERS, state, choice) &&
               add_pass(unfolding, role, state, choice);
    case ONUS_ROLE_TAKE:
        return add_choices(unfolding, state, choice, false) &&
               add_edge(unfolding, node + 1, ONUS_NONE);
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
        return add_edge(unfolding, node, ONUS_NONE);
    default:
        return add_choices(unfolding, state, choice, false);
    }
}

static bool is_one_group(const unfolding *unfolding, uint32_t state)
{
    const uint32_t *offsets = unfolding->model->choice_offsets;
    const uint32_t *actors = unfolding->game->choice_actors;
    for (uint32_t choice = offsets[state]; choice < offsets[state + 1]; choice++)
        if (actors[choice] == ONUS_NONE || actors[choice] != actors[offsets[state]])
            return false;
    return true;
}

/* Gives a state's entry node its role and owner. Returns the choice that it is about. */
static uint32_t open_state(unfolding *unfolding, uint32_t state)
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

static bool unfold_state(unfolding *unfolding, uint32_t state, uint32_t *choice)
{
    const onus_model *model = unfolding->model;
    const onus_game *game = unfolding->game;
    const onus_payoff *payoff = &game->arena.payoff;
    const bool absorbing = onus_bits_has(unfolding->acceptance->absorbing, state);
    const bool target = onus_bits_has(game->targets, state);
    const uint32_t transitions =
        onus_state_first_transition(model, state + 1) - onus_state_first_transition(model, state);
    /* Between loops there is nothing to decide, unless they earn. */
    const bool stays = onus_state_is_sink(model, state) &&
                       (transitions < 2 || payoff->measure != ONUS_CUMULATIVE_REWARD);
    unfolding->flags.items[state] =
        target && (absorbing || payoff->first_step > 0) ? ONUS_TARGET : 0;
    if (!absorbing && !stays) {
        *choice = open_state(unfolding, state);
        return apply_rule(unfolding, state, state, *choice);
    }
    unfolding->roles.items[state] = ONUS_ROLE_STATE;
    unfolding->owners.items[state] =
        unfolding->entry == ONUS_ROLE_STATE ? game->state_actors[state] : ONUS_HELPERS;
    if (absorbing && target && payoff->first_step > 0)
        return add_node(unfolding, ONUS_ROLE_END, ONUS_HELPERS, state, ONUS_NONE);
    return !absorbing && transitions == 1 ? add_choices(unfolding, state, ONUS_NONE, true)
                                          : add_edge(unfolding, state, ONUS_NONE);
}

/* The choice after `choice` among those that the edge stands for, or ONUS_NONE. */
static uint32_t next_choice_of(const unfolding *unfolding, uint32_t edge, uint32_t choice)
{
    const uint32_t successor = unfolding->successors.items[edge];
    return unfolding->roles.items[successor] == ONUS_ROLE_OWNER ? unfolding->next_in_group[choice]
                                                                : ONUS_NONE;
}

/* Rates can be large enough for their sum to overflow a double. */
static long double weight_of(const unfolding *unfolding, uint32_t edge, edge_meaning meaning)
{
    const onus_model *model = unfolding->model;
    if (meaning.transition != ONUS_NONE)
        return onus_weight(model, meaning.transition);
    long double sum = 0;
    for (uint32_t choice = meaning.choice; choice != ONUS_NONE;
         choice = next_choice_of(unfolding, edge, choice))
        for (uint32_t at = onus_first_transition(model, choice);
             at < onus_first_transition(model, choice + 1); at++)
            sum += onus_weight(model, at);
    return sum;
}

/* Whether the counterexample takes an edge of `node`. It runs along a whole chain of asks or
 * claims: through take(s, a) the helpers could leave it without any actor. */
static bool is_on_path(const unfolding *unfolding, uint32_t node, uint32_t state, uint32_t edge,
                       edge_meaning meaning)
{
    const onus_game *game = unfolding->game;
    const onus_role role = unfolding->roles.items[node];
    if (role == ONUS_ROLE_START)
        return unfolding->successors.items[edge] == game->counterexample.states[0];
    if (!onus_bits_has(unfolding->path_states, onus_original_state(game, state)))
        return false;
    if (role == ONUS_ROLE_ASK || role == ONUS_ROLE_CLAIM)
        return meaning.choice == ONUS_NONE;
    const uint32_t original = onus_original_choice(game, meaning.choice);
    if (role == ONUS_ROLE_TAKE || original == ONUS_NONE)
        return false;
    if (meaning.transition != ONUS_NONE)
        return onus_bits_has(unfolding->path_transitions,
                             onus_first_transition(game->original, original) + meaning.transition -
                                 onus_first_transition(game->model, meaning.choice));
    for (uint32_t at = meaning.choice; at != ONUS_NONE; at = next_choice_of(unfolding, edge, at))
        if (onus_bits_has(unfolding->path_choices, onus_original_choice(game, at)))
            return true;
    return false;
}

/* Of the current node, whose edges start at `first`. */
static void swap_edges(unfolding *unfolding, uint32_t first, size_t left, size_t right)
{
    uint32_t *successors = unfolding->successors.items + first;
    edge_meaning *meanings = unfolding->meanings.items;
    const uint32_t successor = successors[left];
    const edge_meaning meaning = meanings[left];
    successors[left] = successors[right];
    meanings[left] = meanings[right];
    successors[right] = successor;
    meanings[right] = meaning;
}

/* Puts a node in front of the edges, in which `owner` picks among the first `count` of them. */
static bool add_fallback(unfolding *unfolding, uint32_t node, uint32_t state, uint32_t choice,
                         uint32_t owner, uint32_t count)
{
    const uint32_t first = unfolding->offsets.items[node];
    if (!add_node(unfolding, ONUS_ROLE_FALLBACK, owner, state, choice))
        return false;
    for (size_t at = unfolding->meanings.count - 1; at > 0; at--)
        swap_edges(unfolding, first, at, at - 1);
    unfolding->flags.items[node] |= ONUS_ON_PATH;
    return ONUS_PUSH(unfolding->scratch, &unfolding->fallbacks, (edge_range){first + 1, count});
}

/* Gives the current node's edges from `from` on their probabilities. */
static void weigh_edges(unfolding *unfolding, uint32_t first, uint32_t from)
{
    const edge_meaning *meanings = unfolding->meanings.items;
    long double sum = 0;
    for (uint32_t at = from; at < unfolding->meanings.count; at++)
        sum += weight_of(unfolding, first + at, meanings[at]);
    for (uint32_t at = from; at < unfolding->meanings.count; at++)
        unfolding->probabilities.items[first + at] =
            (double)(weight_of(unfolding, first + at, meanings[at]) / sum);
}

/* Makes room in the other arrays per edge, which are filled by position. */
static bool reserve_edges(unfolding *unfolding)
{
    onus_pool *pool = unfolding->pool;
    const size_t count = unfolding->successors.count;
    return (unfolding->compact || ONUS_RESERVE(pool, &unfolding->edge_choices, count)) &&
           (!unfolding->with_rewards || ONUS_RESERVE(pool, &unfolding->rewards, count)) &&
           (unfolding->outcome_owner != ONUS_CHANCE ||
            ONUS_RESERVE(pool, &unfolding->probabilities, count));
}

static void describe_edges(unfolding *unfolding, uint32_t first, uint32_t state)
{
    const edge_meaning *meanings = unfolding->meanings.items;
    for (uint32_t at = 0; !unfolding->compact && at < unfolding->meanings.count; at++)
        unfolding->edge_choices.items[first + at] = meanings[at].choice;
    for (uint32_t at = 0; unfolding->with_rewards && at < unfolding->meanings.count; at++) {
        const onus_model_step step = {state, meanings[at].choice, meanings[at].transition,
                                      unfolding->successors.items[first + at]};
        const bool earns = state != ONUS_NONE && onus_is_entry(unfolding->game, step.target) &&
                           !onus_bits_has(unfolding->acceptance->absorbing, state);
        unfolding->rewards.items[first + at] =
            earns ? onus_step_reward(&unfolding->per_step, step) : 0;
    }
}

/* Whether chance moves at a node for an owner who is not in the coalition. */
static bool falls_to_chance(const unfolding *unfolding, onus_role role)
{
    const bool picks_choice =
        role == ONUS_ROLE_STATE || role == ONUS_ROLE_SCHEDULER || role == ONUS_ROLE_OWNER;
    return role == ONUS_ROLE_LUCK ||
           (picks_choice && unfolding->lucky && unfolding->model->kind != ONUS_MDP);
}

static bool settle(unfolding *unfolding, uint32_t node, uint32_t state, uint32_t choice)
{
    const uint32_t first = unfolding->offsets.items[node];
    const uint32_t count = (uint32_t)unfolding->meanings.count;
    uint32_t kept = 0;
    for (uint32_t at = 0; unfolding->path_states != NULL && at < count; at++)
        if (is_on_path(unfolding, node, state, first + at, unfolding->meanings.items[at]))
            swap_edges(unfolding, first, kept++, at);
    uint32_t owner = unfolding->owners.items[node];
    if (kept > 0 && owner == ONUS_CHANCE)
        owner = ONUS_ADVERSARY;
    else if (kept == 0 && unfolding->optimistic && onus_is_actor(owner))
        owner = ONUS_HELPERS;
    unfolding->owners.items[node] = owner;
    if (kept == 1)
        unfolding->flags.items[node] |= ONUS_ON_PATH;
    const bool drawn = kept == 0 && count > 1 && onus_is_actor(owner) &&
                       falls_to_chance(unfolding, unfolding->roles.items[node]);
    if (drawn && !add_fallback(unfolding, node, state, choice, ONUS_CHANCE, count))
        return false;
    if (kept > 1 && kept < count &&
        !add_fallback(unfolding, node, state, choice, ONUS_ADVERSARY, kept))
        return false;
    if (!reserve_edges(unfolding))
        return false;
    if (drawn || owner == ONUS_CHANCE) {
        weigh_edges(unfolding, first, drawn);
        unfolding->has_chance_nodes = true;
    }
    describe_edges(unfolding, first, state);
    unfolding->meanings.count = 0;
    return true;
}

static bool unfold_fallback(unfolding *unfolding, uint32_t node)
{
    const edge_range range = unfolding->fallbacks.items[unfolding->fallbacks_done++];
    const size_t first = unfolding->successors.count;
    if (!ONUS_RESERVE(unfolding->pool, &unfolding->successors, range.count))
        return false;
    unfolding->successors.count += range.count;
    if (!reserve_edges(unfolding))
        return false;
    for (size_t to = first, from = range.first; to < first + range.count; to++, from++) {
        unfolding->successors.items[to] = unfolding->successors.items[from];
        if (!unfolding->compact)
            unfolding->edge_choices.items[to] = unfolding->edge_choices.items[from];
        if (unfolding->with_rewards)
            unfolding->rewards.items[to] = unfolding->rewards.items[from];
        if (unfolding->owners.items[node] == ONUS_CHANCE)
            unfolding->probabilities.items[to] = unfolding->probabilities.items[from];
    }
    return true;
}

static bool unfold_node(unfolding *unfolding, uint32_t node)
{
    const uint32_t state_count = unfolding->model->state_count;
    const bool entry = node < state_count;
    const uint32_t state = entry ? node : unfolding->added_states.items[node - state_count];
    uint32_t choice = entry ? ONUS_NONE : unfolding->added_choices.items[node - state_count];
    if (!ONUS_PUSH(unfolding->pool, &unfolding->offsets, (uint32_t)unfolding->successors.count) ||
        !ONUS_PUSH(unfolding->pool, &unfolding->flags, 0))
        return false;
    if (!entry && unfolding->roles.items[node] == ONUS_ROLE_FALLBACK)
        return unfold_fallback(unfolding, node);
    if (entry ? !unfold_state(unfolding, state, &choice)
              : !apply_rule(unfolding, node, state, choice))
        return false;
    if (unfolding->roles.items[node] == ONUS_ROLE_CLAIM)
        unfolding->flags.items[node] |= ONUS_ON_PATH;
    return !unfolding->with_meanings || settle(unfolding, node, state, choice);
}

/* Links the choices that a state has for each actor. */
static bool link_groups(unfolding *unfolding, uint32_t actor_count)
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

static bool mark_path(unfolding *unfolding)
{
    const onus_model *model = unfolding->game->original;
    const onus_path *path = &unfolding->game->original_counterexample;
    unfolding->path_states = onus_bits_new(unfolding->scratch, model->state_count);
    unfolding->path_choices = onus_bits_new(unfolding->scratch, model->choice_count);
    unfolding->path_transitions = onus_bits_new(unfolding->scratch, model->transition_count);
    if (unfolding->path_states == NULL || unfolding->path_choices == NULL ||
        unfolding->path_transitions == NULL)
        return false;
    for (uint32_t at = 0; at + 1 < path->length; at++) {
        onus_bits_add(unfolding->path_states, path->states[at]);
        onus_bits_add(unfolding->path_choices, path->choices[at]);
        for (uint32_t transition = onus_first_transition(model, path->choices[at]);
             transition < onus_first_transition(model, path->choices[at] + 1); transition++)
            if (model->targets[transition] == path->states[at + 1])
                onus_bits_add(unfolding->path_transitions, transition);
        if (!onus_tick(unfolding->pool->context, at))
            return false;
    }
    return true;
}

static bool read_rewards(unfolding *unfolding, const onus_transformation *work)
{
    const onus_specification *specification = &work->question->specification;
    const onus_rewards *rewards = specification->rewards;
    assert(unfolding->model == work->model);
    if (specification->formula != ONUS_PATH_INSTANT || rewards == NULL)
        return onus_rewards_per_step(work, rewards, "property.rewards", &unfolding->per_step);
    const onus_rewards of_states = {.name = rewards->name, .state_rewards = rewards->state_rewards};
    return onus_rewards_per_step(work, &of_states, "property.rewards", &unfolding->per_step);
}

static bool start(unfolding *unfolding, const onus_transformation *work)
{
    const onus_model *model = unfolding->model;
    onus_pool *pool = work->pool;
    const bool has_path = work->game->counterexample.length > 0;
    work->game->separate_outcomes = unfolding->outcome_owner != ONUS_NONE;
    work->game->separate_choices =
        work->game->separate_outcomes && model->kind != ONUS_MDP && !unfolding->lucky;
    unfolding->optimistic = has_path && work->question->direction == ONUS_OPTIMISTIC;
    unfolding->with_meanings = has_path || !unfolding->compact || unfolding->with_rewards ||
                               unfolding->outcome_owner == ONUS_CHANCE;
    if (work->game->separate_outcomes &&
        (unfolding->entry == ONUS_ROLE_ASK || work->claims->first != NULL)) {
        unfolding->outcomes = onus_new_unset(unfolding->scratch, model->choice_count);
        if (unfolding->outcomes == NULL)
            return false;
    }
    if ((has_path && !mark_path(unfolding)) ||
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
        !add_node(unfolding, ONUS_ROLE_START, starter, ONUS_NONE, ONUS_NONE))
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

static bool finish(unfolding *unfolding, const onus_transformation *work)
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
    unfolding unfolding = {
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
