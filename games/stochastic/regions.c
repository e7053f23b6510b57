/* The seeker is the player who wants a target, and the hider the other. */
#include "games/stochastic/regions.h"

#include "games/components.h"
#include "games/stochastic/effort.h"

enum {
    HOPEFUL = 1,  /* The seeker has some chance of a target, without entering a doubtful node. */
    DOUBTFUL = 2, /* The seeker has no way to a target with probability 1. */
};

/* Both questions give all actors to one side: whether the seeker is certain to succeed without
 * them, and whether it is certain to fail with them. */
typedef struct analysis {
    onus_effort effort;
    const onus_arena *arena;
    onus_components components;
    onus_predecessors predecessors;
    uint32_t seeker; /* ONUS_HELPERS or ONUS_ADVERSARY. */
    bool actors_seek;
    uint8_t *marks;
    uint32_t *missing; /* How many more successors need the mark; 0 outside the component. */
    uint32_t *queue;
    const uint32_t *nodes; /* The component in hand. */
    uint32_t count;
} analysis;

/* Chance is on the side of whichever mark is spreading. */
static uint32_t successors_needed(const analysis *analysis, uint32_t node, uint8_t mark)
{
    const onus_arena *arena = analysis->arena;
    const uint32_t owner = arena->owners[node];
    const bool seeks = onus_is_actor(owner) ? analysis->actors_seek : owner == analysis->seeker;
    const bool willing = owner == ONUS_CHANCE || seeks == (mark == HOPEFUL);
    return willing ? 1 : arena->offsets[node + 1] - arena->offsets[node];
}

/* Marks the nodes of the component that are drawn to marked ones with some probability. */
static bool spread(analysis *analysis, uint8_t mark)
{
    const onus_arena *arena = analysis->arena;
    uint32_t queued = 0;
    for (uint32_t at = 0; at < analysis->count; at++) {
        const uint32_t node = analysis->nodes[at];
        uint32_t missing = analysis->marks[node] == 0 ? successors_needed(analysis, node, mark) : 0;
        for (uint32_t edge = arena->offsets[node]; missing > 0 && edge < arena->offsets[node + 1];
             edge++)
            if (analysis->marks[arena->successors[edge]] == mark && --missing == 0)
                analysis->queue[queued++] = node;
        analysis->missing[node] = missing;
        if (!onus_spend(&analysis->effort, 1))
            return false;
    }
    const onus_predecessors *back = &analysis->predecessors;
    while (queued > 0) {
        const uint32_t node = analysis->queue[--queued];
        analysis->marks[node] = mark;
        for (uint32_t edge = back->offsets[node]; edge < back->offsets[node + 1]; edge++) {
            uint32_t *missing = &analysis->missing[back->nodes[edge]];
            if (*missing > 0 && --*missing == 0)
                analysis->queue[queued++] = back->nodes[edge];
        }
        if (!onus_spend(&analysis->effort, 1))
            return false;
    }
    for (uint32_t at = 0; at < analysis->count; at++)
        analysis->missing[analysis->nodes[at]] = 0;
    return true;
}

/* Nodes without hope are doubtful, and their doubt can take the hope of others away. */
static bool spread_doubt(analysis *analysis)
{
    for (;;) {
        if (!spread(analysis, DOUBTFUL) || !spread(analysis, HOPEFUL))
            return false;
        bool settled = true;
        for (uint32_t at = 0; at < analysis->count; at++)
            settled &= analysis->marks[analysis->nodes[at]] != 0;
        if (settled)
            return true;
        for (uint32_t at = 0; at < analysis->count; at++) {
            uint8_t *mark = &analysis->marks[analysis->nodes[at]];
            *mark = *mark == HOPEFUL ? 0 : DOUBTFUL;
        }
    }
}

static bool mark_nodes(analysis *analysis, bool actors_seek)
{
    const onus_components *components = &analysis->components;
    analysis->actors_seek = actors_seek;
    for (uint32_t node = 0; node < analysis->arena->node_count; node++)
        analysis->marks[node] = analysis->arena->flags[node] & ONUS_TARGET ? HOPEFUL : 0;
    for (uint32_t at = 0; at < components->count; at++) {
        analysis->nodes = components->order + components->offsets[at];
        analysis->count = components->offsets[at + 1] - components->offsets[at];
        if (!(actors_seek ? spread(analysis, HOPEFUL) : spread_doubt(analysis)))
            return false;
    }
    return true;
}

uint8_t *onus_find_stochastic_regions(onus_pool *pool, const onus_arena *arena)
{
    ONUS_SCRATCH(scratch, pool->context);
    const bool safe_seeks = arena->objective == ONUS_REACH;
    analysis analysis = {
        .effort = {.context = pool->context, .limit = UINT64_MAX},
        .arena = arena,
        .seeker = safe_seeks ? ONUS_HELPERS : ONUS_ADVERSARY,
        .marks = ONUS_NEW(&scratch, uint8_t, arena->node_count),
        .missing = ONUS_NEW(&scratch, uint32_t, arena->node_count),
        .queue = ONUS_NEW(&scratch, uint32_t, arena->node_count),
    };
    uint8_t *regions = ONUS_NEW(pool, uint8_t, arena->node_count);
    if (analysis.marks == NULL || analysis.missing == NULL || analysis.queue == NULL ||
        regions == NULL ||
        !onus_find_components(&scratch, arena, ONUS_NONE, NULL, &analysis.components) ||
        !onus_find_predecessors(&scratch, arena, &analysis.predecessors) ||
        !mark_nodes(&analysis, false))
        return NULL;
    for (uint32_t node = 0; node < arena->node_count; node++)
        if (analysis.marks[node] == HOPEFUL)
            regions[node] = safe_seeks ? ONUS_WON : ONUS_LOST;
    if (!mark_nodes(&analysis, true))
        return NULL;
    for (uint32_t node = 0; node < arena->node_count; node++)
        if (analysis.marks[node] != HOPEFUL)
            regions[node] = safe_seeks ? ONUS_LOST : ONUS_WON;
    return regions;
}
