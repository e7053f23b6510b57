/* An LU factorisation. Nodes that no cycle leads to need none, and as a rule they are most. The
 * others go in about the order of Markowitz (1957), and the last, once they are densely linked, as
 * a full matrix. */
#include "games/quantitative/elimination.h"

#include <string.h>

enum {
    ROW_WORK = 8,
    CHEAP_FILL_IN = 7,
    FEWEST_DENSE_ROWS = 32,
    DENSE_SHARE = 5,    /* A matrix counts as full if one entry in so many is there. */
    DENSE_SPEED = 8,    /* Its updates of doubles are so many times cheaper. */
    LINKS_PER_EDGE = 8, /* With the spare bytes, the most memory that it takes. */
    SPARE_BYTES = 1 << 28,
};

/* A list's part of an array that many share. It moves to the end when it outgrows that. */
typedef struct span {
    uint32_t first, count, capacity;
} span;

typedef struct row {
    span links;   /* To distinct other rows. Once it is eliminated, only to later ones. */
    span sources; /* The rows with a link to it, also those that are eliminated since. */
    bool eliminated;
} row;

/* The share of one row that was added to another. */
typedef struct addition {
    uint32_t from, to;
} addition;

enum { GROWTH, SHARE, PRODUCT, TEMPORARIES };

struct onus_chain {
    onus_pool *pool;
    onus_effort *effort;
    uint32_t bits;
    const onus_arena *arena;
    const uint32_t *moves;
    /* Per node: */
    uint32_t *order;    /* The first `peeled` are those that no cycle leads to. */
    uint32_t *incoming; /* Links from rows that are left. */
    uint32_t *places;   /* ONUS_NONE, or the index of the link to it in the row at hand. */
    uint32_t *seen;     /* By that index: the last row that was found to have such a link. */
    row *rows;
    onus_number *exits, *totals;
    uint32_t outside, peeled;
    size_t live_links;
    onus_indices targets, sources;
    onus_number *weights; /* Per target. */
    ONUS_LIST(addition) additions;
    onus_number *shares; /* Per addition. */
    onus_number *own;
    onus_obstacle obstacle;
};

#define AT(numbers, index) onus_number_at(bits, chain->numbers, (index))

onus_chain *onus_chain_new(onus_pool *pool, onus_effort *effort, uint32_t bits, uint32_t node_count)
{
    onus_chain *chain = ONUS_NEW(pool, onus_chain, 1);
    if (chain == NULL)
        return NULL;
    *chain = (onus_chain){
        .pool = pool,
        .effort = effort,
        .bits = bits,
        .order = ONUS_NEW(pool, uint32_t, node_count),
        .incoming = ONUS_NEW(pool, uint32_t, node_count),
        .places = onus_new_unset(pool, node_count),
        .seen = ONUS_NEW(pool, uint32_t, node_count),
        .rows = ONUS_NEW(pool, row, node_count),
        .exits = onus_resize_numbers(pool, bits, NULL, 0, node_count),
        .totals = onus_resize_numbers(pool, bits, NULL, 0, node_count),
        .own = onus_resize_numbers(pool, bits, NULL, 0, TEMPORARIES),
    };
    return pool->context->status == ONUS_OK ? chain : NULL;
}

/* sum += left * right */
ONUS_GENERIC void add_product(uint32_t bits, const onus_chain *chain, onus_number *sum,
                              onus_number *left, onus_number *right)
{
    double plain = 0;
    onus_number *product = bits == DBL_MANT_DIG ? (onus_number *)&plain : AT(own, PRODUCT);
    onus_number_multiply(bits, product, left, right);
    onus_number_add(bits, sum, sum, product);
}

static bool make_room(onus_chain *chain, size_t links, size_t additions)
{
    const size_t needed = chain->targets.count + links + chain->additions.count + additions;
    const size_t most = (size_t)LINKS_PER_EDGE * onus_edge_count(chain->arena) +
                        SPARE_BYTES / (onus_number_size(chain->bits) + 2 * sizeof(uint32_t));
    if (needed > most || needed > UINT32_MAX / 4) {
        chain->obstacle = ONUS_TOO_DENSE;
        return false;
    }
    const size_t had[2] = {chain->targets.capacity, chain->additions.capacity};
    if (!ONUS_RESERVE(chain->pool, &chain->targets, links) ||
        !ONUS_RESERVE(chain->pool, &chain->additions, additions))
        return false;
    if (chain->targets.capacity > had[0])
        chain->weights = onus_resize_numbers(chain->pool, chain->bits, chain->weights, had[0],
                                             chain->targets.capacity);
    if (chain->additions.capacity > had[1])
        chain->shares = onus_resize_numbers(chain->pool, chain->bits, chain->shares, had[1],
                                            chain->additions.capacity);
    return chain->pool->context->status == ONUS_OK;
}

static inline bool has_room(onus_chain *chain, size_t links, size_t additions)
{
    return (chain->targets.capacity - chain->targets.count >= links &&
            chain->additions.capacity - chain->additions.count >= additions) ||
           make_room(chain, links, additions);
}

/* Gives a row a link that it lacks, with the weight 0. Returns its place, or ONUS_NONE. */
ONUS_GENERIC uint32_t add_link(uint32_t bits, onus_chain *chain, uint32_t source, uint32_t target)
{
    span *links = &chain->rows[source].links;
    span *sources = &chain->rows[target].sources;
    if (links->count == links->capacity) {
        links->capacity += links->capacity / 2 + 2;
        if (!has_room(chain, links->capacity, 0))
            return ONUS_NONE;
        const uint32_t first = (uint32_t)chain->targets.count;
        for (uint32_t at = 0; at < links->count; at++) {
            chain->targets.items[first + at] = chain->targets.items[links->first + at];
            onus_number_copy(bits, AT(weights, first + at), AT(weights, links->first + at));
        }
        links->first = first;
        chain->targets.count += links->capacity;
    }
    if (sources->count == sources->capacity) {
        sources->capacity += sources->capacity / 2 + 2;
        if (!ONUS_RESERVE(chain->pool, &chain->sources, sources->capacity))
            return ONUS_NONE;
        uint32_t *items = chain->sources.items;
        memcpy(items + chain->sources.count, items + sources->first,
               sources->count * sizeof *items);
        sources->first = (uint32_t)chain->sources.count;
        chain->sources.count += sources->capacity;
    }
    chain->sources.items[sources->first + sources->count++] = source;
    chain->incoming[target]++;
    chain->live_links++;
    const uint32_t link = links->first + links->count++;
    chain->targets.items[link] = target;
    onus_number_set(bits, AT(weights, link), 0);
    return link;
}

static void peel(onus_chain *chain)
{
    const onus_arena *arena = chain->arena;
    const uint32_t count = arena->node_count - 1;
    uint32_t *incoming = chain->incoming;
    uint32_t *order = chain->order;
    memset(incoming, 0, count * sizeof *incoming);
    incoming[count] = 1;
    for (uint32_t node = 0; node < count; node++)
        for (onus_range edges = onus_taken_edges(arena, chain->moves, node);
             edges.first < edges.end; edges.first++)
            incoming[arena->successors[edges.first]]++;
    uint32_t peeled = 0;
    for (uint32_t node = count; node-- > 0;) {
        order[peeled] = node;
        peeled += incoming[node] == 0;
    }
    for (uint32_t at = 0; at < peeled; at++) {
        for (onus_range edges = onus_taken_edges(arena, chain->moves, order[at]);
             edges.first < edges.end; edges.first++) {
            order[peeled] = arena->successors[edges.first];
            peeled += --incoming[arena->successors[edges.first]] == 0;
        }
    }
    for (uint32_t node = 0, at = peeled; node < count; node++) {
        order[at] = node;
        at += incoming[node] != 0;
    }
    for (uint32_t at = peeled; at < count; at++) {
        chain->rows[order[at]] = (row){0};
        incoming[order[at]] = 0;
    }
    chain->peeled = peeled;
}

static void forget_places(const onus_chain *chain, span links)
{
    for (uint32_t at = 0; at < links.count; at++)
        chain->places[chain->targets.items[links.first + at]] = ONUS_NONE;
}

/* The tilt is in SHARE. */
ONUS_GENERIC bool write_row(uint32_t bits, onus_chain *chain, uint32_t node)
{
    const onus_arena *arena = chain->arena;
    const onus_range edges = onus_taken_edges(arena, chain->moves, node);
    const span *links = &chain->rows[node].links;
    onus_number *weight = AT(totals, node);
    onus_number_set(bits, AT(exits, node), 0);
    for (uint32_t edge = edges.first; edge < edges.end; edge++) {
        const uint32_t next = arena->successors[edge];
        onus_number_set(bits, weight, arena->probabilities[edge]);
        add_product(bits, chain, AT(exits, node), weight, AT(own, SHARE));
        if (next == node)
            continue;
        if (next != chain->outside && chain->places[next] == ONUS_NONE) {
            chain->places[next] = links->count;
            if (add_link(bits, chain, node, next) == ONUS_NONE)
                return false;
        }
        onus_number *sum = next != chain->outside ? AT(weights, links->first + chain->places[next])
                                                  : AT(exits, node);
        onus_number_add(bits, sum, sum, weight);
    }
    forget_places(chain, *links);
    return onus_spend(chain->effort,
                      ROW_WORK + (edges.end - edges.first) * (4 * onus_operation_work(bits)));
}

ONUS_GENERIC bool find_total(uint32_t bits, onus_chain *chain, uint32_t node)
{
    const span links = chain->rows[node].links;
    onus_number_copy(bits, AT(totals, node), AT(exits, node));
    for (uint32_t link = links.first; link < links.first + links.count; link++)
        onus_number_add(bits, AT(totals, node), AT(totals, node), AT(weights, link));
    if (!onus_number_positive(bits, AT(totals, node)))
        chain->obstacle = ONUS_SINGULAR;
    return chain->obstacle != ONUS_SINGULAR;
}

/* Starts to add a row to another, which has that link to it: sets SHARE, and adds the exit. */
ONUS_GENERIC bool start_addition(uint32_t bits, onus_chain *chain, addition rows, uint32_t link)
{
    if (!has_room(chain, 0, 1))
        return false;
    onus_number_divide(bits, AT(own, SHARE), AT(weights, link), AT(totals, rows.from));
    onus_number_copy(bits, AT(shares, chain->additions.count), AT(own, SHARE));
    chain->additions.items[chain->additions.count++] = rows;
    add_product(bits, chain, AT(exits, rows.to), AT(own, SHARE), AT(exits, rows.from));
    return true;
}

/* Replaces a row's link to the pivot by the pivot's links, whose places are set. */
ONUS_GENERIC bool bypass(uint32_t bits, onus_chain *chain, uint32_t source, uint32_t pivot)
{
    const span via = chain->rows[pivot].links;
    span *links = &chain->rows[source].links;
    uint32_t *targets = chain->targets.items;
    uint32_t detour = links->first;
    while (targets[detour] != pivot)
        detour++;
    if (!start_addition(bits, chain, (addition){pivot, source}, detour))
        return false;
    const uint32_t end = links->first + --links->count;
    targets[detour] = targets[end];
    onus_number_copy(bits, AT(weights, detour), AT(weights, end));
    chain->live_links--;
    uint32_t missing = via.count - (chain->places[source] != ONUS_NONE);
    for (uint32_t link = links->first; link < end; link++) {
        const uint32_t place = chain->places[targets[link]];
        if (place == ONUS_NONE)
            continue;
        add_product(bits, chain, AT(weights, link), AT(own, SHARE), AT(weights, via.first + place));
        chain->seen[place] = source;
        missing--;
    }
    const uint64_t work = ROW_WORK * (1 + (uint64_t)missing) + links->count / 2 +
                          (via.count + UINT64_C(2)) * onus_operation_work(bits);
    for (uint32_t place = 0; missing > 0; place++) {
        const uint32_t target = chain->targets.items[via.first + place];
        if (chain->seen[place] == source || target == source)
            continue;
        const uint32_t link = add_link(bits, chain, source, target);
        if (link == ONUS_NONE)
            return false;
        onus_number_multiply(bits, AT(weights, link), AT(own, SHARE),
                             AT(weights, via.first + place));
        missing--;
    }
    return onus_spend(chain->effort, work);
}

ONUS_GENERIC bool eliminate(uint32_t bits, onus_chain *chain, uint32_t pivot)
{
    if (!find_total(bits, chain, pivot))
        return false;
    const row row = chain->rows[pivot];
    chain->rows[pivot].eliminated = true;
    chain->live_links -= row.links.count;
    for (uint32_t at = 0; at < row.links.count; at++) {
        const uint32_t target = chain->targets.items[row.links.first + at];
        chain->places[target] = at;
        chain->seen[at] = ONUS_NONE;
        chain->incoming[target]--;
    }
    for (uint32_t at = 0; at < row.sources.count; at++) {
        const uint32_t source = chain->sources.items[row.sources.first + at];
        if (!chain->rows[source].eliminated && !bypass(bits, chain, source, pivot))
            return false;
    }
    forget_places(chain, row.links);
    return true;
}

/* Gives a row a link to each of the last rows, in their order, and to itself. */
ONUS_GENERIC void fill_row(uint32_t bits, onus_chain *chain, uint32_t node, const uint32_t *last,
                           uint32_t count)
{
    span *links = &chain->rows[node].links;
    const uint32_t first = (uint32_t)chain->targets.count;
    memcpy(chain->targets.items + first, last, count * sizeof *last);
    for (uint32_t at = 0; at < count; at++)
        onus_number_set(bits, AT(weights, first + at), 0);
    for (uint32_t link = links->first; link < links->first + links->count; link++)
        onus_number_copy(bits, AT(weights, first + chain->places[chain->targets.items[link]]),
                         AT(weights, link));
    *links = (span){first, count, count};
    chain->targets.count += count;
}

ONUS_GENERIC bool eliminate_densely(uint32_t bits, onus_chain *chain, const uint32_t *last,
                                    uint32_t count)
{
    if (!has_room(chain, (size_t)count * count, 0))
        return false;
    for (uint32_t at = 0; at < count; at++)
        chain->places[last[at]] = at;
    for (uint32_t at = 0; at < count; at++) {
        fill_row(bits, chain, last[at], last, count);
        span *links = &chain->rows[last[at]].links;
        for (uint32_t pivot = 0; pivot < at; pivot++) {
            const span via = chain->rows[last[pivot]].links;
            const uint32_t detour = links->first + pivot;
            if (!onus_number_positive(bits, AT(weights, detour)))
                continue;
            if (!start_addition(bits, chain, (addition){last[pivot], last[at]}, detour))
                return false;
            onus_number_add_multiple(bits, AT(weights, detour + 1), AT(weights, via.first),
                                     via.count, AT(own, SHARE), AT(own, PRODUCT));
            const uint64_t work = via.count * onus_operation_work(bits);
            if (!onus_spend(chain->effort,
                            ROW_WORK + (bits == DBL_MANT_DIG ? work / DENSE_SPEED : work)))
                return false;
        }
        *links = (span){links->first + at + 1, count - at - 1, 0};
        if (!find_total(bits, chain, last[at]))
            return false;
    }
    for (uint32_t at = 0; at < count; at++)
        chain->places[last[at]] = ONUS_NONE;
    return true;
}

/* The links that eliminating a row may add. */
static uint64_t fill_in(const onus_chain *chain, uint32_t node)
{
    const uint64_t incoming = chain->incoming[node];
    const uint64_t outgoing = chain->rows[node].links.count;
    return incoming == 0 || outgoing == 0 ? 0 : (incoming - 1) * (outgoing - 1);
}

ONUS_GENERIC bool factor(uint32_t bits, onus_chain *chain, uint64_t ration)
{
    uint32_t *order = chain->order;
    const uint32_t count = chain->arena->node_count - 1;
    for (uint32_t at = chain->peeled; at < count; at++)
        if (!write_row(bits, chain, order[at]))
            return false;
    const uint64_t start = chain->effort->done;
    /* Passes with a rising allowance come close to the order by least fill-in, without a heap. */
    uint64_t allowed = 0;
    for (uint32_t done = chain->peeled; done < count;) {
        const uint32_t left = count - done;
        const double rows = left;
        const bool dense =
            left >= FEWEST_DENSE_ROWS && (double)chain->live_links * DENSE_SHARE >= rows * rows;
        /* Fill-in only grows, so what is to come takes no less than this. */
        const double ahead =
            dense ? rows * rows * rows / 3 / DENSE_SPEED : rows * (double)allowed / 4;
        if ((double)(chain->effort->done - start) + ahead * (double)onus_operation_work(bits) >
            (double)ration)
            return false;
        if (dense)
            return eliminate_densely(bits, chain, order + done, left);
        for (uint32_t at = done; at < count; at++) {
            const uint32_t node = order[at];
            if (fill_in(chain, node) > allowed)
                continue;
            if (!eliminate(bits, chain, node))
                return false;
            order[at] = order[done];
            order[done++] = node;
        }
        if (count - done >= left - left / 16)
            allowed += allowed / 4 + 1;
        if (!onus_spend(chain->effort, left))
            return false;
    }
    return true;
}

onus_obstacle onus_factor_chain(onus_chain *chain, const onus_arena *arena, const uint32_t *moves,
                                double tilt, uint32_t shift, uint64_t ration)
{
    const uint32_t bits = chain->bits;
    chain->arena = arena;
    chain->moves = moves;
    chain->outside = arena->node_count - 1;
    chain->targets.count = chain->sources.count = chain->additions.count = chain->live_links = 0;
    chain->obstacle = ONUS_TOO_COSTLY;
    onus_number_set_near(bits, AT(own, GROWTH), 1, tilt, shift);
    onus_number_set_near(bits, AT(own, SHARE), 0, tilt, shift);
    peel(chain);
    if (ONUS_FOR_BITS(factor, bits, chain, ration))
        return ONUS_NO_OBSTACLE;
    memset(chain->places, 0xff, arena->node_count * sizeof *chain->places);
    return chain->obstacle;
}

/* Eliminates those of the rows that add few links. Counts the roundings that each brings. */
static bool eliminate_cheap_rows(onus_chain *chain, const uint32_t *rows, uint32_t count,
                                 double *roundings)
{
    for (uint64_t allowed = 0; allowed <= CHEAP_FILL_IN; allowed += allowed + 1) {
        for (uint32_t at = 0; at < count; at++) {
            const row *row = &chain->rows[rows[at]];
            if (row->eliminated || fill_in(chain, rows[at]) > allowed)
                continue;
            *roundings += chain->incoming[rows[at]] * (row->links.count + 3.0);
            if (!eliminate(DBL_MANT_DIG, chain, rows[at]))
                return false;
        }
    }
    return true;
}

bool onus_shorten_chain(onus_chain *chain, const onus_arena *arena, const uint32_t *rows,
                        uint32_t count, uint32_t early, double *gains, double *roundings)
{
    const uint32_t bits = DBL_MANT_DIG;
    chain->arena = arena;
    chain->outside = ONUS_NONE;
    chain->additions.count = 0;
    chain->obstacle = ONUS_NO_OBSTACLE;
    for (uint32_t at = 0; at < count; at++) {
        onus_number_set(bits, AT(own, SHARE), 0);
        if (!write_row(bits, chain, rows[at]))
            return false;
    }
    if (!eliminate_cheap_rows(chain, rows, early, roundings) ||
        !eliminate_cheap_rows(chain, rows + early, count - early, roundings))
        return false;
    for (size_t at = 0; at < chain->additions.count; at++) {
        const addition added = chain->additions.items[at];
        gains[added.to] += ONUS_PLAIN(AT(shares, at)) * gains[added.from];
    }
    return true;
}

onus_links onus_links_of(const onus_chain *chain, uint32_t node)
{
    const span links = chain->rows[node].links;
    return (onus_links){links.count, chain->targets.items + links.first,
                        (const double *)chain->weights + links.first};
}

ONUS_GENERIC bool solve(uint32_t bits, const onus_chain *chain, onus_number *values)
{
#define VALUE(node) onus_number_at(bits, values, (node))
    const onus_arena *arena = chain->arena;
    const uint64_t operation = 2 * onus_operation_work(bits);
    for (size_t at = 0; at < chain->additions.count; at++) {
        const addition rows = chain->additions.items[at];
        add_product(bits, chain, VALUE(rows.to), AT(shares, at), VALUE(rows.from));
        if (at % 256 == 0 && !onus_spend(chain->effort, 128 * operation))
            return false;
    }
    for (uint32_t at = arena->node_count - 1; at-- > chain->peeled;) {
        const uint32_t node = chain->order[at];
        const span links = chain->rows[node].links;
        for (uint32_t link = links.first; link < links.first + links.count; link++)
            add_product(bits, chain, VALUE(node), AT(weights, link),
                        VALUE(chain->targets.items[link]));
        onus_number_divide(bits, VALUE(node), VALUE(node), AT(totals, node));
        if (!onus_spend(chain->effort, (links.count / 2 + 1) * operation))
            return false;
    }
    onus_number *total = AT(totals, arena->node_count - 1);
    for (uint32_t at = chain->peeled; at-- > 0;) {
        const uint32_t node = chain->order[at];
        const onus_range edges = onus_taken_edges(arena, chain->moves, node);
        onus_number_set(bits, total, 0);
        for (uint32_t edge = edges.first; edge < edges.end; edge++) {
            onus_number_set(bits, AT(own, SHARE), arena->probabilities[edge]);
            add_product(bits, chain, total, AT(own, SHARE), AT(own, GROWTH));
            add_product(bits, chain, VALUE(node), AT(own, SHARE), VALUE(arena->successors[edge]));
        }
        onus_number_divide(bits, VALUE(node), VALUE(node), total);
        if (!onus_spend(chain->effort, (edges.end - edges.first + 1) * operation))
            return false;
    }
    return true;
}

bool onus_solve_chain(const onus_chain *chain, onus_number *values)
{
    return ONUS_FOR_BITS(solve, chain->bits, chain, values);
}
