#include "games/stochastic/chain.h"

enum { FEWEST_NEW_LINKS = 16, MOST_NEW_LINKS = 4096 };

bool onus_chain_init(onus_chain *chain, onus_pool *pool, onus_effort *effort, uint32_t bits,
                     uint32_t node_count)
{
    *chain = (onus_chain){
        .pool = pool,
        .effort = effort,
        .bits = bits,
        .nodes = {ONUS_NEW(pool, onus_chain_node, node_count), node_count, node_count},
        .temporaries = onus_new_numbers(pool, 1, bits),
    };
    return chain->nodes.items != NULL && chain->temporaries != NULL;
}

static onus_link *take_link(onus_chain *chain)
{
    if (chain->spare == NULL) {
        const size_t count = chain->link_count < MOST_NEW_LINKS
                                 ? chain->link_count + FEWEST_NEW_LINKS
                                 : MOST_NEW_LINKS;
        onus_link *links = ONUS_NEW(chain->pool, onus_link, count);
        mpf_t *weights = onus_new_numbers(chain->pool, count, chain->bits);
        if (links == NULL || weights == NULL)
            return NULL;
        for (size_t at = 0; at < count; at++)
            links[at] = (onus_link){at + 1 < count ? &links[at + 1] : NULL, .weight = weights[at]};
        chain->spare = links;
        chain->link_count += count;
    }
    onus_link *link = chain->spare;
    chain->spare = link->next;
    return link;
}

/* Lets each successor of `source`, and no other node, know its link from there. */
static void open_node(onus_chain *chain, uint32_t source)
{
    onus_chain_node *nodes = chain->nodes.items;
    if (chain->open == source)
        return;
    for (const onus_link *link = nodes[chain->open].links; link != NULL; link = link->next)
        nodes[link->target].from_open = NULL;
    for (onus_link *link = nodes[source].links; link != NULL; link = link->next)
        nodes[link->target].from_open = link;
    chain->open = source;
}

static bool add_weight(onus_chain *chain, uint32_t source, uint32_t target, mpf_srcptr weight)
{
    if (source == target)
        return true;
    open_node(chain, source);
    onus_chain_node *from = &chain->nodes.items[source];
    onus_chain_node *to = &chain->nodes.items[target];
    if (to->from_open != NULL) {
        mpf_add(to->from_open->weight, to->from_open->weight, weight);
        return true;
    }
    onus_link *link = take_link(chain);
    if (link == NULL)
        return false;
    *link = (onus_link){from->links, to->incoming, link->weight, source, target};
    mpf_set(link->weight, weight);
    from->links = to->incoming = to->from_open = link;
    from->link_count++;
    to->incoming_count++;
    return true;
}

bool onus_chain_add(onus_chain *chain, uint32_t source, uint32_t target, mpf_srcptr weight)
{
    return onus_spend(chain->effort, onus_operation_work(chain->bits)) &&
           add_weight(chain, source, target, weight);
}

static void normalise(onus_chain *chain, const onus_chain_node *node)
{
    mpf_ptr scale = chain->temporaries[0];
    if (node->links == NULL)
        return;
    mpf_set_ui(scale, 0);
    for (const onus_link *link = node->links; link != NULL; link = link->next)
        mpf_add(scale, scale, link->weight);
    if (mpf_cmp_ui(scale, 1) == 0)
        return;
    mpf_ui_div(scale, 1, scale);
    for (const onus_link *link = node->links; link != NULL; link = link->next)
        mpf_mul(link->weight, link->weight, scale);
}

static uint64_t row_work(const onus_chain *chain, const onus_chain_node *node)
{
    return 2 * (node->link_count + UINT64_C(1)) * onus_operation_work(chain->bits);
}

bool onus_chain_normalise(onus_chain *chain, uint32_t node)
{
    normalise(chain, &chain->nodes.items[node]);
    return onus_spend(chain->effort, row_work(chain, &chain->nodes.items[node]));
}

void onus_chain_unlink(onus_chain_node *node, uint32_t target)
{
    for (onus_link **place = &node->links; *place != NULL; place = &(*place)->next) {
        if ((*place)->target == target) {
            *place = (*place)->next;
            node->link_count--;
            return;
        }
    }
}

/* Replaces a link by links to its target's successors. */
static bool bypass(onus_chain *chain, onus_link *detour)
{
    onus_chain_node *source = &chain->nodes.items[detour->source];
    onus_chain_node *via = &chain->nodes.items[detour->target];
    mpf_ptr product = chain->temporaries[0];
    if (!onus_spend(chain->effort, row_work(chain, via) + 3 * (uint64_t)source->link_count))
        return false;
    for (const onus_link *link = via->links; link != NULL; link = link->next) {
        mpf_mul(product, detour->weight, link->weight);
        if (!add_weight(chain, detour->source, link->target, product))
            return false;
    }
    onus_chain_unlink(source, detour->target);
    via->from_open = NULL;
    detour->next = chain->spare;
    chain->spare = detour;
    return true;
}

static bool eliminate(onus_chain *chain, uint32_t number)
{
    onus_chain_node *nodes = chain->nodes.items;
    onus_chain_node *node = &nodes[number];
    if (!onus_chain_normalise(chain, number))
        return false;
    for (onus_link *link = node->incoming; link != NULL; link = node->incoming) {
        if (!nodes[link->source].eliminated && !bypass(chain, link))
            return false;
        node->incoming = link->next_incoming;
    }
    node->eliminated = true;
    for (const onus_link *link = node->links; link != NULL; link = link->next)
        nodes[link->target].incoming_count--;
    return ONUS_PUSH(chain->pool, &chain->eliminated, number);
}

static uint64_t growth_of(const onus_chain_node *node)
{
    return node->incoming_count == 0
               ? 0
               : (uint64_t)(node->incoming_count - 1) * (node->link_count - 1);
}

bool onus_chain_eliminate(onus_chain *chain, uint32_t end, uint64_t growth, size_t most_links)
{
    uint32_t *waiting = ONUS_NEW(chain->pool, uint32_t, end);
    if (waiting == NULL)
        return false;
    for (uint32_t node = 0; node < end; node++)
        waiting[node] = node;
    /* Passes with a rising allowance come close to the order by least growth, without a heap. */
    for (uint64_t allowed = 0; end > 0 && allowed <= growth;) {
        uint32_t left = 0;
        for (uint32_t at = 0; at < end; at++) {
            const onus_chain_node *node = &chain->nodes.items[waiting[at]];
            if (chain->link_count > most_links)
                return true;
            if (!onus_spend(chain->effort, 2))
                return false;
            if (node->links == NULL)
                continue;
            if (growth_of(node) > allowed)
                waiting[left++] = waiting[at];
            else if (!eliminate(chain, waiting[at]))
                return false;
        }
        if (left >= end - end / 8)
            allowed += allowed / 2 + 1;
        end = left;
    }
    return true;
}
