/* fixpoint.h: solves a reduced arena for every objective, over any distributive lattice.
 *
 * Each node has a value, and one equation holds for all of them:
 *
 *     value(node) = meet(Reach's successors) join (member(owner) meet join(all successors))
 *
 * ONUS_AVOID asks for its greatest solution, ONUS_REACH for the least, and ONUS_RECUR for the
 * greatest in the targets around the least in the rest. The lattice may be vectors of bits (a
 * coalition per bit), vectors of ranks (an order of the actors per lane) or decision diagrams.
 * The code is inlined so that each lattice gets loops of its own.
 *
 * Nodes outside cycles are updated once. A cycle is swept while much of it changes, and is then
 * finished from a queue. */
#ifndef ONUS_GAMES_FIXPOINT_H
#define ONUS_GAMES_FIXPOINT_H

#include "games/reduce.h"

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

bool onus_fixpoint_init(onus_pool *pool, onus_fixpoint *fixpoint, const onus_reduced *reduced);

/* Counts an update, and says whether to go on. */
ONUS_INLINE bool onus_fixpoint_tick(onus_fixpoint *fixpoint)
{
    return ++fixpoint->updates <= fixpoint->update_limit &&
           ((fixpoint->updates & 0xfff) != 0 || onus_poll(fixpoint->context));
}

/* Under ONUS_RECUR the targets keep their values while the rest of their cycle settles. */
ONUS_INLINE bool onus_fixpoint_pinned(const onus_fixpoint *fixpoint, uint32_t node)
{
    return fixpoint->reduced->arena.flags[node] & ONUS_TARGET;
}

/* Follows up the changes of the `count` nodes that are at the front of the queue. */
ONUS_INLINE bool onus_fixpoint_drain(onus_fixpoint *fixpoint, onus_lattice lattice, void *values,
                                     onus_range cycle, uint32_t count)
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
                onus_fixpoint_pinned(fixpoint, source))
                continue;
            fixpoint->queued[source] = true;
            fixpoint->queue[tail] = source;
            tail = tail + 1 == capacity ? 0 : tail + 1;
            count++;
        }
    }
    return going;
}

/* Takes the nodes of a cycle that are not pinned to their greatest or least fixpoint. */
ONUS_INLINE bool onus_fixpoint_settle(onus_fixpoint *fixpoint, onus_lattice lattice, void *values,
                                      onus_range cycle, bool greatest)
{
    for (uint32_t node = cycle.first; node < cycle.end; node++) {
        if (!onus_fixpoint_pinned(fixpoint, node))
            lattice.set(values, node, greatest);
        if (!onus_tick(fixpoint->context, node))
            return false;
    }
    uint32_t changes = 0;
    do {
        changes = 0;
        for (uint32_t node = cycle.first; node < cycle.end; node++) {
            if (!onus_fixpoint_tick(fixpoint))
                return false;
            fixpoint->queue[changes] = node;
            changes += !onus_fixpoint_pinned(fixpoint, node) && lattice.update(values, node);
        }
    } while (changes > (cycle.end - cycle.first) / ONUS_SWEEP_SHARE);
    return onus_fixpoint_drain(fixpoint, lattice, values, cycle, changes);
}

ONUS_INLINE bool onus_fixpoint_cycle(onus_fixpoint *fixpoint, onus_lattice lattice, void *values,
                                     onus_range cycle)
{
    const onus_objective objective = fixpoint->reduced->arena.objective;
    for (uint32_t node = cycle.first; objective == ONUS_RECUR && node < cycle.end; node++)
        lattice.set(values, node, true);
    for (bool changed = true; changed;) {
        if (!onus_fixpoint_settle(fixpoint, lattice, values, cycle, objective == ONUS_AVOID))
            return false;
        changed = false;
        for (uint32_t node = cycle.first; objective == ONUS_RECUR && node < cycle.end; node++) {
            if (!onus_fixpoint_tick(fixpoint))
                return false;
            if (onus_fixpoint_pinned(fixpoint, node) && lattice.update(values, node)) {
                changed = true;
            }
        }
    }
    return true;
}

/** Gives every node its value. False if the context failed or the update limit was passed. */
ONUS_INLINE bool onus_fixpoint_solve(onus_fixpoint *fixpoint, onus_lattice lattice, void *values)
{
    const onus_reduced *reduced = fixpoint->reduced;
    lattice.set(values, ONUS_LOST_NODE, false);
    lattice.set(values, ONUS_WON_NODE, true);
    uint32_t node = ONUS_FIRST_OPEN_NODE;
    for (uint32_t next = 0;; next++) {
        const bool last = next == reduced->cycle_count;
        const uint32_t end = last ? reduced->arena.node_count : reduced->cycles[next].first;
        for (; node < end; node++) {
            if (!onus_fixpoint_tick(fixpoint))
                return false;
            lattice.update(values, node);
        }
        if (last)
            return true;
        if (!onus_fixpoint_cycle(fixpoint, lattice, values, reduced->cycles[next]))
            return false;
        node = reduced->cycles[next].end;
    }
}

#endif
