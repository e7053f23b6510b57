#include "tests/analysis/naive.h"

#include "tests/support/arenas.h"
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
    if (game->query->scheme == ONUS__SCHEME__SCHEME_MODULES)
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
    case ONUS__SCHEME__SCHEME_SIGNATURE:
        (void)snprintf(name, NAIVE_NAME, "%s",
                       game->query->scheme_names[game->query->signature[state]]);
        break;
    default:
        (void)snprintf(name, NAIVE_NAME, "%s", of_choice);
    }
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
    REQUIRE(game->actor_count < NAIVE_ACTORS);
    name_owner(game, state, choice, game->names[game->actor_count]);
    const uint32_t known = find_naive_actor(game, game->names[game->actor_count]);
    return known != ONUS_NONE ? known : game->actor_count++;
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

static uint32_t choice_for_step(naive_game *game, uint32_t state, uint32_t target)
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
        const uint32_t choice = state == ONUS_NONE ? ONUS_NONE : choice_for_step(game, state, next);
        if ((state == ONUS_NONE ? !initial : choice == ONUS_NONE) ||
            !find_path(game, next, steps - 1))
            continue;
        if (state == ONUS_NONE) {
            game->path_start = next;
        } else {
            game->path_choices[state] = choice;
            game->path_targets[state] = next;
        }
        return true;
    }
    return false;
}

static uint32_t add_node(naive_game *game, uint32_t owner)
{
    REQUIRE(game->node_count < NAIVE_NODES);
    game->nodes[game->node_count] = (naive_node){.owner = owner, .next_on_path = ONUS_NONE};
    return game->node_count++;
}

static void add_edge(naive_game *game, uint32_t source, uint32_t target, bool on_path)
{
    naive_node *node = &game->nodes[source];
    node->next[node->next_count++] = target;
    if (on_path)
        node->next_on_path = target;
}

static void add_choice(naive_game *game, uint32_t node, uint32_t state, uint32_t choice,
                       bool on_path)
{
    const onus_model *model = game->model;
    on_path = on_path && game->path_choices[state] == choice;
    if (game->query->chance == ONUS__CHANCE__CHANCE_ADVERSARY) {
        const uint32_t outcome = add_node(game, ONUS_ADVERSARY);
        add_edge(game, node, outcome, on_path);
        node = outcome;
    }
    for (uint32_t at = model->transition_offsets[choice];
         at < model->transition_offsets[choice + 1]; at++)
        add_edge(game, node, model->targets[at],
                 on_path && game->path_targets[state] == model->targets[at]);
}

/* Adds the state's choices that have that owner, or all of them. */
static void add_choices(naive_game *game, uint32_t node, uint32_t state, uint32_t owner,
                        bool on_path)
{
    for (uint32_t at = game->model->choice_offsets[state];
         at < game->model->choice_offsets[state + 1]; at++)
        if (owner == ONUS_NONE || naive_owner(game, state, at) == owner)
            add_choice(game, node, state, at, on_path);
}

static void add_owners(naive_game *game, uint32_t state)
{
    const bool modules = game->query->scheme == ONUS__SCHEME__SCHEME_MODULES;
    const uint32_t path_choice = game->path_choices[state];
    uint32_t node = state;
    onus_bits done = 0;
    for (uint32_t at = game->model->choice_offsets[state];
         at < game->model->choice_offsets[state + 1]; at++) {
        const uint32_t owner = naive_owner(game, state, at);
        REQUIRE(owner < NAIVE_ACTORS);
        if (done >> owner & 1)
            continue;
        done |= UINT64_C(1) << owner;
        const uint32_t added = add_node(game, modules ? owner : ONUS_HELPERS);
        add_edge(game, node, added,
                 modules && path_choice != ONUS_NONE &&
                     naive_owner(game, state, path_choice) == owner);
        add_choices(game, added, state, owner, modules);
        if (modules)
            continue;
        const uint32_t next = add_node(game, ONUS_ADVERSARY);
        game->nodes[node].owner = owner;
        add_edge(game, node, next, path_choice != ONUS_NONE);
        add_edge(game, added, next, false);
        node = next;
    }
    if (modules)
        game->nodes[state].owner = naive_owner(game, state, ONUS_NONE);
    else
        add_choices(game, node, state, ONUS_NONE, true);
}

static void add_state(naive_game *game, uint32_t state)
{
    const onus_model *model = game->model;
    const Onus__Query *query = game->query;
    if (model->choice_offsets[state] == model->choice_offsets[state + 1] ||
        (has_label(model, "bad", state) && query->objective != ONUS__OBJECTIVE__OBJECTIVE_RECUR)) {
        add_edge(game, state, state, false);
    } else if (model->kind != ONUS_MDP && query->chance == ONUS__CHANCE__CHANCE_ADVERSARY) {
        add_choices(game, state, state, ONUS_NONE, true);
    } else if (query->scheme <= ONUS__SCHEME__SCHEME_ACTIONS ||
               query->scheme == ONUS__SCHEME__SCHEME_TRANSITIONS) {
        add_owners(game, state);
    } else {
        game->nodes[state].owner = naive_owner(game, state, ONUS_NONE);
        add_choices(game, state, state, ONUS_NONE, true);
    }
}

static void flatten(onus_pool *pool, naive_game *game, uint32_t initial)
{
    onus_arena *arena = &game->arena;
    *arena = (onus_arena){.objective = (onus_objective)game->query->objective,
                          .node_count = game->node_count,
                          .initial = initial,
                          .offsets = ONUS_NEW(pool, uint32_t, NAIVE_NODES + 1),
                          .successors = ONUS_NEW(pool, uint32_t, (size_t)NAIVE_NODES * 16),
                          .owners = ONUS_NEW(pool, uint32_t, NAIVE_NODES),
                          .flags = ONUS_NEW(pool, uint8_t, NAIVE_NODES)};
    REQUIRE(arena->offsets && arena->successors && arena->owners && arena->flags);
    for (uint32_t at = 0, edge = 0; at < game->node_count; at++) {
        const naive_node *node = &game->nodes[at];
        const bool on_path = node->next_on_path != ONUS_NONE;
        const bool optimistic = game->query->direction == ONUS__DIRECTION__DIRECTION_OPTIMISTIC;
        arena->owners[at] =
            optimistic && !on_path && onus_is_actor(node->owner) ? ONUS_HELPERS : node->owner;
        arena->flags[at] = on_path                             ? ONUS_ON_PATH
                           : has_label(game->model, "bad", at) ? ONUS_TARGET
                                                               : 0;
        if (on_path)
            arena->successors[edge++] = node->next_on_path;
        for (uint32_t place = 0; place < node->next_count; place++)
            arena->successors[edge++] = node->next[place];
        arena->offsets[at + 1] = edge;
    }
}

naive_game *build_naive_game(onus_pool *pool, const onus_model *model, const Onus__Query *query)
{
    naive_game *game = ONUS_NEW(pool, naive_game, 1);
    REQUIRE(game != NULL);
    game->model = model;
    game->query = query;
    game->path_start = ONUS_NONE;
    memset(game->path_choices, 0xff, sizeof game->path_choices);
    for (uint32_t steps = 1; query->direction != ONUS__DIRECTION__DIRECTION_FORWARD &&
                             steps <= model->state_count && !find_path(game, ONUS_NONE, steps);)
        steps++;
    for (uint32_t state = 0; state < model->state_count; state++)
        add_node(game, ONUS_ADVERSARY);
    for (uint32_t state = 0; state < model->state_count; state++)
        add_state(game, state);
    const uint32_t start = add_node(game, ONUS_ADVERSARY);
    for (uint32_t at = 0; at < model->initial_count; at++)
        add_edge(game, start, model->initial_states[at],
                 model->initial_states[at] == game->path_start);
    flatten(pool, game, start);
    return game;
}

bool *solve_all_coalitions(onus_pool *pool, const naive_game *game)
{
    bool *wins = ONUS_NEW(pool, bool, (size_t)1 << game->actor_count);
    REQUIRE(wins != NULL);
    for (onus_bits coalition = 0; coalition >> game->actor_count == 0; coalition++)
        wins[coalition] = wins_naively(&game->arena, coalition);
    return wins;
}

static uint64_t factorial(uint32_t number)
{
    return number < 2 ? 1 : number * factorial(number - 1);
}

static uint64_t common_divisor(uint64_t left, uint64_t right)
{
    return right == 0 ? left : common_divisor(right, left % right);
}

const char *naive_value(onus_pool *pool, const naive_game *game, const bool *wins, uint32_t actor)
{
    const uint32_t count = game->actor_count;
    const bool shapley = game->query->index == ONUS__INDEX__INDEX_SHAPLEY;
    uint64_t sum = 0;
    for (uint32_t coalition = 0; coalition >> count == 0; coalition++) {
        const uint32_t size = (uint32_t)__builtin_popcount(coalition);
        if (!wins[coalition] && wins[coalition | 1U << actor])
            sum += shapley ? factorial(size) * factorial(count - size - 1) : 1;
    }
    const uint64_t whole = shapley ? factorial(count) : (UINT64_C(1) << count) / 2;
    if (sum == 0 || sum == whole)
        return sum == 0 ? "0" : "1";
    const uint64_t divisor = common_divisor(whole, sum);
    return onus_format(pool, "%llu/%llu", (unsigned long long)(sum / divisor),
                       (unsigned long long)(whole / divisor));
}
