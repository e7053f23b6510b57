#include "games/stochastic/reply.h"

#include "games/stochastic/builder.h"
#include "games/stochastic/chain.h"
#include "games/stochastic/ends.h"

enum {
    LINKS_PER_EDGE = 8,
    SPARE_LINKS = 1 << 20,
    SETUP_WORK = 512,
};

/* A pick that is no edge: the opponent stays in an end component for ever. */
#define STAY ONUS_NONE

/* Nodes are numbered from the component's first. Each end component counts as one node, its
 * leader, so that every play ends whatever the opponent picks. */
typedef struct reply {
    onus_duel *duel;
    const onus_arena *arena;
    onus_player fixed;
    uint32_t first, count;
    uint32_t *leaders;
    bool *lingers;   /* Per node: whether it is in an end component. */
    uint32_t *picks; /* Per leader that is not chance's: an edge from it or its followers. */
    mpf_t *numbers;  /* Three temporaries. */
} reply;

mpf_srcptr onus_duel_value(const onus_duel *duel, uint32_t node, onus_player player)
{
    if (node >= duel->nodes.first)
        return duel->values[node - duel->nodes.first];
    mpf_ptr outside = duel->values[duel->nodes.end - duel->nodes.first];
    mpf_set_d(outside, onus_guarantees(duel->board, node, duel->lane)[player]);
    return outside;
}

static bool spend(const reply *reply, uint64_t operations)
{
    return onus_spend(reply->duel->effort, operations * onus_operation_work(reply->duel->bits));
}

static onus_range open_edges(const reply *reply, uint32_t local)
{
    const onus_duel *duel = reply->duel;
    const uint32_t node = reply->first + local;
    if (onus_has_turn(duel->board, node, duel->lane, reply->fixed))
        return (onus_range){duel->moves[local], duel->moves[local] + 1};
    return (onus_range){reply->arena->offsets[node], reply->arena->offsets[node + 1]};
}

static bool is_draw(const reply *reply, uint32_t local)
{
    return reply->arena->owners[reply->first + local] == ONUS_CHANCE && !reply->lingers[local];
}

static bool stays(const reply *reply, uint32_t local, uint32_t edge)
{
    const uint32_t next = reply->arena->successors[edge];
    return reply->lingers[local] && next >= reply->first &&
           reply->leaders[next - reply->first] == reply->leaders[local];
}

static bool find_leaders(reply *reply)
{
    ONUS_SCRATCH(scratch, reply->duel->effort->context);
    onus_builder builder;
    if (!onus_builder_init(&builder, &scratch))
        return false;
    for (uint32_t local = 0; local < reply->count; local++) {
        const onus_range edges = open_edges(reply, local);
        for (uint32_t edge = edges.first; edge < edges.end; edge++) {
            const uint32_t next = reply->arena->successors[edge];
            const uint32_t image =
                next < reply->first ? ONUS_LOST_NODE : next - reply->first + ONUS_FIRST_OPEN_NODE;
            if (!onus_builder_add_edge(&builder, image, 0))
                return false;
        }
        if (!onus_builder_add_node(&builder, reply->arena->owners[reply->first + local]))
            return false;
    }
    onus_arena graph = {0};
    const uint32_t *ends = onus_builder_finish(&builder, &graph)
                               ? onus_find_ends(&scratch, &graph, reply->duel->effort)
                               : NULL;
    for (uint32_t local = 0; ends != NULL && local < reply->count; local++) {
        const uint32_t end = ends[local + ONUS_FIRST_OPEN_NODE];
        reply->lingers[local] = end != ONUS_NONE;
        reply->leaders[local] = end != ONUS_NONE ? end - ONUS_FIRST_OPEN_NODE : local;
        reply->picks[local] = end != ONUS_NONE ? STAY : reply->duel->moves[local];
    }
    return ends != NULL;
}

/* A seeker that started out staying would learn of the exits one step per round. */
static void pick_exits(const reply *reply)
{
    for (uint32_t local = 0; local < reply->count; local++)
        if (reply->lingers[local] && !stays(reply, local, reply->duel->moves[local]))
            reply->picks[reply->leaders[local]] = reply->duel->moves[local];
}

/* The chain has two more nodes, where the fixed player has lost and won. */
static bool link_edge(const reply *reply, onus_chain *chain, uint32_t local, uint32_t edge)
{
    const uint32_t next = reply->arena->successors[edge];
    mpf_ptr weight = reply->numbers[0];
    mpf_ptr share = reply->numbers[1];
    onus_set_probability(weight, is_draw(reply, local) ? reply->arena->probabilities[edge] : 1);
    if (next >= reply->first)
        return onus_chain_add(chain, local, reply->leaders[next - reply->first], weight);
    mpf_mul(share, weight, onus_duel_value(reply->duel, next, reply->fixed));
    mpf_sub(weight, weight, share);
    return onus_chain_add(chain, local, reply->count, weight) &&
           (mpf_sgn(share) == 0 || onus_chain_add(chain, local, reply->count + 1, share));
}

static bool link_node(const reply *reply, onus_chain *chain, uint32_t local)
{
    mpf_ptr weight = reply->numbers[2];
    mpf_set_ui(weight, 1);
    const uint32_t pick = reply->picks[local];
    if (reply->leaders[local] != local)
        return onus_chain_add(chain, local, reply->leaders[local], weight);
    if (pick == STAY) {
        const bool wins = reply->fixed != reply->duel->board->plan->seeker;
        return onus_chain_add(chain, local, reply->count + wins, weight);
    }
    const onus_range edges =
        is_draw(reply, local) ? open_edges(reply, local) : (onus_range){pick, pick + 1};
    for (uint32_t edge = edges.first; edge < edges.end; edge++)
        if (!link_edge(reply, chain, local, edge))
            return false;
    mpf_div_2exp(weight, weight, onus_leak_bits(reply->duel));
    return onus_chain_add(chain, local, reply->count, weight);
}

static bool substitute_back(const reply *reply, const onus_chain *chain)
{
    mpf_t *values = reply->duel->values;
    for (uint32_t at = reply->count; at-- > 0;) {
        const uint32_t local = chain->eliminated.items[at];
        const onus_chain_node *node = &chain->nodes.items[local];
        mpf_set_ui(values[local], 0);
        for (const onus_link *link = node->links; link != NULL; link = link->next) {
            if (link->target < reply->count)
                mpf_mul(link->weight, link->weight, values[link->target]);
            if (link->target != reply->count)
                mpf_add(values[local], values[local], link->weight);
        }
        if (!spend(reply, 2 * (uint64_t)node->link_count))
            return false;
    }
    /* The proof needs the very same value throughout an end component. */
    for (uint32_t local = 0; local < reply->count; local++)
        if (reply->leaders[local] != local)
            mpf_set(values[local], values[reply->leaders[local]]);
    return true;
}

/* Computes the values under the present picks. */
static bool evaluate(const reply *reply)
{
    onus_duel *duel = reply->duel;
    ONUS_SCRATCH(scratch, duel->effort->context);
    onus_chain chain;
    if (!onus_spend(duel->effort, SETUP_WORK) ||
        !onus_chain_init(&chain, &scratch, duel->effort, duel->bits, reply->count + 2))
        return false;
    for (uint32_t local = 0; local < reply->count; local++)
        if (!link_node(reply, &chain, local))
            return false;
    if (!onus_chain_eliminate(&chain, reply->count, UINT64_MAX,
                              LINKS_PER_EDGE * chain.link_count + SPARE_LINKS))
        return false;
    duel->hopeless = chain.eliminated.count < reply->count;
    return !duel->hopeless && substitute_back(reply, &chain);
}

static mpf_srcptr pick_value(const reply *reply, uint32_t pick)
{
    if (pick != STAY)
        return onus_duel_value(reply->duel, reply->arena->successors[pick], reply->fixed);
    mpf_set_ui(reply->numbers[2], reply->fixed != reply->duel->board->plan->seeker);
    return reply->numbers[2];
}

/* Lets the opponent change to the picks that are best by more than noise. */
static bool improve(const reply *reply, bool *changed)
{
    mpf_ptr bar = reply->numbers[0];
    *changed = false;
    for (uint32_t local = 0; local < reply->count; local++) {
        const onus_range edges = open_edges(reply, local);
        uint32_t *pick = &reply->picks[reply->leaders[local]];
        for (uint32_t edge = edges.first; !is_draw(reply, local) && edge < edges.end; edge++) {
            if (edge == *pick || stays(reply, local, edge))
                continue;
            mpf_set(bar, pick_value(reply, *pick));
            onus_shrink(bar, reply->duel->bits - ONUS_NOISE_BITS, reply->numbers[1]);
            if (mpf_cmp(pick_value(reply, edge), bar) < 0) {
                *pick = edge;
                *changed = true;
            }
        }
        if (!spend(reply, 2 * (uint64_t)(edges.end - edges.first)))
            return false;
    }
    return true;
}

static bool draw_keeps(const reply *reply, uint32_t local, mpf_srcptr value)
{
    mpf_ptr weight = reply->numbers[0];
    mpf_ptr mean = reply->numbers[1];
    mpf_ptr total = reply->numbers[2];
    mpf_set_ui(mean, 0);
    mpf_set_ui(total, 0);
    const onus_range edges = open_edges(reply, local);
    for (uint32_t edge = edges.first; edge < edges.end; edge++) {
        onus_set_probability(weight, reply->arena->probabilities[edge]);
        mpf_add(total, total, weight);
        mpf_mul(weight, weight, pick_value(reply, edge));
        mpf_add(mean, mean, weight);
    }
    onus_shrink(mean, reply->duel->bits - ONUS_NOISE_BITS - 2, weight);
    mpf_mul(total, total, value);
    return mpf_cmp(total, mean) <= 0;
}

/* The proof: no step lowers the value in expectation, and neither does staying for ever. */
static bool verify(const reply *reply)
{
    onus_duel *duel = reply->duel;
    for (uint32_t local = 0; local < reply->count; local++) {
        mpf_srcptr value = duel->values[local];
        const onus_range edges = open_edges(reply, local);
        bool holds = is_draw(reply, local)
                         ? draw_keeps(reply, local, value)
                         : !reply->lingers[local] || mpf_cmp(value, pick_value(reply, STAY)) <= 0;
        for (uint32_t edge = edges.first; !is_draw(reply, local) && edge < edges.end; edge++)
            holds &= mpf_cmp(value, pick_value(reply, edge)) <= 0;
        duel->hopeless = !holds;
        if (!holds || !spend(reply, 4 * (uint64_t)(edges.end - edges.first)))
            return false;
    }
    return true;
}

static void keep_picks(const reply *reply)
{
    for (uint32_t local = 0; local < reply->count; local++) {
        uint32_t edge = reply->picks[local];
        if (reply->lingers[local])
            for (edge = open_edges(reply, local).first; !stays(reply, local, edge);)
                edge++;
        reply->duel->moves[local] = edge;
    }
}

bool onus_find_reply(onus_duel *duel, onus_player fixed)
{
    ONUS_SCRATCH(scratch, duel->effort->context);
    const uint32_t count = duel->nodes.end - duel->nodes.first;
    reply reply = {
        .duel = duel,
        .arena = &duel->board->plan->arena,
        .fixed = fixed,
        .first = duel->nodes.first,
        .count = count,
        .leaders = ONUS_NEW(&scratch, uint32_t, count),
        .lingers = ONUS_NEW(&scratch, bool, count),
        .picks = ONUS_NEW(&scratch, uint32_t, count),
        .numbers = onus_new_numbers(&scratch, 3, duel->bits),
    };
    if (reply.leaders == NULL || reply.lingers == NULL || reply.picks == NULL ||
        reply.numbers == NULL || !onus_spend(duel->effort, SETUP_WORK) || !find_leaders(&reply))
        return false;
    if (fixed != duel->board->plan->seeker)
        pick_exits(&reply);
    for (bool changed = true; changed;)
        if (!evaluate(&reply) || !improve(&reply, &changed))
            return false;

    if (fixed == duel->board->plan->seeker)
        keep_picks(&reply);
    return verify(&reply);
}
