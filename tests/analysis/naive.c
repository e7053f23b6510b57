#include "tests/analysis/naive.h"

#include "tests/support/runner.h"

#include <stdio.h>

bool has_label(const onus_model *model, const char *label, uint32_t state)
{
    for (uint32_t at = 0; at < model->label_count; at++)
        for (size_t place = 0; place < model->labels[at].state_count; place++)
            if (strcmp(model->labels[at].name, label) == 0 &&
                model->labels[at].states[place] == state)
                return true;
    return false;
}

static bool is_member(const Onus__StateSet *set, uint32_t state)
{
    for (size_t at = 0; at < set->n_states; at++)
        if (set->states[at] == state)
            return true;
    return false;
}

uint32_t find_naive_actor(const naive_game *game, const char *name)
{
    for (uint32_t actor = 0; actor < game->actor_count; actor++)
        if (strcmp(game->names[actor], name) == 0)
            return actor;
    return ONUS_NONE;
}

static void name_choice(const naive_game *game, uint32_t choice, char *name, size_t size)
{
    const onus_origin *origin = &game->model->origins[game->model->choice_origins[choice]];
    const onus_command *command = &game->model->commands[origin->commands[0]];
    const char *module = game->model->modules[command->module];
    if (game->query->scheme == ONUS__SCHEME__SCHEME_MODULES ||
        game->query->scheme == ONUS__SCHEME__SCHEME_TURNS)
        (void)snprintf(name, size, origin->command_count > 1 ? "[%s]" : "%s",
                       origin->command_count > 1 ? origin->action : module);
    else if (origin->action[0] != '\0')
        (void)snprintf(name, size, "%s", origin->action);
    else
        (void)snprintf(name, size, "%s#%u", module, command->number);
}

static void name_owner(const naive_game *game, uint32_t state, uint32_t choice, char *name)
{
    static const char *const combinations[] = {"(unlabelled)", "A", "B", "A+B"};
    const onus_model *model = game->model;
    const int x = (int)onus_value(&model->variables[0], state);
    const int g = (int)onus_value(&model->variables[1], state);
    char of_choice[16] = "(scheduler)";
    if (choice != ONUS_NONE)
        name_choice(game, choice, of_choice, sizeof of_choice);
    switch (game->query->scheme) {
    case ONUS__SCHEME__SCHEME_VARIABLES:
        (void)snprintf(name, NAIVE_NAME, "g=%d", g);
        break;
    case ONUS__SCHEME__SCHEME_LABELS:
        (void)snprintf(
            name, NAIVE_NAME, "%s",
            combinations[has_label(model, "A", state) + 2 * has_label(model, "B", state)]);
        break;
    case ONUS__SCHEME__SCHEME_STATES:
        (void)snprintf(name, NAIVE_NAME, "x=%d,g=%d", x, g);
        break;
    case ONUS__SCHEME__SCHEME_TRANSITIONS:
        (void)snprintf(name, NAIVE_NAME, "x=%d,g=%d/%s", x, g, of_choice);
        break;
    case ONUS__SCHEME__SCHEME_PLAYERS:
        (void)snprintf(name, NAIVE_NAME, "%s", model->players[model->state_players[state]]);
        break;
    case ONUS__SCHEME__SCHEME_SIGNATURE:
        (void)snprintf(name, NAIVE_NAME, "%s",
                       game->query->scheme_names[game->query->signature[state]]);
        break;
    default:
        (void)snprintf(name, NAIVE_NAME, "%s", of_choice);
    }
}

static uint32_t actor_called(naive_game *game, const char *name)
{
    REQUIRE(game->actor_count < NAIVE_ACTORS);
    (void)snprintf(game->names[game->actor_count], NAIVE_NAME, "%s", name);
    const uint32_t known = find_naive_actor(game, name);
    return known != ONUS_NONE ? known : game->actor_count++;
}

uint32_t naive_owner(naive_game *game, uint32_t state, uint32_t choice)
{
    const Onus__Query *query = game->query;
    if (query->helpers != NULL && has_label(game->model, query->helpers->label, state))
        return ONUS_HELPERS;
    if (query->adversary != NULL && query->adversary->states[0] == state)
        return ONUS_ADVERSARY;
    if (query->n_signature > 0 && query->signature[state] < 0)
        return query->signature[state] == -1 ? ONUS_HELPERS : ONUS_ADVERSARY;
    if (query->scheme == ONUS__SCHEME__SCHEME_ANY_LABEL)
        return ONUS_NONE;
    char name[NAIVE_NAME];
    name_owner(game, state, choice, name);
    return actor_called(game, name);
}

static bool leads_to(const onus_model *model, uint32_t choice, uint32_t target)
{
    for (uint32_t at = model->transition_offsets[choice];
         at < model->transition_offsets[choice + 1]; at++)
        if (model->targets[at] == target)
            return true;
    return false;
}

/* The states by g, and then by x. */
static uint32_t state_of_rank(const onus_model *model, uint32_t rank)
{
    for (uint32_t state = 0; state < model->state_count; state++)
        if (onus_value(&model->variables[1], state) * model->state_count +
                onus_value(&model->variables[0], state) ==
            rank)
            return state;
    return ONUS_NONE;
}

uint32_t naive_choice(const naive_game *game, uint32_t state, uint32_t target)
{
    uint32_t best = ONUS_NONE;
    char best_name[NAIVE_NAME] = "";
    for (uint32_t at = game->model->choice_offsets[state];
         at < game->model->choice_offsets[state + 1]; at++) {
        char name[NAIVE_NAME] = "";
        if (game->query->scheme == ONUS__SCHEME__SCHEME_MODULES)
            name_choice(game, at, name, sizeof name);
        if (leads_to(game->model, at, target) &&
            (best == ONUS_NONE || strcmp(name, best_name) < 0)) {
            best = at;
            memcpy(best_name, name, sizeof name);
        }
    }
    return best;
}

static void take_step(naive_game *game, uint32_t state, uint32_t choice, uint32_t target)
{
    game->path_choices[state] = choice;
    game->path_targets[state] = target;
    game->taken[choice] |= 1U << target;
}

/* Tries the paths of exactly that many steps in order. From ONUS_NONE, the first step picks an
 * initial state. */
static bool find_path(naive_game *game, uint32_t state, uint32_t steps)
{
    const onus_model *model = game->model;
    if (steps == 0 || has_label(model, "bad", state))
        return steps == 0 && has_label(model, "bad", state);
    for (uint32_t rank = 0; rank < 4 * model->state_count; rank++) {
        const uint32_t next = state_of_rank(model, rank);
        const bool initial = next == model->initial_states[0] ||
                             next == model->initial_states[model->initial_count - 1];
        const uint32_t choice = state == ONUS_NONE ? ONUS_NONE : naive_choice(game, state, next);
        if ((state == ONUS_NONE ? !initial : choice == ONUS_NONE) ||
            !find_path(game, next, steps - 1))
            continue;
        if (state == ONUS_NONE)
            game->path_start = next;
        else
            take_step(game, state, choice, next);
        return true;
    }
    return false;
}

static double weight_of(const onus_model *model, uint32_t first_choice, uint32_t end_choice)
{
    double sum = 0;
    for (uint32_t at = model->transition_offsets[first_choice];
         at < model->transition_offsets[end_choice]; at++)
        sum += model->weights[at];
    return sum;
}

/* NULL stands for time. */
static double earned_by(const onus_model *model, const onus_rewards *rewards, uint32_t state,
                        uint32_t choice, uint32_t transition)
{
    double amount = rewards == NULL          ? 1
                    : rewards->state_rewards ? rewards->state_rewards[state]
                                             : 0;
    if (choice == ONUS_NONE)
        return amount;
    if (model->kind == ONUS_CTMC)
        amount /= weight_of(model, model->choice_offsets[state], model->choice_offsets[state + 1]);
    return rewards == NULL
               ? amount
               : amount + rewards->choice_rewards[choice] + rewards->transition_rewards[transition];
}

/* Counts stop one past the largest number that a window mentions. */
static void judge_until(const naive_game *game, naive_position *position)
{
    const Onus__Query *query = game->query;
    bool inside = true;
    bool late = false;
    uint32_t tops[2] = {0};
    for (size_t at = 0; at < query->n_windows; at++) {
        const Onus__Window *window = query->windows[at];
        const uint32_t count = window->counts_rewards ? position->earned : position->steps;
        const uint32_t top = window->bounded ? window->most + 1 : window->least;
        late = late || (window->bounded && count > window->most);
        inside = inside && count >= window->least;
        tops[window->counts_rewards] =
            top > tops[window->counts_rewards] ? top : tops[window->counts_rewards];
    }
    position->steps = position->steps < tops[0] ? position->steps : tops[0];
    position->earned = position->earned < tops[1] ? position->earned : tops[1];
    const bool hit = inside && !late && has_label(game->model, "bad", position->state);
    position->over =
        hit || late || (query->through != NULL && !is_member(query->through, position->state));
    position->priority = (hit ? 2 : 1) - (query->objective == ONUS__OBJECTIVE__OBJECTIVE_AVOID);
}

naive_position naive_step(const naive_game *game, const naive_position *from, uint32_t choice,
                          uint32_t transition, uint32_t target)
{
    const Onus__Query *query = game->query;
    const Onus__Automaton *automaton = query->automaton;
    naive_position next = {.state = target};
    if (query->objective == ONUS__OBJECTIVE__OBJECTIVE_RECUR) {
        next.priority = 1 + has_label(game->model, "bad", target);
    } else if (query->objective == ONUS__OBJECTIVE__OBJECTIVE_AUTOMATON) {
        const uint32_t at = (from == NULL ? 0 : from->automaton_state) * automaton->letter_count +
                            automaton->letters[target];
        next.automaton_state = automaton->successors[at];
        next.priority = automaton->priorities[at];
    } else if (query->objective >= ONUS__OBJECTIVE__OBJECTIVE_CUMULATIVE) {
        next.steps = from == NULL ? 0 : from->steps + 1;
        next.over =
            next.steps == query->steps + (query->objective == ONUS__OBJECTIVE__OBJECTIVE_INSTANT);
    } else {
        next.steps = from == NULL ? 0 : from->steps + 1;
        for (size_t at = 0; from != NULL && at < query->n_windows; at++)
            if (query->windows[at]->counts_rewards)
                next.earned = from->earned + (uint32_t)earned_by(
                                                 game->model,
                                                 &game->model->rewards[query->windows[at]->rewards],
                                                 from->state, choice, transition);
        judge_until(game, &next);
    }
    return next;
}

static double reward_of(const naive_game *game, const naive_position *from, uint32_t choice,
                        uint32_t transition)
{
    const Onus__Query *query = game->query;
    if (query->property == NULL || query->property->measure < ONUS__MEASURE__MEASURE_REWARD)
        return 0;
    const onus_rewards *rewards = query->property->measure == ONUS__MEASURE__MEASURE_TIME
                                      ? NULL
                                      : &game->model->rewards[query->property->rewards];
    if (query->objective != ONUS__OBJECTIVE__OBJECTIVE_INSTANT)
        return earned_by(game->model, rewards, from->state, choice, transition);
    return from->steps == query->steps ? earned_by(game->model, rewards, from->state, ONUS_NONE, 0)
                                       : 0;
}

/* Nodes move when one is added, so they are known by number. */
static uint32_t add_node(naive_game *game, naive_node node)
{
    if (game->node_count == game->node_room) {
        game->node_room = 2 * game->node_room + 32;
        game->nodes = onus_resize(game->pool, game->nodes, game->node_room, sizeof node);
        REQUIRE(game->nodes != NULL);
    }
    game->nodes[game->node_count] = node;
    return game->node_count++;
}

static uint32_t enter(naive_game *game, naive_position position)
{
    for (uint32_t at = 0; at < game->node_count; at++)
        if (game->nodes[at].entry &&
            memcmp(&game->nodes[at].position, &position, sizeof position) == 0)
            return at;
    return add_node(game, (naive_node){.entry = true, .position = position});
}

static void add_edge(naive_game *game, uint32_t source, naive_edge edge)
{
    game->nodes[source].edges[game->nodes[source].edge_count++] = edge;
}

/* Gives a node to whoever decides on that choice, or on all if it is ONUS_NONE. */
static void give(naive_game *game, uint32_t node, uint32_t choice)
{
    const uint32_t state = game->nodes[node].position.state;
    const uint32_t owner = naive_owner(game, state, choice);
    game->nodes[node].helpers = owner == ONUS_HELPERS;
    game->nodes[node].owners = onus_is_actor(owner) ? 1U << owner : 0;
    for (size_t at = 0; owner == ONUS_NONE && at < game->query->n_scheme_names; at++)
        if (has_label(game->model, game->query->scheme_names[at], state))
            game->nodes[node].owners |= 1U << actor_called(game, game->query->scheme_names[at]);
}

static uint32_t add_below(naive_game *game, uint32_t node)
{
    return add_node(game, (naive_node){.position = game->nodes[node].position});
}

static void add_targets(naive_game *game, uint32_t node, uint32_t choice, bool may_follow)
{
    const onus_model *model = game->model;
    const naive_position from = game->nodes[node].position;
    for (uint32_t at = model->transition_offsets[choice];
         at < model->transition_offsets[choice + 1]; at++) {
        const uint32_t next = enter(game, naive_step(game, &from, choice, at, model->targets[at]));
        add_edge(game, node,
                 (naive_edge){next, model->weights[at], reward_of(game, &from, choice, at),
                              may_follow && game->taken[choice] >> model->targets[at] & 1});
    }
}

static bool is_by_choice(const naive_game *game)
{
    const Onus__Scheme scheme = game->query->scheme;
    return scheme <= ONUS__SCHEME__SCHEME_ACTIONS || scheme == ONUS__SCHEME__SCHEME_TRANSITIONS ||
           scheme == ONUS__SCHEME__SCHEME_TURNS;
}

/* Adds the state's choices that have that owner, or all of them. Returns an edge to the node. */
static naive_edge add_choices(naive_game *game, uint32_t node, uint32_t owner, bool may_follow)
{
    const onus_model *model = game->model;
    const uint32_t state = game->nodes[node].position.state;
    naive_edge all = {.next = node};
    for (uint32_t at = model->choice_offsets[state]; at < model->choice_offsets[state + 1]; at++) {
        if (owner != ONUS_NONE && naive_owner(game, state, at) != owner)
            continue;
        const bool on_path = may_follow && game->taken[at] != 0;
        all.weight += weight_of(model, at, at + 1);
        all.on_path = all.on_path || on_path;
        if (game->chance <= ONUS__CHANCE__CHANCE_CHOICE ||
            model->transition_offsets[at + 1] == model->transition_offsets[at] + 1) {
            add_targets(game, node, at, may_follow);
            continue;
        }
        const uint32_t outcome = add_below(game, node);
        if (game->chance == ONUS__CHANCE__CHANCE_LUCK)
            give(game, outcome, is_by_choice(game) ? at : ONUS_NONE);
        game->nodes[outcome].helpers = false;
        game->nodes[outcome].drawn = game->chance != ONUS__CHANCE__CHANCE_ADVERSARY;
        add_targets(game, outcome, at, true);
        add_edge(game, node, (naive_edge){outcome, weight_of(model, at, at + 1), 0, on_path});
    }
    return all;
}

static void add_owners(naive_game *game, uint32_t node, bool drawn)
{
    const bool modules = game->query->scheme == ONUS__SCHEME__SCHEME_MODULES;
    const uint32_t state = game->nodes[node].position.state;
    uint32_t done = 0;
    for (uint32_t at = game->model->choice_offsets[state];
         at < game->model->choice_offsets[state + 1]; at++) {
        const uint32_t owner = naive_owner(game, state, at);
        REQUIRE(owner < NAIVE_ACTORS);
        if (done >> owner & 1)
            continue;
        done |= 1U << owner;
        const uint32_t added = add_below(game, node);
        add_edge(game, node, add_choices(game, added, owner, modules));
        give(game, modules ? added : node, at);
        game->nodes[added].drawn = modules && drawn;
        game->nodes[added].helpers = !modules;
        if (modules)
            continue;
        const uint32_t next = add_below(game, node);
        add_edge(game, node, (naive_edge){next, .on_path = game->path_choices[state] != ONUS_NONE});
        add_edge(game, added, (naive_edge){.next = next});
        node = next;
    }
    game->nodes[node].drawn = drawn;
    if (modules)
        give(game, node, ONUS_NONE);
    else
        add_choices(game, node, ONUS_NONE, true);
}

static void expand(naive_game *game, uint32_t node)
{
    const onus_model *model = game->model;
    const naive_position position = game->nodes[node].position;
    const bool chain = model->kind != ONUS_MDP && game->chance > ONUS__CHANCE__CHANCE_CHOICE;
    if (position.over) {
        add_edge(game, node, (naive_edge){node, .weight = 1});
    } else if (model->choice_offsets[position.state] == model->choice_offsets[position.state + 1]) {
        const uint32_t next =
            enter(game, naive_step(game, &position, ONUS_NONE, ONUS_NONE, position.state));
        add_edge(game, node,
                 (naive_edge){next, 1, reward_of(game, &position, ONUS_NONE, 0), false});
    } else if (chain && game->chance != ONUS__CHANCE__CHANCE_LUCK) {
        game->nodes[node].drawn = game->chance == ONUS__CHANCE__CHANCE_PROBABILITY;
        add_choices(game, node, ONUS_NONE, true);
    } else if (is_by_choice(game)) {
        add_owners(game, node, chain);
    } else {
        give(game, node, ONUS_NONE);
        game->nodes[node].drawn = chain;
        game->nodes[node].helpers = game->nodes[node].helpers && !chain;
        add_choices(game, node, ONUS_NONE, true);
    }
}

naive_game *build_naive_game(onus_pool *pool, const onus_model *model, const Onus__Query *query,
                             const naive_path *path)
{
    naive_game *game = ONUS_NEW(pool, naive_game, 1);
    REQUIRE(game != NULL && model->state_count <= NAIVE_STATES);
    *game = (naive_game){model, query, query->chance, .pool = pool, .path_start = ONUS_NONE};
    if (query->chance == ONUS__CHANCE__CHANCE_UNSPECIFIED && query->property != NULL &&
        query->property->measure >= ONUS__MEASURE__MEASURE_PROBABILITY)
        game->chance =
            model->kind == ONUS_MDP ? ONUS__CHANCE__CHANCE_PROBABILITY : ONUS__CHANCE__CHANCE_LUCK;
    memset(game->path_choices, 0xff, sizeof game->path_choices);
    for (uint32_t steps = 1; query->direction != ONUS__DIRECTION__DIRECTION_FORWARD &&
                             path == NULL && steps <= model->state_count &&
                             !find_path(game, ONUS_NONE, steps);)
        steps++;
    for (uint32_t at = 0; path != NULL && at < path->length; at++) {
        game->path_start = path->states[0];
        if (at > 0)
            take_step(game, path->states[at - 1], path->choices[at - 1], path->states[at]);
    }
    add_node(game, (naive_node){0});
    for (uint32_t at = 0; at < model->initial_count; at++) {
        const uint32_t state = model->initial_states[at];
        const uint32_t next = enter(game, naive_step(game, NULL, ONUS_NONE, ONUS_NONE, state));
        add_edge(game, 0, (naive_edge){next, .on_path = state == game->path_start});
    }
    for (uint32_t node = 0; node < game->node_count; node++)
        if (game->nodes[node].entry)
            expand(game, node);
    return game;
}
