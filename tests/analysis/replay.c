#include "tests/analysis/replay.h"

typedef struct replay {
    naive_game *game;
    onus_bits coalition;
    const Onus__Strategy *strategy;
    bool legal;
} replay;

static bool plays_for_safe(const replay *replay, uint32_t owner, bool on_path)
{
    const bool optimistic = replay->game->query->direction == ONUS__DIRECTION__DIRECTION_OPTIMISTIC;
    return onus_is_actor(owner) ? replay->coalition >> owner & 1 || (optimistic && !on_path)
                                : owner == ONUS_HELPERS;
}

static onus_bits targets_of(const onus_model *model, uint32_t choice)
{
    onus_bits targets = 0;
    for (uint32_t at = model->transition_offsets[choice];
         at < model->transition_offsets[choice + 1]; at++)
        onus_bits_add(&targets, model->targets[at]);
    return targets;
}

/* Where one entry of the strategy can lead. */
static onus_bits follow_entry(replay *replay, size_t entry)
{
    const naive_game *game = replay->game;
    const uint32_t state = replay->strategy->states[entry];
    const uint32_t choice = replay->strategy->choices[entry];
    const uint32_t target = replay->strategy->targets[entry];
    const onus_bits targets = targets_of(game->model, choice);
    const bool picks =
        game->query->chance != ONUS__CHANCE__CHANCE_ADVERSARY ||
        game->model->transition_offsets[choice + 1] == game->model->transition_offsets[choice] + 1;
    replay->legal = replay->legal && choice >= game->model->choice_offsets[state] &&
                    choice < game->model->choice_offsets[state + 1] &&
                    (target == ONUS_NONE || (picks && targets >> target & 1));
    if (target != ONUS_NONE)
        return UINT64_C(1) << target;
    return choice == game->path_choices[state] ? UINT64_C(1) << game->path_targets[state] : targets;
}

/* Where the state's choices with that owner (or all of them) can lead. */
static onus_bits follow_owner(replay *replay, uint32_t state, uint32_t owner)
{
    naive_game *game = replay->game;
    const Onus__Scheme scheme = game->query->scheme;
    const bool by_choice =
        scheme <= ONUS__SCHEME__SCHEME_ACTIONS || scheme == ONUS__SCHEME__SCHEME_TRANSITIONS;
    const uint32_t path_choice = game->path_choices[state];
    const bool on_path = path_choice != ONUS_NONE &&
                         (owner == ONUS_NONE || naive_owner(game, state, path_choice) == owner);
    for (size_t at = 0; at < replay->strategy->n_states; at++) {
        if (replay->strategy->states[at] != state)
            continue;
        const uint32_t mover =
            naive_owner(game, state, by_choice ? replay->strategy->choices[at] : ONUS_NONE);
        if (owner != ONUS_NONE && mover != owner)
            continue;
        replay->legal = replay->legal && plays_for_safe(replay, mover, on_path);
        return follow_entry(replay, at);
    }
    onus_bits targets = 0;
    for (uint32_t at = game->model->choice_offsets[state];
         at < game->model->choice_offsets[state + 1]; at++)
        if (owner == ONUS_NONE || naive_owner(game, state, at) == owner)
            targets |= targets_of(game->model, at);
    return on_path ? UINT64_C(1) << game->path_targets[state] : targets;
}

static onus_bits follow_state(replay *replay, uint32_t state)
{
    naive_game *game = replay->game;
    const Onus__Strategy *strategy = replay->strategy;
    if (game->model->choice_offsets[state] == game->model->choice_offsets[state + 1])
        return UINT64_C(1) << state;
    if (game->query->scheme != ONUS__SCHEME__SCHEME_MODULES)
        return follow_owner(replay, state, ONUS_NONE);
    uint32_t scheduled = game->path_choices[state];
    for (size_t at = 0; at < strategy->n_scheduled_states; at++) {
        if (strategy->scheduled_states[at] != state)
            continue;
        replay->legal = replay->legal && plays_for_safe(replay, naive_owner(game, state, ONUS_NONE),
                                                        scheduled != ONUS_NONE);
        scheduled = strategy->scheduled_choices[at];
    }
    onus_bits targets = 0;
    for (uint32_t at = game->model->choice_offsets[state];
         at < game->model->choice_offsets[state + 1]; at++)
        if (scheduled == ONUS_NONE || scheduled == at)
            targets |= follow_owner(replay, state, naive_owner(game, state, at));
    return targets;
}

/* All that follows `from` in one or more steps, going on only from states in `through`. */
static onus_bits reachable(replay *replay, onus_bits from, onus_bits through)
{
    onus_bits reached = 0;
    for (onus_bits done = 0, open = from; open != 0; open = reached & through & ~done) {
        const uint32_t state = (uint32_t)__builtin_ctzll(open);
        onus_bits_add(&done, state);
        reached |= follow_state(replay, state);
    }
    return reached;
}

bool strategy_wins(naive_game *game, onus_bits coalition, const Onus__Strategy *strategy)
{
    const onus_model *model = game->model;
    const Onus__Objective objective = game->query->objective;
    replay replay = {game, coalition, strategy, true};
    onus_bits targets = 0;
    for (uint32_t state = 0; state < model->state_count; state++)
        targets |= (onus_bits)has_label(model, "bad", state) << state;
    const onus_bits going_on =
        objective == ONUS__OBJECTIVE__OBJECTIVE_RECUR ? UINT64_MAX : ~targets;
    onus_bits visited = 0;
    for (uint32_t at = 0; at < model->initial_count; at++) {
        const onus_bits start = UINT64_C(1) << model->initial_states[at];
        if (game->path_start == ONUS_NONE || game->path_start == model->initial_states[at])
            visited |= start | reachable(&replay, start & going_on, going_on);
    }
    if (objective == ONUS__OBJECTIVE__OBJECTIVE_AVOID)
        return replay.legal && (visited & targets) == 0;
    for (uint32_t state = 0; state < model->state_count; state++)
        if ((visited & ~targets) >> state & 1 &&
            reachable(&replay, UINT64_C(1) << state, ~targets) >> state & 1)
            return false;
    return replay.legal;
}
