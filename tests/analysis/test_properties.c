/* The whole plugin against the naive solver, on random models and random queries. */
#include "onus/plugin.h"
#include "tests/analysis/replay.h"
#include "tests/analysis/trials.h"
#include "tests/support/models.h"
#include "tests/support/requests.h"
#include "tests/support/runner.h"

enum { SCHEMES = 7 };

static trial random_trial(onus_pool *pool, uint64_t seed)
{
    const Onus__Scheme scheme = (Onus__Scheme)(seed % SCHEMES);
    const uint32_t most_states = scheme == ONUS__SCHEME__SCHEME_TRANSITIONS ? 6 : 9;
    trial trial = start_trial(pool, seed, scheme, random_model(pool, seed, most_states));
    const uint32_t game = pick(&trial, 5);
    trial.query->direction = (Onus__Direction)(game < 3 ? game : 0);
    trial.query->objective = (Onus__Objective)(game < 3 ? 0 : game - 2);
    trial.query->chance = (Onus__Chance)pick(&trial, 3);
    return trial;
}

static const char *exact_value_of(const Onus__Result *result, const char *name)
{
    for (size_t at = 0; at < result->n_actors; at++)
        if (strcmp(result->actors[at]->name, name) == 0)
            return result->actors[at]->exact;
    return "0";
}

static void check_explanation(uint64_t seed, naive_game *game, const bool *wins,
                              const Onus__Actor *actor)
{
    const Onus__Explanation *explanation = actor->explanation;
    const uint32_t own = 1U << find_naive_actor(game, actor->name);
    REQUIRE_FOR(seed, explanation != NULL && explanation->strategy != NULL);
    uint32_t coalition = 0;
    for (size_t at = 0; at < explanation->n_coalition; at++)
        coalition |= 1U << find_naive_actor(game, explanation->coalition[at]);
    REQUIRE_FOR(seed, !wins[coalition] && wins[coalition | own]);
    for (uint32_t other = 0; other >> game->actor_count == 0; other++)
        if (!wins[other] && wins[other | own])
            REQUIRE_FOR(seed, __builtin_popcount(other) >= (int)explanation->n_coalition);
    REQUIRE_FOR(seed, strategy_wins(game, coalition | own, explanation->strategy));
    REQUIRE_FOR(seed, !strategy_wins(game, coalition, explanation->strategy));
    REQUIRE_FOR(seed, explanation->n_decisions > 0);
    for (size_t at = 0; at < explanation->n_decisions; at++)
        REQUIRE_FOR(
            seed, strcmp(explanation->decisions[at]->take, explanation->decisions[at]->avoid) != 0);
}

static void check_verdict(uint64_t seed, const naive_game *game, const bool *wins,
                          const Onus__Result *result)
{
    const bool possible = wins[(1U << game->actor_count) - 1];
    REQUIRE_FOR(seed, result->verdict == (wins[0]    ? ONUS__VERDICT__VERDICT_SAFE
                                          : possible ? ONUS__VERDICT__VERDICT_AVOIDABLE
                                                     : ONUS__VERDICT__VERDICT_UNAVOIDABLE));
    REQUIRE_FOR(seed, (result->n_unavoidable_path > 0) == !possible);
    if (!possible && game->query->objective == ONUS__OBJECTIVE__OBJECTIVE_AVOID)
        REQUIRE_FOR(seed,
                    has_label(game->model, "bad",
                              result->unavoidable_path[result->n_unavoidable_path - 1]->state));
    for (size_t at = 0; at + 1 < result->n_counterexample; at++)
        REQUIRE_FOR(seed, game->path_targets[result->counterexample[at]->state] ==
                              result->counterexample[at + 1]->state);
}

TEST(values_verdicts_and_explanations_are_those_of_the_definitions)
{
    uint64_t shared[SCHEMES] = {0};
    for (uint64_t seed = 0; seed < seed_count(5000); seed++) {
        ONUS_SCRATCH(scratch, pool->context);
        const trial trial = random_trial(&scratch, seed);
        trial.query->explain = true;
        const Onus__Result *result = ask(&scratch, &onus_entry, trial.request);
        naive_game *game = build_naive_game(&scratch, &trial.model, trial.query, NULL);
        const bool *wins = solve_all_coalitions(&scratch, game);
        check_verdict(seed, game, wins, result);
        for (uint32_t actor = 0; actor < game->actor_count; actor++)
            REQUIRE_FOR(seed, strcmp(exact_value_of(result, game->names[actor]),
                                     naive_value(&scratch, game, wins, actor)) == 0);
        double sum = 0;
        for (size_t at = 0; at < result->n_actors && result->actors[at]->value > 0; at++) {
            REQUIRE_FOR(seed, find_naive_actor(game, result->actors[at]->name) != ONUS_NONE);
            check_explanation(seed, game, wins, result->actors[at]);
            sum += result->actors[at]->value;
            shared[seed % SCHEMES] += at == 1;
        }
        if (result->verdict == ONUS__VERDICT__VERDICT_AVOIDABLE &&
            trial.query->index == ONUS__INDEX__INDEX_SHAPLEY)
            CU_ASSERT_DOUBLE_EQUAL(sum, 1, 1e-12);
    }
    for (uint32_t scheme = 0; scheme < SCHEMES; scheme++)
        CU_ASSERT(shared[scheme] > 30);
}

TEST(renumbering_states_changes_nothing)
{
    for (uint64_t seed = 0; seed < seed_count(2000); seed++) {
        ONUS_SCRATCH(scratch, pool->context);
        const trial trial = random_trial(&scratch, seed);
        if (trial.query->n_signature > 0 || trial.query->adversary != NULL)
            continue; /* These name states by number. */
        const onus_model reversed = reversed_model(&scratch, &trial.model);
        const char *before = spell_values(&scratch, ask(&scratch, &onus_entry, trial.request));
        trial.request->model = new_request(&scratch, &reversed, trial.query->scheme)->model;
        REQUIRE_FOR(seed, strcmp(before, spell_values(&scratch, ask(&scratch, &onus_entry,
                                                                    trial.request))) == 0);
    }
}

TEST(decisions_agree_with_the_values)
{
    for (uint64_t seed = 0; seed < seed_count(1000); seed++) {
        ONUS_SCRATCH(scratch, pool->context);
        const trial trial = random_trial(&scratch, seed);
        const Onus__Result *values = ask(&scratch, &onus_entry, trial.request);
        trial.query->goal = ONUS__GOAL__GOAL_POSITIVE;
        const Onus__Result *listed = ask(&scratch, &onus_entry, trial.request);
        size_t responsible = 0;
        for (size_t at = 0; at < values->n_actors; at++) {
            const Onus__Actor *actor = values->actors[at];
            responsible += actor->value > 0;
            trial.query->actor = actor->name;
            trial.query->goal = (Onus__Goal)(1 + at % 2);
            trial.query->threshold = at % 2 == 1 ? "1/4" : "";
            const bool yes = at % 2 == 1 ? actor->value >= 0.25 : actor->value > 0;
            const Onus__Result *decided = ask(&scratch, &onus_entry, trial.request);
            REQUIRE_FOR(seed, decided->answer ==
                                  (yes ? ONUS__ANSWER__ANSWER_YES : ONUS__ANSWER__ANSWER_NO));
            REQUIRE_FOR(seed, (decided->actors[0]->explanation != NULL) == (yes && at % 2 == 0));
        }
        REQUIRE_FOR(seed, listed->n_actors == responsible);
    }
}

static bool equal_messages(onus_pool *pool, const Onus__Result *left, const Onus__Result *right)
{
    ProtobufCBinaryData first;
    ProtobufCBinaryData second;
    REQUIRE(onus_pack(pool, &left->base, &first) && onus_pack(pool, &right->base, &second));
    return first.len == second.len && memcmp(first.data, second.data, first.len) == 0;
}

TEST(merged_parts_are_the_unsharded_result_byte_for_byte)
{
    for (uint64_t seed = 0; seed < seed_count(300); seed++) {
        ONUS_SCRATCH(scratch, pool->context);
        const trial trial = random_trial(&scratch, seed);
        Onus__Query *query = trial.query;
        query->engine = query->engine == ONUS__ENGINE__ENGINE_SYMBOLIC ? ONUS__ENGINE__ENGINE_SAMPLE
                                                                       : query->engine;
        if (seed % 4 == 0 && query->direction == 0 &&
            query->objective != ONUS__OBJECTIVE__OBJECTIVE_RECUR)
            query->chance = ONUS__CHANCE__CHANCE_PROBABILITY;
        query->samples = query->chance == ONUS__CHANCE__CHANCE_PROBABILITY ? 300 : 777777;
        const Onus__Result *whole = ask(&scratch, &onus_entry, trial.request);
        ProtobufCBinaryData parts[5];
        query->shard_count = 1 + seed % 5;
        for (query->shard_index = 0; query->shard_index < query->shard_count; query->shard_index++)
            parts[query->shard_count - 1 - query->shard_index] =
                ask(&scratch, &onus_entry, trial.request)->part;
        Onus__Request merge = ONUS__REQUEST__INIT;
        merge.n_parts = query->shard_count;
        merge.parts = parts;
        REQUIRE_FOR(seed, equal_messages(&scratch, whole, ask(&scratch, &onus_entry, &merge)));
    }
}
