#include "games/quantitative/bounds.h"

#include <float.h>
#include <math.h>

#if defined(__x86_64__)
#include <immintrin.h>
#endif

typedef double vector __attribute__((vector_size(ONUS_VECTOR_BYTES), may_alias));

enum {
    WIDTH = ONUS_VECTOR_BYTES / sizeof(double),
    MOST_PARTS = ONUS_NUMBER_LANES * sizeof(onus_pair) / ONUS_VECTOR_BYTES, /* Vectors per node. */
};

/* With `parts` a constant, a node's vectors stay in registers. */
#define UNROLLED static inline __attribute__((always_inline))
#define EACH_PART(step)                                                                            \
    for (size_t part = 0; part < parts; part++)                                                    \
    (step)

/* Covers what underflow loses, and keeps slow subnormal numbers away. */
static const double negligible = 0x1p-960;

#if defined(__AVX512F__)
#define EXTREME(which, order, left, right) _mm512_##which##_pd(left, right)
static const vector directions = {1, -1, 1, -1, 1, -1, 1, -1};
#elif defined(__AVX2__)
#define EXTREME(which, order, left, right) _mm256_##which##_pd(left, right)
static const vector directions = {1, -1, 1, -1};
#elif defined(__x86_64__)
#define EXTREME(which, order, left, right) _mm_##which##_pd(left, right)
static const vector directions = {1, -1};
#else
#define EXTREME(which, order, left, right)                                                         \
    ((vector){left[0] order right[0] ? left[0] : right[0],                                         \
              left[1] order right[1] ? left[1] : right[1]})
static const vector directions = {1, -1};
#endif

static inline vector larger(vector left, vector right)
{
    return EXTREME(max, >, left, right);
}

static inline vector smaller(vector left, vector right)
{
    return EXTREME(min, <, left, right);
}

/* Allows for a relative error of so many epsilons. */
static inline vector round_outwards(vector bounds, double epsilons)
{
    return bounds * (1 - directions * (epsilons * DBL_EPSILON));
}

UNROLLED vector earn(const onus_bounds *bounds, uint32_t edge, vector next)
{
    if (bounds->arena.rewards == NULL || bounds->arena.rewards[edge] == 0)
        return next;
    return round_outwards(next + directions * bounds->arena.rewards[edge], 3);
}

UNROLLED vector successor_of(const onus_bounds *bounds, uint32_t edge, size_t parts, size_t part)
{
    return ((vector *)bounds->pairs)[bounds->arena.successors[edge] * parts + part];
}

/* Who moves gets the best of the successors' bounds, and the other side the worst. Here and in
 * draw(), `result` comes with those of the first edge. */
UNROLLED void decide(const onus_bounds *bounds, uint32_t node, size_t parts, vector *result)
{
    const onus_arena *arena = &bounds->arena;
    const onus_turn *turn =
        &bounds->turns[bounds->maximising[node]][(arena->flags[node] & ONUS_ON_PATH) != 0];
    for (uint32_t edge = arena->offsets[node] + 1; edge < arena->offsets[node + 1]; edge++) {
        for (size_t part = 0; part < parts; part++) {
            const vector next = earn(bounds, edge, successor_of(bounds, edge, parts, part));
            result[part] = larger(result[part], smaller(next, ((vector *)turn->up_to)[part]));
            result[part] = smaller(result[part], larger(next, ((vector *)turn->down_to)[part]));
        }
    }
}

/* A rounded mean is never quite 0 or 1, but the least is if all are. */
UNROLLED void draw(const onus_bounds *bounds, uint32_t node, size_t parts, bool hostile,
                   vector *result)
{
    const onus_arena *arena = &bounds->arena;
    const onus_range edges = {arena->offsets[node], arena->offsets[node + 1]};
    vector mean[MOST_PARTS];
    EACH_PART(mean[part] = result[part] * onus_weight_of(arena, edges.first) - negligible);
    for (uint32_t edge = edges.first + 1; edge < edges.end; edge++) {
        for (size_t part = 0; part < parts; part++) {
            const vector next = earn(bounds, edge, successor_of(bounds, edge, parts, part));
            mean[part] += next * onus_weight_of(arena, edge);
            result[part] = smaller(result[part], next);
        }
    }
    /* Each term is off by an epsilon, each addition by half of one, the probabilities by two. */
    const double epsilons = edges.end - edges.first + 4.0;
    if (!hostile)
        EACH_PART(result[part] = larger(result[part], round_outwards(mean[part], epsilons)));
}

/* A leaver that changed its move on a tie might go round in circles. Its opponent would not mind.
 */
static void note_move(const onus_bounds *bounds, uint32_t node, vector proved, bool anew)
{
    const onus_side mover = bounds->maximising[node] & 1 ? ONUS_MAXIMISER : ONUS_MINIMISER;
    const double known = bounds->pairs[node][mover];
    const bool tie_will_do = mover != bounds->plan->leaver && !onus_is_settled(bounds, node, 0);
    if (!anew && (tie_will_do ? proved[mover] < known : proved[mover] <= known))
        return;
    /* A move that was best with fewer steps left, and still is, does not waste any. */
    const uint32_t kept = bounds->moves[node];
    if (anew && earn(bounds, kept, successor_of(bounds, kept, 1, 0))[mover] == proved[mover])
        return;
    uint32_t edge = bounds->arena.offsets[node];
    while (earn(bounds, edge, successor_of(bounds, edge, 1, 0))[mover] != proved[mover])
        edge++;
    bounds->moves[node] = edge;
}

UNROLLED bool sweep(const onus_bounds *bounds, onus_update update, const uint32_t *order,
                    onus_range range, size_t parts)
{
    bool changed = false;
    bool carried = false;
    vector proved[MOST_PARTS] = {0};
    for (uint32_t at = range.first; at < range.end; at++) {
        const uint32_t node = order == NULL ? at : order[at];
        const uint32_t first = bounds->arena.offsets[node];
        if (!carried)
            EACH_PART(proved[part] = successor_of(bounds, first, parts, part));
        EACH_PART(proved[part] = earn(bounds, first, proved[part]));
        if (bounds->arena.owners[node] == ONUS_CHANCE) {
            draw(bounds, node, parts, update == ONUS_LOWER, proved);
        } else {
            decide(bounds, node, parts, proved);
            if (parts == 1 && WIDTH == 2 && update != ONUS_LOWER && bounds->moves != NULL)
                note_move(bounds, node, proved[0], update == ONUS_REPLACE);
        }
        carried = update == ONUS_SKIM && bounds->plan->inner[node] && at + 1 < range.end;
        vector *own = (vector *)bounds->pairs + node * parts;
        for (size_t part = 0; !carried && part < parts; part++) {
            if (update == ONUS_LOWER) {
                const vector floor = ((const vector *)bounds->floors)[at * parts + part];
                proved[part] = larger(floor, smaller(own[part], proved[part]));
                for (size_t element = 0; element < WIDTH; element++)
                    changed |= proved[part][element] != own[part][element];
            }
            own[part] = update <= ONUS_SKIM ? larger(own[part], proved[part]) : proved[part];
        }
    }
    return changed;
}

UNROLLED bool sweep_parts(const onus_bounds *bounds, onus_update update, const uint32_t *order,
                          onus_range range)
{
    const size_t parts = bounds->lanes * sizeof(onus_pair) / ONUS_VECTOR_BYTES;
    if (parts == 1)
        return sweep(bounds, update, order, range, 1);
    if (parts == MOST_PARTS)
        return sweep(bounds, update, order, range, MOST_PARTS);
    return parts == 2 ? sweep(bounds, update, order, range, 2)
                      : sweep(bounds, update, order, range, MOST_PARTS / 2);
}

bool ONUS_KERNEL(onus_update_bounds)(const onus_bounds *bounds, onus_update update,
                                     const uint32_t *order, onus_range range)
{
    /* A copy, which the compiler knows that no store to the pairs can change. */
    const onus_bounds local = *bounds;
    return update == ONUS_SKIM      ? sweep_parts(&local, ONUS_SKIM, order, range)
           : update == ONUS_RAISE   ? sweep_parts(&local, ONUS_RAISE, order, range)
           : update == ONUS_REPLACE ? sweep_parts(&local, ONUS_REPLACE, order, range)
                                    : sweep_parts(&local, ONUS_LOWER, order, range);
}
