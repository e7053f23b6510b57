/* Solves a naive game for one coalition at a time, and weighs the results. */
#include "tests/analysis/naive.h"
#include "tests/support/arenas.h"
#include "tests/support/runner.h"

#include <math.h>

/* The game once the coalition is known: no node is an actor's any more. */
typedef struct settled_game {
    onus_arena arena;
    uint32_t offsets[NAIVE_NODES + 1], successors[8 * NAIVE_NODES], owners[NAIVE_NODES];
    uint8_t flags[NAIVE_NODES], priorities[NAIVE_NODES];
    const naive_edge *edges[8 * NAIVE_NODES];
} settled_game;

static settled_game *settle(const naive_game *game, uint32_t coalition, bool negated)
{
    static settled_game settled;
    const bool optimistic = game->query->direction == ONUS__DIRECTION__DIRECTION_OPTIMISTIC &&
                            game->path_start != ONUS_NONE;
    REQUIRE(game->node_count <= NAIVE_NODES);
    settled.arena = (onus_arena){.node_count = game->node_count,
                                 .offsets = settled.offsets,
                                 .successors = settled.successors,
                                 .owners = settled.owners,
                                 .flags = settled.flags,
                                 .priorities = settled.priorities};
    for (uint32_t at = 0, count = 0; at < game->node_count; at++) {
        const naive_node *node = &game->nodes[at];
        bool on_path = false;
        for (uint32_t edge = 0; edge < node->edge_count; edge++)
            on_path = on_path || node->edges[edge].on_path;
        const bool safe =
            node->helpers || (node->owners & (optimistic && !on_path ? ~0U : coalition));
        settled.owners[at] = safe                      ? ONUS_HELPERS
                             : node->drawn && !on_path ? ONUS_CHANCE
                                                       : ONUS_ADVERSARY;
        settled.priorities[at] = (uint8_t)(node->position.priority + negated);
        for (uint32_t edge = 0; edge < node->edge_count; edge++) {
            if (!safe && on_path && !node->edges[edge].on_path)
                continue;
            settled.edges[count] = &node->edges[edge];
            settled.successors[count++] = node->edges[edge].next;
        }
        settled.offsets[at + 1] = count;
    }
    return &settled;
}

bool wins_naive_game(const naive_game *game, uint32_t coalition, onus_measure measure, bool negated)
{
    settled_game *settled = settle(game, coalition, negated);
    settled->arena.payoff.measure = measure;
    return wins_naively(&settled->arena, 0);
}

static double look_ahead(const settled_game *settled, const double *values, uint32_t node,
                         bool minimise)
{
    double least = INFINITY;
    double most = 0;
    double sum = 0;
    double weights = 0;
    for (uint32_t at = settled->offsets[node]; at < settled->offsets[node + 1]; at++) {
        const naive_edge *edge = settled->edges[at];
        const double value = edge->reward + values[edge->next];
        least = value < least ? value : least;
        most = value > most ? value : most;
        sum += edge->weight * value;
        weights += edge->weight;
    }
    return settled->owners[node] == ONUS_CHANCE                  ? sum / weights
           : (settled->owners[node] == ONUS_HELPERS) == minimise ? least
                                                                 : most;
}

/* The probability of a co-safety objective is iterated up from where the maximiser wins almost
 * surely, and that of a safety objective down from where it has any chance. An expected reward is
 * iterated down, where the minimiser can reach a target almost surely. */
static void start_values(const naive_game *game, settled_game *settled, bool minimise,
                         double *values)
{
    const Onus__Query *query = game->query;
    const bool probability =
        query->property == NULL || query->property->measure == ONUS__MEASURE__MEASURE_PROBABILITY;
    bool won[NAIVE_NODES];
    uint32_t owners[NAIVE_NODES];
    onus_arena arena = settled->arena;
    arena.owners = owners;
    const Onus__Automaton *automaton = query->automaton; /* Its last state is its sink. */
    const bool safety = automaton == NULL ? query->objective == ONUS__OBJECTIVE__OBJECTIVE_AVOID
                                          : automaton->priorities[automaton->n_priorities - 1] == 1;
    arena.payoff.measure = safety ? ONUS_POSITIVE : ONUS_ALMOST_SURE;
    const bool swap = probability == minimise;
    for (uint32_t node = 0; node < game->node_count; node++)
        owners[node] = !swap || settled->owners[node] == ONUS_CHANCE ? settled->owners[node]
                       : settled->owners[node] == ONUS_HELPERS       ? ONUS_ADVERSARY
                                                                     : ONUS_HELPERS;
    solve_naively(&arena, &(onus_bits){0}, won);
    for (uint32_t node = 0; node < game->node_count; node++)
        values[node] = probability                                            ? won[node]
                       : query->objective != ONUS__OBJECTIVE__OBJECTIVE_REACH ? 0
                       : !won[node]                                           ? INFINITY
                       : game->nodes[node].position.over                      ? 0
                                                                              : 1e6;
}

double naive_number(const naive_game *game, uint32_t coalition, bool minimise)
{
    settled_game *settled = settle(game, coalition, false);
    double values[NAIVE_NODES] = {0};
    start_values(game, settled, minimise, values);
    for (double change = 1; change > 1e-14;) {
        change = 0;
        for (uint32_t node = game->node_count; node-- > 0;) {
            if (isinf(values[node]))
                continue;
            const double value = look_ahead(settled, values, node, minimise);
            change = fmax(change, fabs(value - values[node]) / (1 + value));
            values[node] = value;
        }
    }
    return values[0] < 1e-11 ? 0 : values[0];
}

bool *solve_all_coalitions(onus_pool *pool, const naive_game *game)
{
    bool *wins = ONUS_NEW(pool, bool, (size_t)1 << game->actor_count);
    REQUIRE(wins != NULL);
    for (uint32_t coalition = 0; coalition >> game->actor_count == 0; coalition++)
        wins[coalition] = wins_naive_game(game, coalition, ONUS_SURE, false);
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

double weigh_naively(const naive_game *game, const double *numbers, uint32_t actor)
{
    const uint32_t count = game->actor_count;
    double sum = 0;
    for (uint32_t coalition = 0; coalition >> count == 0; coalition++) {
        const uint32_t size = (uint32_t)__builtin_popcount(coalition);
        if (coalition >> actor & 1)
            continue;
        const double weight =
            game->query->index == ONUS__INDEX__INDEX_SHAPLEY
                ? (double)(factorial(size) * factorial(count - size - 1)) / (double)factorial(count)
                : ldexp(2, -(int)count);
        sum += weight * (numbers[coalition | 1U << actor] - numbers[coalition]);
    }
    return sum;
}
