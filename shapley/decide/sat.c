#include "shapley/decide/sat.h"

#include "shapley/decide/heap.h"

#include <string.h>

/* A clause is a run of words in `store`, named by where it starts. Its first two literals are
 * watched, and it is linked into the list of each. */
enum { SIZE, GLUE, NEXT_WATCHER, LITERALS = NEXT_WATCHER + 2 };
enum { UNSET, HOLDS, FAILS };
enum { RESTART_UNIT = 100, FIRST_CLEANING = 4000, KEPT_GLUE = 4, MAX_STORE = INT32_MAX };

static const double activity_growth = 1.05;
static const double most_activity = 1e100;

typedef struct variable {
    uint32_t level;
    uint32_t reason; /* The clause that forced it, or ONUS_NONE. */
    bool held;       /* Its last value, which is tried first. */
    bool seen;
} variable;

struct onus_sat {
    onus_pool *pool;
    uint32_t variable_count;
    variable *variables;
    uint8_t *values;    /* Per literal. */
    uint32_t *watchers; /* Per literal: the first clause of its list. */
    onus_indices store;
    onus_literal *trail;
    uint32_t trail_size, propagated;
    uint32_t *level_starts;
    uint32_t level;
    double *activities;
    double increment;
    onus_heap unassigned;
    onus_indices learned; /* The clause in the making. */
    uint64_t conflicts, next_cleaning, steps;
    bool contradictory;
};

onus_sat *onus_sat_new(onus_pool *pool, size_t variable_count)
{
    if (variable_count > MAX_STORE / 2) {
        (void)ONUS_FAIL(pool->context, ONUS_TOO_LARGE, "the game is too large to search");
        return NULL;
    }
    onus_sat *sat = ONUS_NEW(pool, onus_sat, 1);
    if (sat == NULL)
        return NULL;
    *sat = (onus_sat){
        .pool = pool,
        .variable_count = (uint32_t)variable_count,
        .variables = ONUS_NEW(pool, variable, variable_count),
        .values = ONUS_NEW(pool, uint8_t, 2 * variable_count),
        .watchers = onus_new_unset(pool, 2 * variable_count),
        .trail = ONUS_NEW(pool, onus_literal, variable_count),
        .level_starts = ONUS_NEW(pool, uint32_t, variable_count + 1),
        .activities = ONUS_NEW(pool, double, variable_count),
        .increment = 1,
        .unassigned.places = onus_new_unset(pool, variable_count),
        .next_cleaning = FIRST_CLEANING,
    };
    if (sat->variables == NULL || sat->values == NULL || sat->watchers == NULL ||
        sat->trail == NULL || sat->level_starts == NULL || sat->activities == NULL ||
        sat->unassigned.places == NULL || !ONUS_RESERVE(pool, &sat->learned, variable_count + 1) ||
        !ONUS_RESERVE(pool, &sat->unassigned.items, variable_count))
        return NULL;
    for (uint32_t number = 0; number < variable_count; number++)
        onus_heap_push(&sat->unassigned, sat->activities, number);
    return sat;
}

bool onus_sat_holds(const onus_sat *sat, onus_literal literal)
{
    return sat->values[literal] == HOLDS;
}

static void assign(onus_sat *sat, onus_literal literal, uint32_t reason)
{
    sat->values[literal] = HOLDS;
    sat->values[onus_not(literal)] = FAILS;
    sat->variables[literal / 2] = (variable){sat->level, reason, literal % 2 == 0, false};
    sat->trail[sat->trail_size++] = literal;
}

static void backtrack(onus_sat *sat, uint32_t level)
{
    if (level >= sat->level)
        return;
    while (sat->trail_size > sat->level_starts[level]) {
        const onus_literal literal = sat->trail[--sat->trail_size];
        sat->values[literal] = sat->values[onus_not(literal)] = UNSET;
        if (sat->unassigned.places[literal / 2] == ONUS_NONE)
            onus_heap_push(&sat->unassigned, sat->activities, literal / 2);
    }
    sat->propagated = sat->trail_size;
    sat->level = level;
}

static void watch(onus_sat *sat, uint32_t clause, uint32_t side)
{
    uint32_t *words = sat->store.items + clause;
    words[NEXT_WATCHER + side] = sat->watchers[words[LITERALS + side]];
    sat->watchers[words[LITERALS + side]] = clause;
}

/* Stores `learned`, whose first literal is unassigned; if the rest all fail, it is assigned. */
static bool commit_clause(onus_sat *sat, uint32_t glue)
{
    const onus_indices *literals = &sat->learned;
    const uint32_t clause = literals->count == 1 ? ONUS_NONE : (uint32_t)sat->store.count;
    if (clause != ONUS_NONE) {
        if (clause + literals->count > MAX_STORE)
            return ONUS_FAIL(sat->pool->context, ONUS_TOO_LARGE, "the search has grown too large");
        if (!ONUS_RESERVE(sat->pool, &sat->store, LITERALS + literals->count))
            return false;
        uint32_t *words = sat->store.items + clause;
        words[SIZE] = (uint32_t)literals->count;
        words[GLUE] = glue;
        memcpy(words + LITERALS, literals->items, literals->count * sizeof(onus_literal));
        sat->store.count += LITERALS + literals->count;
        watch(sat, clause, 0);
        watch(sat, clause, 1);
    }
    if (clause == ONUS_NONE || sat->values[literals->items[1]] == FAILS)
        assign(sat, literals->items[0], clause);
    return true;
}

bool onus_sat_add(onus_sat *sat, const onus_literal *literals, size_t count)
{
    backtrack(sat, 0);
    sat->learned.count = 0;
    bool satisfied = false;
    /* Assuming each literal false for the moment exposes repeats and opposites. */
    for (size_t at = 0; at < count && !satisfied; at++) {
        satisfied = sat->values[literals[at]] == HOLDS;
        if (sat->values[literals[at]] != UNSET)
            continue;
        sat->values[literals[at]] = FAILS;
        sat->values[onus_not(literals[at])] = HOLDS;
        sat->learned.items[sat->learned.count++] = literals[at];
    }
    for (size_t at = 0; at < sat->learned.count; at++)
        sat->values[sat->learned.items[at]] = sat->values[onus_not(sat->learned.items[at])] = UNSET;
    sat->contradictory = sat->contradictory || (!satisfied && sat->learned.count == 0);
    return satisfied || sat->contradictory || commit_clause(sat, 0);
}

/* Visits the clauses that watch a literal that has just failed. Returns one that fails
 * altogether, or ONUS_NONE. */
static uint32_t visit_watchers(onus_sat *sat, onus_literal failed)
{
    for (uint32_t *link = &sat->watchers[failed]; *link != ONUS_NONE;) {
        const uint32_t clause = *link;
        uint32_t *words = sat->store.items + clause;
        onus_literal *literals = words + LITERALS;
        const uint32_t side = literals[1] == failed;
        const onus_literal other = literals[1 - side];
        uint32_t next = sat->values[other] == HOLDS ? words[SIZE] : 2;
        while (next < words[SIZE] && sat->values[literals[next]] == FAILS)
            next++;
        if (next < words[SIZE]) {
            literals[side] = literals[next];
            literals[next] = failed;
            *link = words[NEXT_WATCHER + side];
            watch(sat, clause, side);
            continue;
        }
        if (sat->values[other] == FAILS)
            return clause;
        if (sat->values[other] == UNSET)
            assign(sat, other, clause);
        link = &words[NEXT_WATCHER + side];
    }
    return ONUS_NONE;
}

static void bump(onus_sat *sat, uint32_t number)
{
    sat->activities[number] += sat->increment;
    if (sat->unassigned.places[number] != ONUS_NONE)
        onus_heap_raise(&sat->unassigned, sat->activities, number);
    if (sat->activities[number] < most_activity)
        return;
    for (uint32_t other = 0; other < sat->variable_count; other++)
        sat->activities[other] /= most_activity;
    sat->increment /= most_activity;
}

/* Resolves the conflict back to the first literal of this level that causes it alone. */
static void analyse(onus_sat *sat, uint32_t conflict)
{
    sat->learned.count = 1;
    uint32_t open = 0;
    uint32_t at = sat->trail_size;
    onus_literal pivot = ONUS_NONE;
    do {
        const uint32_t *words = sat->store.items + conflict;
        for (uint32_t place = LITERALS; place < LITERALS + words[SIZE]; place++) {
            variable *variable = &sat->variables[words[place] / 2];
            if (words[place] == pivot || variable->seen || variable->level == 0)
                continue;
            variable->seen = true;
            bump(sat, words[place] / 2);
            if (variable->level == sat->level)
                open++;
            else
                sat->learned.items[sat->learned.count++] = words[place];
        }
        do
            pivot = sat->trail[--at];
        while (!sat->variables[pivot / 2].seen);
        sat->variables[pivot / 2].seen = false;
        conflict = sat->variables[pivot / 2].reason;
    } while (--open > 0);
    sat->learned.items[0] = onus_not(pivot);
}

static bool learn(onus_sat *sat, uint32_t conflict)
{
    analyse(sat, conflict);
    onus_literal *literals = sat->learned.items;
    uint64_t levels = 0; /* A sketch of the set of levels is enough to rate the clause. */
    uint32_t highest = 0;
    for (size_t at = 1; at < sat->learned.count; at++) {
        const onus_literal literal = literals[at];
        variable *variable = &sat->variables[literal / 2];
        variable->seen = false;
        levels |= UINT64_C(1) << (variable->level % 64);
        if (variable->level > highest) {
            highest = variable->level;
            literals[at] = literals[1];
            literals[1] = literal;
        }
    }
    backtrack(sat, highest);
    sat->increment *= activity_growth;
    sat->conflicts++;
    return commit_clause(sat, 1 + (uint32_t)__builtin_popcountll(levels));
}

/* At level 0: drops the learned clauses that span many levels. */
static void clean_store(onus_sat *sat)
{
    memset(sat->watchers, 0xff, 2 * (size_t)sat->variable_count * sizeof(uint32_t));
    size_t kept = 0;
    for (size_t clause = 0; clause < sat->store.count;) {
        const uint32_t *words = sat->store.items + clause;
        const size_t size = LITERALS + words[SIZE];
        clause += size;
        if (words[GLUE] > KEPT_GLUE)
            continue;
        memmove(sat->store.items + kept, words, size * sizeof *words);
        watch(sat, (uint32_t)kept, 0);
        watch(sat, (uint32_t)kept, 1);
        kept += size;
    }
    sat->store.count = kept;
    sat->next_cleaning = sat->conflicts + FIRST_CLEANING + sat->conflicts / 16;
}

/* False once every variable has a value. */
static bool decide(onus_sat *sat)
{
    while (sat->unassigned.items.count > 0) {
        const uint32_t number = onus_heap_pop(&sat->unassigned, sat->activities);
        if (sat->values[(size_t)2 * number] == UNSET) {
            sat->level_starts[sat->level++] = sat->trail_size;
            assign(sat, 2 * number + !sat->variables[number].held, ONUS_NONE);
            return true;
        }
    }
    return false;
}

bool onus_sat_solve(onus_sat *sat, bool *satisfiable)
{
    /* Knuth's "reluctant doubling" gives Luby's intervals between restarts. */
    uint64_t round = 1;
    uint64_t interval = 1;
    uint64_t next_restart = sat->conflicts + RESTART_UNIT;
    while (!sat->contradictory) {
        if (++sat->steps % 256 == 0 && !onus_poll(sat->pool->context))
            return false;
        if (sat->propagated < sat->trail_size) {
            const uint32_t conflict = visit_watchers(sat, onus_not(sat->trail[sat->propagated++]));
            sat->contradictory = conflict != ONUS_NONE && sat->level == 0;
            if (conflict != ONUS_NONE && sat->level > 0 && !learn(sat, conflict))
                return false;
        } else if (sat->conflicts >= next_restart) {
            backtrack(sat, 0);
            if (sat->conflicts >= sat->next_cleaning)
                clean_store(sat);
            const bool complete = (round & -round) == interval;
            round += complete;
            interval = complete ? 1 : 2 * interval;
            next_restart = sat->conflicts + RESTART_UNIT * interval;
        } else if (!decide(sat)) {
            break;
        }
    }
    *satisfiable = !sat->contradictory;
    return true;
}
