/* The reduction of Chatterjee, Jurdzinski and Henzinger (CSL 2003), with its choice among
 * priorities made in turns.
 *
 * For each priority, from a ceiling down to the chance node's own, one player may pick the outcome
 * at the price of that priority, which is always one of her opponent's. At the last she must. The
 * ceiling is the price for the lucky player, who needs only a positive probability: she can have
 * any outcome now and then, but not for ever. */
#include "games/qualitative.h"

#include <string.h>

typedef struct conversion {
    const onus_arena *old;
    onus_writer writer;
    uint8_t *ceilings; /* Per node. Its own priority where no gadget is needed. */
} conversion;

/* Who picks an outcome at the price of that priority. */
static uint32_t buyer(uint32_t priority)
{
    return priority % 2 == 0 ? ONUS_ADVERSARY : ONUS_HELPERS;
}

static void set_ceilings(const conversion *conversion, onus_range cycle)
{
    const onus_arena *old = conversion->old;
    uint8_t ceiling = 0;
    for (uint32_t node = cycle.first; node < cycle.end; node++)
        ceiling = old->priorities[node] > ceiling ? old->priorities[node] : ceiling;
    ceiling += ceiling % 2 != (old->payoff.measure == ONUS_POSITIVE);
    for (uint32_t node = cycle.first; node < cycle.end; node++)
        if (old->owners[node] == ONUS_CHANCE)
            conversion->ceilings[node] = ceiling;
}

static void copy_node(conversion *conversion, uint32_t node, uint32_t owner, uint8_t flags,
                      uint32_t priority)
{
    const onus_arena *old = conversion->old;
    for (uint32_t edge = old->offsets[node]; edge < old->offsets[node + 1]; edge++)
        onus_write_edge(&conversion->writer, onus_edge_at(old, edge));
    onus_write_node(&conversion->writer, owner, flags, (uint8_t)priority);
}

/* The choice between picking the outcome, in `purchase`, and passing on to the node after that. */
static void write_offer(conversion *conversion, uint32_t node, uint32_t price, uint8_t flags,
                        uint32_t purchase)
{
    onus_write_edge(&conversion->writer, (onus_edge){.successor = purchase});
    onus_write_edge(&conversion->writer, (onus_edge){.successor = purchase + 1});
    onus_write_node(&conversion->writer, buyer(price), flags, conversion->old->priorities[node]);
}

static bool write_nodes(onus_context *context, conversion *conversion)
{
    const onus_arena *old = conversion->old;
    const uint32_t lucky = buyer(old->payoff.measure == ONUS_POSITIVE);
    for (uint32_t node = ONUS_FIRST_OPEN_NODE, gadget = old->node_count; node < old->node_count;
         node++) {
        const uint32_t owner = old->owners[node] == ONUS_CHANCE ? lucky : old->owners[node];
        const uint32_t offers = conversion->ceilings[node] - old->priorities[node];
        if (offers == 0)
            copy_node(conversion, node, owner, old->flags[node], old->priorities[node]);
        else
            write_offer(conversion, node, conversion->ceilings[node], old->flags[node], gadget);
        gadget += 2 * offers;
        if (!onus_tick(context, node))
            return false;
    }
    for (uint32_t node = ONUS_FIRST_OPEN_NODE; node < old->node_count; node++) {
        for (uint32_t price = conversion->ceilings[node]; price > old->priorities[node]; price--) {
            copy_node(conversion, node, buyer(price), 0, price);
            if (price - 1 == old->priorities[node])
                copy_node(conversion, node, buyer(price - 1), 0, price - 1);
            else
                write_offer(conversion, node, price - 1, 0,
                            conversion->writer.arena.node_count + 1);
        }
        if (!onus_tick(context, node))
            return false;
    }
    return true;
}

bool onus_remove_chance(onus_pool *pool, onus_reduced *reduced)
{
    const onus_arena *old = &reduced->arena;
    conversion conversion = {old, .ceilings = ONUS_NEW(pool, uint8_t, old->node_count)};
    if (conversion.ceilings == NULL)
        return false;
    memcpy(conversion.ceilings, old->priorities, old->node_count);
    const bool endless = !old->payoff.has_horizon || old->payoff.last_step == ONUS_NONE;
    for (uint32_t at = 0; endless && at < reduced->cycle_count; at++)
        set_ceilings(&conversion, reduced->cycles[at]);
    size_t node_count = old->node_count;
    size_t edge_count = onus_edge_count(old);
    for (uint32_t node = 0; node < old->node_count; node++) {
        const size_t offers = conversion.ceilings[node] - old->priorities[node];
        node_count += 2 * offers;
        edge_count += offers * (2 + old->offsets[node + 1] - old->offsets[node]);
    }
    if (!onus_writer_init(pool, &conversion.writer, old, node_count, edge_count) ||
        !write_nodes(pool->context, &conversion))
        return false;
    *reduced = (onus_reduced){.arena = conversion.writer.arena};
    reduced->arena.payoff.measure = ONUS_SURE;
    return true;
}
