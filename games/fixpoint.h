/* fixpoint.h: solves a reduced yes-or-no game over any distributive lattice.
 *
 * Each node has a value, and one equation holds for all of them:
 *
 *     value(node) = meet(Reach's successors) join (member(owner) meet join(all successors))
 *
 * Nodes of even priority take its greatest solution and the others its least, with higher
 * priorities outside lower ones (Emerson and Jutla 1991). The lattice may be vectors of bits (a
 * coalition per bit), vectors of ranks (an order of the actors per lane) or decision diagrams.
 * The code is inlined so that each lattice gets loops of its own.
 *
 * Nodes outside cycles are updated once. A cycle is swept while much of it changes, and is then
 * finished from a queue. */
#ifndef ONUS_GAMES_FIXPOINT_H
#define ONUS_GAMES_FIXPOINT_H

#include "games/horizon.h"

#define ONUS_INLINE static inline __attribute__((always_inline))

/** A cycle is swept again while more than one in so many of its nodes change. */
enum { ONUS_SWEEP_SHARE = 64 };

typedef struct onus_lattice {
    /** Sets a node's value to the top or the bottom. */
    void (*set)(void *values, uint32_t node, bool top);
    /** Applies the equation to a node and says whether its value changed. */
    bool (*update)(void *values, uint32_t node);
} onus_lattice;

/** What one thread needs to solve an arena again and again. */
typedef struct onus_fixpoint {
    onus_context *context;
    const onus_reduced *reduced;
    uint32_t *queue;
    uint8_t *queued;
    uint64_t updates;      /* So far, over all solutions. */
    uint64_t update_limit; /* Solving gives up soon after that many; a lattice may lower it. */
} onus_fixpoint;

/** A rough forecast of how often one solution goes over the arena. */
uint32_t onus_expected_sweeps(const onus_reduced *reduced);

bool onus_fixpoint_init(onus_pool *pool, onus_fixpoint *fixpoint, const onus_reduced *reduced);

/* Counts an update, and says whether to go on. */
ONUS_INLINE bool onus_fixpoint_tick(onus_fixpoint *fixpoint)
{
    return ++fixpoint->updates <= fixpoint->update_limit &&
           ((fixpoint->updates & 0xfff) != 0 || onus_poll(fixpoint->context));
}

/* Follows up the changes of the `count` nodes that are at the front of the queue. */
ONUS_INLINE bool onus_fixpoint_drain(onus_fixpoint *fixpoint, onus_lattice lattice, void *values,
                                     onus_range cycle, uint32_t level, uint32_t count)
{
    const onus_predecessors *predecessors = &fixpoint->reduced->predecessors;
    const uint32_t capacity = cycle.end - cycle.first + count;
    uint32_t known_changes = count;
    uint32_t tail = count;
    bool going = true;
    for (uint32_t head = 0; count > 0; head = head + 1 == capacity ? 0 : head + 1, count--) {
        const uint32_t node = fixpoint->queue[head];
        if (known_changes > 0) {
            known_changes--;
        } else {
            fixpoint->queued[node] = false;
            going = going && onus_fixpoint_tick(fixpoint);
            if (!going || !lattice.update(values, node))
                continue;
        }
        for (uint32_t at = predecessors->offsets[node]; at < predecessors->offsets[node + 1];
             at++) {
            const uint32_t source = predecessors->nodes[at];
            if (source >= cycle.end || fixpoint->queued[source] ||
                fixpoint->reduced->arena.priorities[source] > level)
                continue;
            fixpoint->queued[source] = true;
            fixpoint->queue[tail] = source;
            tail = tail + 1 == capacity ? 0 : tail + 1;
            count++;
        }
    }
    return going;
}

/* Applies the equation to the nodes of a cycle with priorities up to `level`, until it holds. */
ONUS_INLINE bool onus_fixpoint_settle(onus_fixpoint *fixpoint, onus_lattice lattice, void *values,
                                      onus_range cycle, uint32_t level, bool *changed)
{
    const uint8_t *priorities = fixpoint->reduced->arena.priorities;
    uint32_t changes = 0;
    do {
        changes = 0;
        for (uint32_t node = cycle.first; node < cycle.end; node++) {
            if (!onus_fixpoint_tick(fixpoint))
                return false;
            fixpoint->queue[changes] = node;
            changes += priorities[node] <= level && lattice.update(values, node);
        }
        *changed = *changed || changes > 0;
    } while (changes > (cycle.end - cycle.first) / ONUS_SWEEP_SHARE);
    return onus_fixpoint_drain(fixpoint, lattice, values, cycle, level, changes);
}

/* Gives nodes the top for an even priority and the bottom for an odd one: all of them, or those
 * below `level` that have the other parity. */
ONUS_INLINE bool onus_fixpoint_reset(onus_fixpoint *fixpoint, onus_lattice lattice, void *values,
                                     onus_range nodes, uint32_t level)
{
    const uint8_t *priorities = fixpoint->reduced->arena.priorities;
    for (uint32_t node = nodes.first; node < nodes.end; node++) {
        if (level == ONUS_NONE || (priorities[node] < level && (priorities[node] ^ level) & 1))
            lattice.set(values, node, priorities[node] % 2 == 0);
        if (!onus_tick(fixpoint->context, node))
            return false;
    }
    return true;
}

/* The nested iteration of Emerson and Lei (1986). A change at one level is first followed through
 * all lower ones, which acts as the attractor does in the classical Buechi algorithm: the values
 * move one way only, and cannot pass the solution, since that satisfies the equation too. */
ONUS_INLINE bool onus_fixpoint_cycle(onus_fixpoint *fixpoint, onus_lattice lattice, void *values,
                                     onus_range cycle)
{
    const uint8_t *priorities = fixpoint->reduced->arena.priorities;
    uint8_t lowest = UINT8_MAX;
    uint8_t highest = 0;
    for (uint32_t node = cycle.first; node < cycle.end; node++) {
        const uint8_t priority = priorities[node] < ONUS_FINAL_PRIORITY ? priorities[node] : 0;
        lowest = priority < lowest ? priority : lowest;
        highest = priority > highest ? priority : highest;
    }
    for (uint32_t level = lowest, stale = ONUS_NONE; level <= highest;) {
        bool changed = false;
        if ((level == lowest && !onus_fixpoint_reset(fixpoint, lattice, values, cycle, stale)) ||
            !onus_fixpoint_settle(fixpoint, lattice, values, cycle, level, &changed))
            return false;
        stale = level;
        level = changed && level > lowest ? lowest : level + 1;
    }
    return true;
}

/* Updates each node with a priority up to `level` once. */
ONUS_INLINE bool onus_fixpoint_sweep(onus_fixpoint *fixpoint, onus_lattice lattice, void *values,
                                     onus_range nodes, uint8_t level, bool *changed)
{
    for (uint32_t node = nodes.first; node < nodes.end; node++) {
        if (!onus_fixpoint_tick(fixpoint))
            return false;
        if (level == UINT8_MAX || fixpoint->reduced->arena.priorities[node] <= level)
            *changed |= lattice.update(values, node);
    }
    return true;
}

/* Backward induction over the layout of games/horizon.h, from the last step, or from the first if
 * the play has no end and its cycle is solved. */
ONUS_INLINE bool onus_fixpoint_count_down(onus_fixpoint *fixpoint, onus_lattice lattice,
                                          void *values, bool endless)
{
    const onus_reduced *reduced = fixpoint->reduced;
    const onus_payoff *payoff = &reduced->arena.payoff;
    const onus_range latches = {ONUS_FIRST_OPEN_NODE, ONUS_FIRST_OPEN_NODE + reduced->latch_count};
    const onus_range others = {latches.end, reduced->arena.node_count};
    if (!endless && !onus_fixpoint_reset(fixpoint, lattice, values, latches, ONUS_NONE))
        return false;
    for (uint32_t step = endless ? payoff->first_step : payoff->last_step; step-- > 0;) {
        const uint8_t level = step < payoff->first_step ? UINT8_MAX : ONUS_FINAL_PRIORITY - 1;
        bool ignored = false;
        bool changed = false;
        if (!onus_fixpoint_sweep(fixpoint, lattice, values, others, UINT8_MAX, &ignored) ||
            (step > 0 && !onus_fixpoint_sweep(fixpoint, lattice, values, latches, level, &changed)))
            return false;
        if (step > 0 && !changed)
            step = onus_skip_steps(payoff, step);
    }
    return true;
}

/** Gives every node its value. False if the context failed or the update limit was passed. */
ONUS_INLINE bool onus_fixpoint_solve(onus_fixpoint *fixpoint, onus_lattice lattice, void *values)
{
    const onus_reduced *reduced = fixpoint->reduced;
    const onus_payoff *payoff = &reduced->arena.payoff;
    const bool endless = !payoff->has_horizon || payoff->last_step == ONUS_NONE;
    lattice.set(values, ONUS_BOTTOM_NODE, false);
    lattice.set(values, ONUS_TOP_NODE, true);
    onus_range acyclic = {.first = ONUS_FIRST_OPEN_NODE};
    for (uint32_t next = 0; endless; next++) {
        const bool last = next == reduced->cycle_count;
        bool ignored = false;
        acyclic.end = last ? reduced->arena.node_count : reduced->cycles[next].first;
        if (!onus_fixpoint_sweep(fixpoint, lattice, values, acyclic, UINT8_MAX, &ignored))
            return false;
        if (last)
            break;
        if (!onus_fixpoint_cycle(fixpoint, lattice, values, reduced->cycles[next]))
            return false;
        acyclic.first = reduced->cycles[next].end;
    }
    return !payoff->has_horizon || onus_fixpoint_count_down(fixpoint, lattice, values, endless);
}

#endif
