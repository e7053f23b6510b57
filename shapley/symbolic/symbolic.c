#include "shapley/symbolic/symbolic.h"

#include "games/fixpoint.h"
#include "shapley/enumerate/enumerate.h"
#include "shapley/symbolic/bdd.h"
#include "shapley/symbolic/integrate.h"
#include "shapley/symbolic/orders.h"

#include <math.h>

enum { FIRST_COLLECTION = 1 << 18, FIRST_ROUND_STEPS = 1 << 16, GROWTH_PER_ROUND = 4 };
enum { FEW_ACTORS = 24 }; /* Their order matters too little to pay for trying several. */

/* The lattice of decision diagrams. */
typedef struct functions {
    onus_bdd bdd;
    onus_fixpoint fixpoint;
    const uint32_t *levels;
    uint32_t *of_node;
    uint32_t *last_readers; /* Per node: once a later one is updated, nothing reads it again. */
    size_t next_collection;
} functions;

static void set(void *data, uint32_t node, bool top)
{
    ((functions *)data)->of_node[node] = top ? ONUS_BDD_TRUE : ONUS_BDD_FALSE;
}

static bool collect(functions *functions, uint32_t current)
{
    const onus_arena *arena = &functions->fixpoint.reduced->arena;
    for (uint32_t node = ONUS_FIRST_OPEN_NODE; node < current; node++)
        if (functions->last_readers[node] < current)
            functions->of_node[node] = ONUS_BDD_FALSE;
    if (!onus_bdd_collect(&functions->bdd, functions->of_node, arena->node_count))
        return false;
    functions->next_collection =
        FIRST_COLLECTION + arena->node_count + 3 * functions->bdd.nodes.count;
    return true;
}

static uint32_t evaluate(functions *functions, uint32_t node)
{
    const onus_arena *arena = &functions->fixpoint.reduced->arena;
    onus_bdd *bdd = &functions->bdd;
    const uint32_t owner = arena->owners[node];
    uint32_t all = owner == ONUS_HELPERS ? ONUS_BDD_FALSE : ONUS_BDD_TRUE;
    uint32_t some = ONUS_BDD_FALSE;
    for (uint32_t edge = arena->offsets[node]; edge < arena->offsets[node + 1]; edge++) {
        const uint32_t next = functions->of_node[arena->successors[edge]];
        if (edge < onus_reach_end(arena, node))
            all = onus_bdd_and(bdd, all, next);
        if (owner != ONUS_ADVERSARY)
            some = onus_bdd_or(bdd, some, next);
    }
    if (onus_is_actor(owner) && some != ONUS_NONE && all != ONUS_NONE)
        some = onus_bdd_and(bdd, onus_bdd_variable(bdd, functions->levels[owner]), some);
    return onus_bdd_or(bdd, all, some);
}

static bool update(void *data, uint32_t node)
{
    functions *functions = data;
    const bool roomy =
        functions->bdd.nodes.count < functions->next_collection || collect(functions, node);
    const uint32_t fresh = roomy ? evaluate(functions, node) : ONUS_NONE;
    if (fresh == ONUS_NONE || ++functions->bdd.steps > functions->bdd.step_limit) {
        functions->fixpoint.update_limit = 0;
        return false;
    }
    const bool changed = fresh != functions->of_node[node];
    functions->of_node[node] = fresh;
    return changed;
}

static uint32_t *find_last_readers(onus_pool *pool, const onus_reduced *reduced)
{
    const onus_arena *arena = &reduced->arena;
    uint32_t *readers = ONUS_NEW(pool, uint32_t, arena->node_count);
    for (uint32_t node = 0, cycle = 0; readers != NULL && node < arena->node_count; node++) {
        cycle += cycle < reduced->cycle_count && reduced->cycles[cycle].end == node;
        const bool cyclic = cycle < reduced->cycle_count && reduced->cycles[cycle].first <= node;
        for (uint32_t edge = arena->offsets[node]; edge < arena->offsets[node + 1]; edge++)
            readers[arena->successors[edge]] = cyclic ? reduced->cycles[cycle].end : node;
        if (!onus_tick(pool->context, node))
            return NULL;
    }
    return readers;
}

/* Leaves in the manager only the nodes of v, whose root is `*root`. False if the context fails or
 * the steps run out. */
static bool build(onus_pool *pool, const onus_reduced *reduced, uint32_t order, uint64_t steps,
                  functions *functions, uint32_t *root)
{
    *functions = (struct functions){
        .levels = onus_order_actors(pool, reduced, order),
        .of_node = ONUS_NEW(pool, uint32_t, reduced->arena.node_count),
        .last_readers = find_last_readers(pool, reduced),
        .next_collection = FIRST_COLLECTION,
    };
    if (functions->levels == NULL || functions->of_node == NULL ||
        functions->last_readers == NULL || !onus_bdd_init(pool, &functions->bdd, steps) ||
        !onus_fixpoint_init(pool, &functions->fixpoint, reduced) ||
        !onus_fixpoint_solve(&functions->fixpoint, (onus_lattice){set, update}, functions) ||
        functions->fixpoint.update_limit == 0)
        return false;
    *root = functions->of_node[reduced->arena.initial];
    return onus_bdd_collect(&functions->bdd, root, 1);
}

/* What ONUS_AUTO lets a diagram try: a sixteenth of the forecast for enumerating, which so loses
 * little, and at most some seconds. A millisecond's enumeration is not worth avoiding, and a
 * diagram takes a step per edge and sweep at the very least. */
static uint64_t automatic_effort(const onus_reduced *reduced)
{
    const double enumeration = onus_enumeration_effort(reduced);
    const double least = (double)onus_edge_count(&reduced->arena) * onus_expected_sweeps(reduced);
    return enumeration > 25000 && enumeration / 16 > least ? (uint64_t)fmin(enumeration / 16, 4e7)
                                                           : 0;
}

bool onus_symbolic(onus_pool *pool, const onus_coalition_game *game, const onus_settings *settings,
                   onus_values *values)
{
    const onus_reduced *reduced = &game->reduced;
    const uint64_t effort = settings->engine == ONUS_AUTO ? automatic_effort(reduced) : UINT64_MAX;
    const uint32_t order_count = reduced->arena.actor_count <= FEW_ACTORS ? 1 : ONUS_ORDER_COUNT;
    uint64_t steps = FIRST_ROUND_STEPS + 2 * (uint64_t)onus_edge_count(&reduced->arena);
    for (uint64_t left = effort; left > 0; steps *= GROWTH_PER_ROUND) {
        for (uint32_t order = 0; order < order_count && left > 0; order++) {
            ONUS_SCRATCH(scratch, pool->context);
            const uint64_t granted = order_count > 1 && steps < left ? steps : left;
            functions functions;
            onus_function function = {.actor_count = reduced->arena.actor_count};
            onus_progress(pool->context, "building the decision diagram", -1);
            if (build(&scratch, reduced, order, granted, &functions, &function.root)) {
                function.nodes = functions.bdd.nodes.items;
                function.node_count = (uint32_t)functions.bdd.nodes.count;
                function.levels = functions.levels;
                return onus_integrate(pool, &function, settings->index, game->kernel, effort,
                                      values);
            }
            if (!onus_poll(pool->context))
                return false;
            left -= granted;
        }
    }
    return false;
}
