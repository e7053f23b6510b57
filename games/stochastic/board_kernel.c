#include "games/stochastic/board.h"

#include <float.h>

#if defined(__x86_64__)
#include <immintrin.h>
#endif

typedef double vector __attribute__((vector_size(ONUS_VECTOR_BYTES), may_alias));

enum {
    WIDTH = ONUS_VECTOR_BYTES / sizeof(double),
    PARTS = ONUS_BOARD_LANES * sizeof(onus_pair) / ONUS_VECTOR_BYTES, /* Vectors per node. */
};

/* With `parts` a constant, a node's vectors stay in registers. */
#define UNROLLED static inline __attribute__((always_inline))

/* Covers what underflow loses, and keeps slow subnormal numbers off the board. */
static const double negligible = 0x1p-960;

#if defined(__AVX512F__)
#define EXTREME(which, order, left, right) _mm512_##which##_pd(left, right)
#elif defined(__AVX2__)
#define EXTREME(which, order, left, right) _mm256_##which##_pd(left, right)
#elif defined(__x86_64__)
#define EXTREME(which, order, left, right) _mm_##which##_pd(left, right)
#else
#define EXTREME(which, order, left, right)                                                         \
    ((vector){left[0] order right[0] ? left[0] : right[0],                                         \
              left[1] order right[1] ? left[1] : right[1]})
#endif

static inline vector larger(vector left, vector right)
{
    return EXTREME(max, >, left, right);
}

static inline vector smaller(vector left, vector right)
{
    return EXTREME(min, <, left, right);
}

/* Who moves gets the best of the successors' guarantees, and the other player the worst. */
UNROLLED void decide(const onus_board *board, uint32_t node, size_t parts, vector *result)
{
    const onus_arena *arena = &board->plan->arena;
    const vector *cells = (const vector *)board->guarantees;
    const vector *signs = (const vector *)board->signs + arena->owners[node] * parts;
    uint32_t edge = arena->offsets[node];
    for (size_t part = 0; part < parts; part++)
        result[part] = signs[part] * cells[arena->successors[edge] * parts + part];
    while (++edge < arena->offsets[node + 1])
        for (size_t part = 0; part < parts; part++)
            result[part] =
                larger(result[part], signs[part] * cells[arena->successors[edge] * parts + part]);
    for (size_t part = 0; part < parts; part++)
        result[part] *= signs[part];
}

UNROLLED void take_least(const onus_board *board, uint32_t node, size_t parts, vector *result)
{
    const onus_arena *arena = &board->plan->arena;
    const vector *cells = (const vector *)board->guarantees;
    uint32_t edge = arena->offsets[node];
    for (size_t part = 0; part < parts; part++)
        result[part] = cells[arena->successors[edge] * parts + part];
    while (++edge < arena->offsets[node + 1])
        for (size_t part = 0; part < parts; part++)
            result[part] = smaller(result[part], cells[arena->successors[edge] * parts + part]);
}

UNROLLED void take_mean(const onus_board *board, uint32_t node, size_t parts, vector *result)
{
    const onus_arena *arena = &board->plan->arena;
    const vector *cells = (const vector *)board->guarantees;
    /* Each term is off by an epsilon, each addition by half of one, the probabilities by two. */
    const double kept = 1 - (arena->offsets[node + 1] - arena->offsets[node] + 4.0) * DBL_EPSILON;
    for (size_t part = 0; part < parts; part++)
        result[part] = (vector){0} - negligible;
    for (uint32_t edge = arena->offsets[node]; edge < arena->offsets[node + 1]; edge++)
        for (size_t part = 0; part < parts; part++)
            result[part] +=
                cells[arena->successors[edge] * parts + part] * (arena->probabilities[edge] * kept);
}

/* A seeker that changed its move on a tie might go round in circles. A hider would not mind. */
static void note_move(const onus_board *board, uint32_t node, double best)
{
    const onus_arena *arena = &board->plan->arena;
    if (board->plan->seeker == ONUS_SAFE_PLAYER ? best <= board->guarantees[node][ONUS_SAFE_PLAYER]
                                                : best < board->guarantees[node][ONUS_SAFE_PLAYER])
        return;
    uint32_t edge = arena->offsets[node];
    while (board->guarantees[arena->successors[edge]][ONUS_SAFE_PLAYER] != best)
        edge++;
    board->moves[node] = edge;
}

/* A mean is never quite 1, but the least is if all are. A `single` lane has time for both. */
UNROLLED void draw(const onus_board *board, uint32_t node, size_t parts, bool single,
                   vector *result)
{
    const uint32_t *edges = &board->plan->arena.offsets[node];
    if (edges[1] - edges[0] == 1) {
        take_least(board, node, parts, result);
        return;
    }
    take_mean(board, node, parts, result);
    if (single) {
        vector least;
        take_least(board, node, 1, &least);
        *result = larger(*result, least);
    }
}

UNROLLED void sweep(const onus_board *board, onus_range nodes, size_t parts, bool single)
{
    for (uint32_t node = nodes.first; node < nodes.end; node++) {
        vector proved[PARTS];
        if (board->plan->arena.owners[node] == ONUS_CHANCE) {
            draw(board, node, parts, single, proved);
        } else {
            decide(board, node, parts, proved);
            if (single)
                note_move(board, node, proved[0][ONUS_SAFE_PLAYER]);
        }
        vector *cell = (vector *)board->guarantees + node * parts;
        for (size_t part = 0; part < parts; part++)
            cell[part] = larger(cell[part], proved[part]);
    }
}

void ONUS_KERNEL(onus_sweep)(const onus_board *board, onus_range nodes)
{
    /* Copies, which the compiler knows that no store to the guarantees can change. */
    const onus_plan plan = *board->plan;
    onus_board local = *board;
    local.plan = &plan;
    if (board->lanes == 1)
        sweep(&local, nodes, 1, true);
    else
        sweep(&local, nodes, PARTS, false);
}

UNROLLED bool lower(const onus_board *board, uint32_t node, const vector *floors, size_t parts)
{
    vector left[PARTS];

    if (board->plan->arena.owners[node] == ONUS_CHANCE)
        take_least(board, node, parts, left);
    else
        decide(board, node, parts, left);
    vector *cell = (vector *)board->guarantees + node * parts;
    vector fall = {0};
    for (size_t part = 0; part < parts; part++) {
        const vector lowered = larger(floors[part], smaller(cell[part], left[part]));
        fall += cell[part] - lowered;
        cell[part] = lowered;
    }
    bool changed = false;
    for (size_t at = 0; at < WIDTH; at++)
        changed |= fall[at] > 0;
    return changed;
}

bool ONUS_KERNEL(onus_lower)(const onus_board *board, uint32_t node, const double *floors)
{
    return board->lanes == 1 ? lower(board, node, (const vector *)floors, 1)
                             : lower(board, node, (const vector *)floors, PARTS);
}
