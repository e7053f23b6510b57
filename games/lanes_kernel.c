/* The lattices of bit vectors and of rank vectors. */
#include "games/lanes.h"

#if defined(__AVX2__)
#include <immintrin.h>
#endif

/* Compilers handle a few native vectors much better than one that is too wide. */
typedef uint32_t part __attribute__((vector_size(ONUS_VECTOR_BYTES), may_alias));
enum { PARTS = sizeof(onus_vector) / sizeof(part), PREFETCH_EDGES = 96, CACHED_NODES = 8192 };

/* A copy of the pointers, which the compiler can keep in registers. */
typedef struct view {
    onus_arena arena;
    uint32_t prefetch_end; /* An edge; 0 if all values stay in the cache anyway. */
    const part *members;
    part *values;
} view;

ONUS_INLINE part meet(bool ranks, part left, part right)
{
    const part less = (part)(left < right);
    return ranks ? (left & less) | (right & ~less) : left & right;
}

ONUS_INLINE part join(bool ranks, part left, part right)
{
    const part less = (part)(left < right);
    return ranks ? (right & less) | (left & ~less) : left | right;
}

ONUS_INLINE bool any_bit(part bits)
{
#if defined(__AVX512F__)
    return _mm512_test_epi32_mask((__m512i)bits, (__m512i)bits) != 0;
#elif defined(__AVX2__)
    return !_mm256_testz_si256((__m256i)bits, (__m256i)bits);
#else
    return (bits[0] | bits[1] | bits[2] | bits[3]) != 0;
#endif
}

ONUS_INLINE void set(void *values, uint32_t node, bool top)
{
    for (size_t at = 0; at < PARTS; at++)
        ((view *)values)->values[(size_t)node * PARTS + at] = (part){0} - (uint32_t)top;
}

/* In a large component every successor misses the cache, so a sweep asks for them well ahead. */
ONUS_INLINE const part *read_successor(const view *view, uint32_t edge)
{
    const uint32_t *successors = view->arena.successors;
    if (edge < view->prefetch_end)
        __builtin_prefetch(view->values + (size_t)successors[edge + PREFETCH_EDGES] * PARTS, 0, 2);
    return view->values + (size_t)successors[edge] * PARTS;
}

ONUS_INLINE bool update(bool ranks, const view *view, uint32_t node)
{
    const onus_arena *arena = &view->arena;
    const uint32_t end = arena->offsets[node + 1];
    uint32_t edge = arena->offsets[node];
    const part *first = read_successor(view, edge);
    part all[PARTS];
    part some[PARTS];
    for (size_t at = 0; at < PARTS; at++)
        all[at] = some[at] = first[at];
    for (edge++; edge < end; edge++) {
        const part *next = read_successor(view, edge);
        for (size_t at = 0; at < PARTS; at++) {
            all[at] = meet(ranks, all[at], next[at]);
            some[at] = join(ranks, some[at], next[at]);
        }
    }
    for (size_t at = 0; arena->flags[node] & ONUS_ON_PATH && at < PARTS; at++)
        all[at] = first[at];
    const uint32_t owner = arena->owners[node];
    const size_t slot = onus_is_actor(owner) ? owner : arena->actor_count + (owner == ONUS_HELPERS);
    part *value = view->values + (size_t)node * PARTS;
    part changed = {0};
    for (size_t at = 0; at < PARTS; at++) {
        const part fresh =
            join(ranks, all[at], meet(ranks, view->members[slot * PARTS + at], some[at]));
        changed |= fresh ^ value[at];
        value[at] = fresh;
    }
    return any_bit(changed);
}

ONUS_INLINE bool update_bits(void *values, uint32_t node)
{
    return update(false, values, node);
}

ONUS_INLINE bool update_ranks(void *values, uint32_t node)
{
    return update(true, values, node);
}

ONUS_INLINE bool solve(onus_lanes *lanes, onus_lattice lattice)
{
    onus_fixpoint fixpoint = lanes->fixpoint;
    const onus_arena *arena = &fixpoint.reduced->arena;
    view view = {*arena,
                 arena->node_count > CACHED_NODES ? onus_edge_count(arena) - PREFETCH_EDGES : 0,
                 (const part *)lanes->members, (part *)lanes->values};
    const bool solved = onus_fixpoint_solve(&fixpoint, lattice, &view);
    lanes->fixpoint.updates = fixpoint.updates;
    return solved;
}

bool ONUS_KERNEL(onus_solve_bits)(onus_lanes *lanes)
{
    return solve(lanes, (onus_lattice){set, update_bits});
}

bool ONUS_KERNEL(onus_solve_ranks)(onus_lanes *lanes)
{
    return solve(lanes, (onus_lattice){set, update_ranks});
}
