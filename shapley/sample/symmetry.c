/* Colour refinement with individualisation (McKay 1981), by hashes and without backtracking,
 * guesses a permutation of the actors. It is a symmetry if the game is bisimilar to its renamed
 * copy.
 *
 * This works on the arena as it was given, since the reduction treats like nodes unlike. */
#include "shapley/sample/symmetry.h"

#include "base/hash.h"
#include "games/bisimulation.h"

enum {
    MOST_ACTORS = 256,
    ROUNDS = 3,           /* Of refinement: an actor's colour sums up all its nodes, so few do. */
    WORK_PER_ROUND = 2,   /* Per edge. */
    WORK_PER_CHECK = 400, /* Likewise. */
    GROWTH = 4,           /* Chains that share their ends get longer when they are flattened. */
    MOST_WRONG_GUESSES = 3,
};

typedef struct search {
    onus_context *context;
    onus_arena flat;
    uint64_t *colours[2]; /* Per node: of the last round and the next. */
    int64_t work_left;
} search;

typedef struct colouring {
    uint64_t of_actor[MOST_ACTORS];
} colouring;

typedef struct flattening {
    const onus_coalition_game *game;
    onus_writer writer;
    uint32_t *places; /* Per old node. */
    onus_indices met; /* Old nodes, by their new numbers. */
    onus_pool *scratch;
} flattening;

static bool is_offer(const onus_arena *arena, uint32_t node)
{
    return arena->flags[node] & ONUS_ON_PATH && onus_is_actor(arena->owners[node]);
}

/* The node to which an offer passes within the same step, or ONUS_NONE. */
static uint32_t next_in_chain(const onus_arena *arena, uint32_t node)
{
    const onus_edge pass = onus_edge_at(arena, arena->offsets[node]);
    const bool within = is_offer(arena, node) && !pass.step && pass.reward == 0 &&
                        !(arena->flags[pass.successor] & ONUS_TARGET) &&
                        arena->priorities[pass.successor] == arena->priorities[node];
    return within && is_offer(arena, pass.successor) ? pass.successor : ONUS_NONE;
}

static uint32_t sink_of(const onus_arena *arena, onus_region region)
{
    return (region == ONUS_WON) != arena->payoff.minimise ? ONUS_TOP_NODE : ONUS_BOTTOM_NODE;
}

static void copy_edges(flattening *flattening, uint32_t first, uint32_t end, bool drawn)
{
    for (uint32_t at = first; at < end; at++) {
        onus_edge edge = onus_edge_at(flattening->game->arena, at);
        edge.successor = flattening->places[edge.successor];
        edge.probability = drawn ? edge.probability : 0;
        onus_write_edge(&flattening->writer, edge);
    }
}

/* Numbers the nodes that a play can meet other than within a chain, and counts what they need. */
static bool number_heads(flattening *flattening, size_t most_edges, size_t *offers, size_t *edges)
{
    const onus_coalition_game *game = flattening->game;
    const onus_arena *arena = game->arena;
    onus_indices *met = &flattening->met;
    for (uint32_t node = 0; node < arena->node_count; node++)
        flattening->places[node] =
            game->regions[node] == ONUS_OPEN ? ONUS_NONE : sink_of(arena, game->regions[node]);
    flattening->places[arena->initial] = ONUS_FIRST_OPEN_NODE;
    bool going = ONUS_PUSH(flattening->scratch, met, arena->initial);
    for (size_t at = 0; going && at < met->count; at++) {
        for (uint32_t node = met->items[at]; going && node != ONUS_NONE;) {
            const uint32_t next = next_in_chain(arena, node);
            *offers += is_offer(arena, node);
            *edges += 2 + arena->offsets[node + 1] - arena->offsets[node];
            for (uint32_t edge = arena->offsets[node] + (next != ONUS_NONE);
                 going && edge < arena->offsets[node + 1]; edge++) {
                uint32_t *place = &flattening->places[arena->successors[edge]];
                if (*place != ONUS_NONE)
                    continue;
                *place = ONUS_FIRST_OPEN_NODE + (uint32_t)met->count;
                going = ONUS_PUSH(flattening->scratch, met, arena->successors[edge]);
            }
            going = going && *edges <= most_edges && onus_tick(flattening->scratch->context, at);
            node = next;
        }
    }
    return going;
}

/* A chain of offers has an order that a symmetry does not keep. So it becomes the helpers' pick
 * among its end and its offers, each of which is worth the least if its actor is not a member. */
static void write_flat(flattening *flattening)
{
    const onus_arena *arena = flattening->game->arena;
    onus_writer *writer = &flattening->writer;
    const onus_indices *met = &flattening->met;
    uint32_t offer = ONUS_FIRST_OPEN_NODE + (uint32_t)met->count;
    for (const uint32_t *head = met->items; head < met->items + met->count; head++) {
        const bool chain = is_offer(arena, *head);
        uint32_t last = *head;
        for (uint32_t node = *head; chain && node != ONUS_NONE; node = next_in_chain(arena, node)) {
            onus_write_edge(writer, (onus_edge){.successor = offer++});
            last = node;
        }
        copy_edges(flattening, arena->offsets[last],
                   chain ? arena->offsets[last] + 1 : arena->offsets[last + 1],
                   arena->owners[last] == ONUS_CHANCE);
        onus_write_node(writer, chain ? ONUS_HELPERS : arena->owners[*head],
                        arena->flags[*head] & (chain ? ONUS_TARGET : UINT8_MAX),
                        arena->priorities[*head]);
    }
    for (const uint32_t *head = met->items; head < met->items + met->count; head++) {
        for (uint32_t node = *head; node != ONUS_NONE && is_offer(arena, node);
             node = next_in_chain(arena, node)) {
            onus_write_edge(writer, (onus_edge){.successor = sink_of(arena, ONUS_LOST)});
            copy_edges(flattening, arena->offsets[node] + 1, arena->offsets[node + 1], false);
            onus_write_node(writer, arena->owners[node], ONUS_ON_PATH, arena->priorities[node]);
        }
    }
    writer->arena.initial = ONUS_FIRST_OPEN_NODE;
}

/* False without a failure if the result would be too large. */
static bool flatten(onus_pool *pool, const onus_coalition_game *game, uint64_t work,
                    onus_arena *flat)
{
    ONUS_SCRATCH(scratch, pool->context);
    flattening flattening = {game, .places = ONUS_NEW(&scratch, uint32_t, game->arena->node_count),
                             .scratch = &scratch};
    const size_t grown = (size_t)GROWTH * onus_edge_count(game->arena);
    const size_t affordable = work / WORK_PER_CHECK;
    size_t offers = 0;
    size_t edges = 0;
    if (flattening.places == NULL ||
        !number_heads(&flattening, grown < affordable ? grown : affordable, &offers, &edges) ||
        !onus_writer_init(pool, &flattening.writer, game->arena, flattening.met.count + offers,
                          edges))
        return false;
    write_flat(&flattening);
    *flat = flattening.writer.arena;
    return true;
}

static bool refine(search *search, colouring *colouring)
{
    const onus_arena *arena = &search->flat;
    memset(search->colours[0], 0, arena->node_count * sizeof(uint64_t));
    for (uint32_t round = 0; round < ROUNDS; round++) {
        const uint64_t *old = search->colours[round % 2];
        struct colouring next = *colouring;
        for (uint32_t node = 0; node < arena->node_count; node++) {
            const uint32_t owner = arena->owners[node];
            uint64_t sum = onus_is_actor(owner)          ? colouring->of_actor[owner]
                           : node < ONUS_FIRST_OPEN_NODE ? node
                                                         : owner;
            for (uint32_t edge = arena->offsets[node]; edge < arena->offsets[node + 1]; edge++)
                sum += onus_mix(old[arena->successors[edge]] +
                                (uint64_t)(arena->probabilities[edge] * 0x1p40) + 1);
            search->colours[!(round % 2)][node] = sum = onus_mix(sum);
            if (!onus_tick(search->context, node))
                return false;
            /* What surrounds an offer tells more than what follows it. */
            for (uint32_t edge = arena->offsets[node]; edge < arena->offsets[node + 1]; edge++)
                if (onus_is_actor(arena->owners[arena->successors[edge]]))
                    next.of_actor[arena->owners[arena->successors[edge]]] +=
                        onus_mix(sum ^ old[arena->successors[edge]]);
        }
        *colouring = next;
    }
    search->work_left -= (int64_t)ROUNDS * WORK_PER_ROUND * onus_edge_count(arena);
    return search->work_left > 0;
}

/* The first actor after `start`, going round, that has the colour; or ONUS_NONE. */
static uint32_t find_colour(const search *search, const colouring *colouring, uint64_t colour,
                            uint32_t start)
{
    for (uint32_t step = 1; step <= search->flat.actor_count; step++)
        if (colouring->of_actor[(start + step) % search->flat.actor_count] == colour)
            return (start + step) % search->flat.actor_count;
    return ONUS_NONE;
}

/* Guesses a permutation that takes `from` to `to`. It moves as many other actors as it can. */
static bool guess(search *search, const onus_coalition_game *game, const colouring *start,
                  uint32_t from, uint32_t to, uint32_t *images)
{
    colouring left = *start;
    colouring right = *start;
    while (from != ONUS_NONE) {
        left.of_actor[from] = right.of_actor[to] = onus_mix(left.of_actor[from] + 1);
        if (!refine(search, &left) || !refine(search, &right))
            return false;
        from = ONUS_NONE;
        for (uint32_t actor = search->flat.actor_count; actor-- > 0;) {
            const bool deciding = game->deciding_numbers[actor] != ONUS_NONE;
            images[actor] =
                deciding ? find_colour(search, &right, left.of_actor[actor], actor) : actor;
            if (images[actor] == ONUS_NONE)
                return false;
            if (deciding && find_colour(search, &left, left.of_actor[actor], actor) != actor) {
                from = actor;
                to = images[actor];
            }
        }
    }
    for (uint32_t actor = 0; actor < search->flat.actor_count; actor++)
        if ((game->deciding_numbers[actor] == ONUS_NONE) !=
            (game->deciding_numbers[images[actor]] == ONUS_NONE))
            return false;
    return true;
}

/* An actor without a decision has no say in any value, so both copies do without it. */
static bool is_symmetry(search *search, const onus_coalition_game *game, const uint32_t *images)
{
    ONUS_SCRATCH(scratch, search->context);
    const onus_arena *flat = &search->flat;
    const uint32_t count = flat->node_count - ONUS_FIRST_OPEN_NODE;
    onus_writer writer;
    search->work_left -= (int64_t)WORK_PER_CHECK * onus_edge_count(flat);
    if (!onus_writer_init(&scratch, &writer, flat, (size_t)2 * count,
                          (size_t)2 * onus_edge_count(flat)))
        return false;
    for (uint32_t shift = 0; shift <= count; shift += count) {
        for (uint32_t node = ONUS_FIRST_OPEN_NODE; node < flat->node_count; node++) {
            for (uint32_t at = flat->offsets[node]; at < flat->offsets[node + 1]; at++) {
                onus_edge edge = onus_edge_at(flat, at);
                edge.successor += edge.successor < ONUS_FIRST_OPEN_NODE ? 0 : shift;
                onus_write_edge(&writer, edge);
            }
            uint32_t owner = flat->owners[node];
            if (onus_is_actor(owner) && game->deciding_numbers[owner] == ONUS_NONE)
                owner = ONUS_ADVERSARY;
            onus_write_node(&writer, onus_is_actor(owner) && shift > 0 ? images[owner] : owner,
                            flat->flags[node], flat->priorities[node]);
        }
    }
    onus_range all = {ONUS_FIRST_OPEN_NODE, writer.arena.node_count};
    onus_reduced both = {writer.arena, .cycles = &all, .cycle_count = 1};
    uint32_t *places = NULL;
    return onus_find_predecessors(&scratch, &both.arena, &both.predecessors) &&
           onus_take_quotient(&scratch, &both, &places) && places != NULL &&
           places[flat->initial] == places[flat->initial + count];
}

static void join_orbits(const onus_coalition_game *game, const uint32_t *images, uint32_t *leaders)
{
    const uint32_t count = game->reduced.arena.actor_count;
    for (uint32_t number = 0; number < count; number++) {
        const uint32_t own = leaders[number];
        const uint32_t other =
            leaders[game->deciding_numbers[images[game->reduced.actors[number]]]];
        for (uint32_t at = 0; at < count; at++)
            if (leaders[at] == own || leaders[at] == other)
                leaders[at] = own < other ? own : other;
    }
}

uint32_t *onus_find_orbits(onus_pool *pool, const onus_coalition_game *game, uint64_t work)
{
    ONUS_SCRATCH(scratch, pool->context);
    const uint32_t count = game->reduced.arena.actor_count;
    const uint32_t *actors = game->reduced.actors;
    uint32_t *leaders = ONUS_NEW(pool, uint32_t, count);
    for (uint32_t number = 0; leaders != NULL && number < count; number++)
        leaders[number] = number;
    search search = {pool->context, .work_left = (int64_t)work};
    if (leaders == NULL || count < 2 || game->arena->actor_count > MOST_ACTORS ||
        onus_edge_count(&game->reduced.arena) > ONUS_LARGE_GAME_EDGES ||
        !flatten(&scratch, game, work, &search.flat))
        return pool->context->status == ONUS_OK ? leaders : NULL;
    search.colours[0] = ONUS_NEW(&scratch, uint64_t, search.flat.node_count);
    search.colours[1] = ONUS_NEW(&scratch, uint64_t, search.flat.node_count);
    colouring start = {0};
    bool going = pool->context->status == ONUS_OK && refine(&search, &start);
    for (uint32_t to = 1, wrong = 0; going && to < count; to++) {
        uint32_t from = 0;
        while (start.of_actor[actors[from]] != start.of_actor[actors[to]])
            from++;
        if (leaders[from] == leaders[to])
            continue;
        uint32_t images[MOST_ACTORS] = {0};
        if (guess(&search, game, &start, actors[from], actors[to], images) &&
            is_symmetry(&search, game, images))
            join_orbits(game, images, leaders);
        else
            wrong++;
        going = wrong < MOST_WRONG_GUESSES && search.work_left > 0 && onus_poll(pool->context);
    }
    return pool->context->status == ONUS_OK ? leaders : NULL;
}
