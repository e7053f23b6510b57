#include "shapley/decide/difference.h"

#include "shapley/decide/minimise.h"

/* What is said of each actor, and of each node. */
enum { IN_WINNER, IN_LOSER, IN_WINNER_ONLY, STATEMENTS };
enum { WINNER_WINS, LOSER_LOSES, OUTCOMES_DIFFER };

#define ADD_CLAUSE(search, ...)                                                                    \
    onus_sat_add((search)->sat, (onus_literal[]){__VA_ARGS__},                                     \
                 ONUS_COUNT_OF(((onus_literal[]){__VA_ARGS__})))

static const onus_arena *arena_of(const onus_difference *search)
{
    return &search->lanes->fixpoint.reduced->arena;
}

/* The helpers and the adversary come first, as actors whose statements are fixed. */
static onus_literal of_actor(uint32_t owner, uint32_t statement)
{
    const uint32_t place = onus_is_actor(owner) ? owner + 2 : owner == ONUS_HELPERS;
    return 2 * (place * STATEMENTS + statement);
}

static onus_literal of_node(const onus_difference *search, uint32_t node, uint32_t statement)
{
    return of_actor(arena_of(search)->actor_count + node, statement);
}

/* The statement at `node` needs `unless`, or the same statement at a successor before `end`. */
static bool require_some(onus_difference *search, uint32_t node, uint32_t statement, uint32_t end,
                         onus_literal unless)
{
    const onus_arena *arena = arena_of(search);
    onus_indices *clause = &search->clause;
    clause->count = 0;
    if (!ONUS_RESERVE(search->pool, clause, end - arena->offsets[node] + 2))
        return false;
    clause->items[clause->count++] = onus_not(of_node(search, node, statement));
    clause->items[clause->count++] = unless;
    for (uint32_t edge = arena->offsets[node]; edge < end; edge++)
        clause->items[clause->count++] = of_node(search, arena->successors[edge], statement);
    return onus_sat_add(search->sat, clause->items, clause->count);
}

/* Likewise, but at every such successor. */
static bool require_all(onus_difference *search, uint32_t node, uint32_t statement, uint32_t end,
                        onus_literal unless)
{
    const onus_arena *arena = arena_of(search);
    for (uint32_t edge = arena->offsets[node]; edge < end; edge++)
        if (!ADD_CLAUSE(search, onus_not(of_node(search, node, statement)), unless,
                        of_node(search, arena->successors[edge], statement)))
            return false;
    return true;
}

static bool describe_node(onus_difference *search, uint32_t node)
{
    const onus_arena *arena = arena_of(search);
    const uint32_t owner = arena->owners[node];
    const uint32_t safe_end = arena->offsets[node + 1];
    const uint32_t reach_end = onus_reach_end(arena, node);
    const onus_literal never = of_actor(ONUS_ADVERSARY, IN_WINNER);
    const onus_literal same = onus_not(of_node(search, node, OUTCOMES_DIFFER));
    /* At the last step a latch wins or loses whatever its successor does. */
    const bool latch = node - ONUS_FIRST_OPEN_NODE < search->lanes->fixpoint.reduced->latch_count;
    if (!latch &&
        !(require_some(search, node, WINNER_WINS, safe_end, never) &&
          require_all(search, node, WINNER_WINS, reach_end, of_actor(owner, IN_WINNER)) &&
          require_some(search, node, LOSER_LOSES, reach_end, never) &&
          require_all(search, node, LOSER_LOSES, safe_end, onus_not(of_actor(owner, IN_LOSER)))))
        return false;
    return require_some(search, node, OUTCOMES_DIFFER, safe_end, of_actor(owner, IN_WINNER_ONLY)) &&
           ADD_CLAUSE(search, same, of_node(search, node, WINNER_WINS)) &&
           ADD_CLAUSE(search, same, of_node(search, node, LOSER_LOSES));
}

static bool describe_actor(onus_difference *search, uint32_t owner)
{
    const onus_literal in_winner = of_actor(owner, IN_WINNER);
    const onus_literal in_loser = of_actor(owner, IN_LOSER);
    const onus_literal only = of_actor(owner, IN_WINNER_ONLY);
    return ADD_CLAUSE(search, onus_not(in_loser), in_winner) &&
           ADD_CLAUSE(search, onus_not(only), in_winner) &&
           ADD_CLAUSE(search, onus_not(only), onus_not(in_loser)) &&
           ADD_CLAUSE(search, onus_not(in_winner), in_loser, only);
}

bool onus_difference_init(onus_pool *pool, onus_difference *search, onus_lanes *lanes)
{
    const onus_arena *arena = &lanes->fixpoint.reduced->arena;
    const size_t subjects = (size_t)arena->actor_count + 2 + arena->node_count;
    *search = (onus_difference){pool, lanes, onus_sat_new(pool, subjects * STATEMENTS), {0}};
    if (search->sat == NULL || !ADD_CLAUSE(search, of_actor(ONUS_HELPERS, IN_LOSER)) ||
        !ADD_CLAUSE(search, onus_not(of_actor(ONUS_ADVERSARY, IN_WINNER))) ||
        !describe_actor(search, ONUS_HELPERS) || !describe_actor(search, ONUS_ADVERSARY) ||
        !ADD_CLAUSE(search, onus_not(of_node(search, ONUS_BOTTOM_NODE, WINNER_WINS))) ||
        !ADD_CLAUSE(search, onus_not(of_node(search, ONUS_TOP_NODE, LOSER_LOSES))))
        return false;
    for (uint32_t actor = 0; actor < arena->actor_count; actor++)
        if (!describe_actor(search, actor) || !onus_tick(pool->context, actor))
            return false;
    for (uint32_t node = 0; node < arena->node_count; node++)
        if (!describe_node(search, node) || !onus_tick(pool->context, node))
            return false;
    return ADD_CLAUSE(search, of_node(search, arena->initial, OUTCOMES_DIFFER));
}

bool onus_difference_dismiss(onus_difference *search, uint32_t actor)
{
    return ADD_CLAUSE(search, onus_not(of_actor(actor, IN_WINNER_ONLY)));
}

/* Checks that the loser loses (`win`: its members must not secure a win) or that the winner wins
 * (its non-members must not secure a loss). If not, rules out the reason. `set` is scratch. */
static bool check_claim(onus_difference *search, bool win, onus_indices *set, bool *refuted)
{
    const uint32_t statement = win ? IN_LOSER : IN_WINNER;
    set->count = 0;
    for (uint32_t actor = 0; actor < arena_of(search)->actor_count; actor++)
        if (onus_sat_holds(search->sat, of_actor(actor, statement)) == win)
            set->items[set->count++] = actor;
    if (!onus_secures(search->lanes, win, set, refuted))
        return false;
    if (!*refuted)
        return true;
    if (!onus_minimise(search->lanes, win, set))
        return false;
    for (size_t at = 0; at < set->count; at++)
        set->items[at] = of_actor(set->items[at], statement) ^ win;
    return onus_sat_add(search->sat, set->items, set->count);
}

bool onus_difference_find(onus_difference *search, onus_indices *coalition)
{
    bool satisfiable = true;
    for (bool refuted = true; satisfiable && refuted;)
        if (!onus_sat_solve(search->sat, &satisfiable) ||
            (satisfiable && (!check_claim(search, true, coalition, &refuted) ||
                             (!refuted && !check_claim(search, false, coalition, &refuted)))))
            return false;
    coalition->count = 0;
    for (uint32_t actor = 0; satisfiable && actor < arena_of(search)->actor_count; actor++)
        if (onus_sat_holds(search->sat, of_actor(actor, IN_WINNER)))
            coalition->items[coalition->count++] = actor;
    return true;
}
