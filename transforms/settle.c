/* Where Safe does not move, the adversary picks, chance draws, or the play follows the
 * counterexample. For the last two the node gets ONUS_ON_PATH and, unless one edge is left, a
 * fallback node as its first successor. */
#include "transforms/unfolding.h"

/* The choice after `choice` among those that the edge stands for, or ONUS_NONE. */
static uint32_t next_choice_of(const onus_unfolding *unfolding, uint32_t edge, uint32_t choice)
{
    const uint32_t successor = unfolding->successors.items[edge];
    return unfolding->roles.items[successor] == ONUS_ROLE_OWNER ? unfolding->next_in_group[choice]
                                                                : ONUS_NONE;
}

/* Rates can be large enough for their sum to overflow a double. */
static long double weight_of(const onus_unfolding *unfolding, uint32_t edge,
                             onus_edge_meaning meaning)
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
static bool is_on_path(const onus_unfolding *unfolding, uint32_t node, uint32_t state,
                       uint32_t edge, onus_edge_meaning meaning)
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
static void swap_edges(onus_unfolding *unfolding, uint32_t first, size_t left, size_t right)
{
    uint32_t *successors = unfolding->successors.items + first;
    onus_edge_meaning *meanings = unfolding->meanings.items;
    const uint32_t successor = successors[left];
    const onus_edge_meaning meaning = meanings[left];
    successors[left] = successors[right];
    meanings[left] = meanings[right];
    successors[right] = successor;
    meanings[right] = meaning;
}

/* Puts a node in front of the edges, in which `owner` picks among the first `count` of them. */
static bool add_fallback(onus_unfolding *unfolding, uint32_t node, uint32_t state, uint32_t choice,
                         uint32_t owner, uint32_t count)
{
    const uint32_t first = unfolding->offsets.items[node];
    if (!onus_append_node(unfolding, ONUS_ROLE_FALLBACK, owner, state, choice))
        return false;
    for (size_t at = unfolding->meanings.count - 1; at > 0; at--)
        swap_edges(unfolding, first, at, at - 1);
    unfolding->flags.items[node] |= ONUS_ON_PATH;
    return ONUS_PUSH(unfolding->scratch, &unfolding->fallbacks,
                     (onus_edge_range){first + 1, count});
}

/* Gives the current node's edges from `from` on their probabilities. */
static void weigh_edges(onus_unfolding *unfolding, uint32_t first, uint32_t from)
{
    const onus_edge_meaning *meanings = unfolding->meanings.items;
    long double sum = 0;
    for (uint32_t at = from; at < unfolding->meanings.count; at++)
        sum += weight_of(unfolding, first + at, meanings[at]);
    for (uint32_t at = from; at < unfolding->meanings.count; at++)
        unfolding->probabilities.items[first + at] =
            (double)(weight_of(unfolding, first + at, meanings[at]) / sum);
}

/* Makes room in the other arrays per edge, which are filled by position. */
static bool reserve_edges(onus_unfolding *unfolding)
{
    onus_pool *pool = unfolding->pool;
    const size_t count = unfolding->successors.count;
    return (unfolding->compact || ONUS_RESERVE(pool, &unfolding->edge_choices, count)) &&
           (!unfolding->with_rewards || ONUS_RESERVE(pool, &unfolding->rewards, count)) &&
           (unfolding->outcome_owner != ONUS_CHANCE ||
            ONUS_RESERVE(pool, &unfolding->probabilities, count));
}

static void describe_edges(onus_unfolding *unfolding, uint32_t first, uint32_t state)
{
    const onus_edge_meaning *meanings = unfolding->meanings.items;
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
static bool falls_to_chance(const onus_unfolding *unfolding, onus_role role)
{
    const bool picks_choice =
        role == ONUS_ROLE_STATE || role == ONUS_ROLE_SCHEDULER || role == ONUS_ROLE_OWNER;
    return role == ONUS_ROLE_LUCK ||
           (picks_choice && unfolding->lucky && unfolding->model->kind != ONUS_MDP);
}

bool onus_settle_node(onus_unfolding *unfolding, uint32_t node, uint32_t state, uint32_t choice)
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

bool onus_unfold_fallback(onus_unfolding *unfolding, uint32_t node)
{
    const onus_edge_range range = unfolding->fallbacks.items[unfolding->fallbacks_done++];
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

bool onus_mark_path(onus_unfolding *unfolding)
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
