/* What the seeded tests of the whole plugin do not see: sizes, paths and refusals. */
#include "tests/support/models.h"
#include "tests/support/runner.h"
#include "transforms/transform.h"

typedef struct outcome {
    onus_game game;
    onus_actor_table actors;
    onus_strings notes;
    const char *said; /* The counterexample, with its loop in brackets; or the refusal. */
} outcome;

static outcome transform(onus_pool *pool, const onus_model *model, onus_question question)
{
    outcome outcome = {0};
    const bool done =
        onus_transform(pool, model, &question, &outcome.game, &outcome.actors, &outcome.notes);
    const onus_path *path = &outcome.game.original_counterexample;
    char refusal[sizeof pool->context->message];
    memcpy(refusal, pool->context->message, sizeof refusal);
    onus_recover(pool->context);
    onus_text text = onus_text_open(pool);
    for (uint32_t at = 0; done && at < path->length; at++)
        onus_text_format(
            &text, path->loop_length > 0 && at + path->loop_length == path->length ? "[%u" : "%u",
            path->states[at]);
    onus_text_add(&text, !done ? refusal : path->loop_length > 0 ? "]" : "");
    outcome.said = onus_text_finish(&text);
    return outcome;
}

/* Backward, by states, with the given path in digits if it is not empty. */
static const char *counterexample(onus_pool *pool, const char *rows,
                                  onus_specification specification, const char *digits)
{
    const onus_model model = listed_model(pool, rows);
    onus_bits targets = 0;
    for (size_t at = 0; at < model.labels[0].state_count; at++)
        onus_bits_add(&targets, model.labels[0].states[at]);
    uint32_t states[16];
    for (size_t at = 0; digits[at] != '\0'; at++)
        states[at] = (uint32_t)(digits[at] - '0');
    specification.targets = &targets;
    const onus_question question = {
        .specification = specification,
        .scheme = ONUS_BY_STATES,
        .direction = ONUS_BACKWARD,
        .counterexample = {.field = "path", .length = strlen(digits), .states = states}};
    return transform(pool, &model, question).said;
}

static const onus_specification reach = {.formula = ONUS_PATH_REACH};
static const onus_specification recur = {.formula = ONUS_PATH_RECUR};

TEST(the_lasso_found_has_the_fewest_steps_then_the_shortest_stem)
{
    CHECK_TEXT(counterexample(pool, "1 4; 2; 3; 0; 4 5; !", reach, ""), "04[4]");
    CHECK_TEXT(counterexample(pool, "1 2; 0; 2 3; !", reach, ""), "0[10]");
    CHECK_TEXT(counterexample(pool, "1 2; 0; ", reach, ""), "02");
    CHECK_TEXT(counterexample(pool, "1; 2 !; 0 3; 2", recur, ""), "012[32]");
    CHECK_TEXT(counterexample(pool, "1; 0 !", recur, ""), "");
}

TEST(a_given_lasso_must_violate_the_objective)
{
    const char *rows = "1 3; 0 2; 2 0 !; 4; 3";
    CHECK_TEXT(counterexample(pool, rows, reach, "010"), "0[10]");
    CHECK_TEXT(counterexample(pool, rows, reach, "03"), "03");
    CHECK_TEXT(counterexample(pool, rows, recur, "012010"), "0120[10]");
    CHECK_TEXT(counterexample(pool, rows, reach, "0120"),
               "step 2 of the counterexample, (x=2, g=0), meets the objective");
    CHECK_CONTAINS(counterexample(pool, rows, recur, "0120"),
                   "closes a loop that meets the objective");
    CHECK_CONTAINS(counterexample(pool, rows, reach, "01"), "can still be met from there");
    CHECK_CONTAINS(counterexample(pool, rows, reach, "040"), "(x=4, g=0), is not a successor");
    CHECK_CONTAINS(counterexample(pool, rows, reach, "343"), "is not an initial state");
}

TEST(a_step_bound_is_violated_by_a_path_that_lasts_or_comes_early)
{
    onus_target_window window = {.most = 2};
    onus_specification bounded = {ONUS_PATH_REACH, .window_count = 1, .windows = &window};
    const char *rows = "1 2; 4; 3; 4; !";
    CHECK_TEXT(counterexample(pool, rows, bounded, ""), "023");
    CHECK_TEXT(counterexample(pool, rows, bounded, "0234"), "023");
    bounded.formula = ONUS_PATH_AVOID;
    CHECK_TEXT(counterexample(pool, rows, bounded, ""), "014");
    CHECK_CONTAINS(counterexample(pool, rows, bounded, "0234"),
                   "step 2 of the counterexample, (x=3, g=1), meets");
    window.most = 1;
    CHECK_TEXT(counterexample(pool, rows, bounded, ""), "");
}

TEST(a_loop_that_chance_leaves_is_no_counterexample)
{
    onus_model retry = listed_model(pool, "0 1; !");
    retry.kind = ONUS_DTMC;
    onus_question question = {
        .specification = {ONUS_PATH_REACH, &(onus_bits){2}, .payoff.measure = ONUS_ALMOST_SURE},
        .scheme = ONUS_BY_STATES,
        .direction = ONUS_BACKWARD,
        .chance = ONUS_CHANCE_LUCK};
    CHECK_TEXT(transform(pool, &retry, question).said, "");
    question.counterexample = (onus_given_path){"path", 2, .states = (uint32_t[]){0, 0}};
    CHECK_CONTAINS(transform(pool, &retry, question).said, "the objective is met almost surely");
    question.specification.payoff.measure = ONUS_PROBABILITY;
    CHECK_CONTAINS(transform(pool, &retry, question).said,
                   "needs a property that one path violates");
}

TEST(the_search_for_the_shortest_lasso_is_bounded_and_says_so)
{
    /* Every state starts a search along the rest of one long ring. */
    enum { LENGTH = 20000 };
    onus_text rows = onus_text_open(pool);
    for (int state = 1; state < LENGTH; state++)
        onus_text_format(&rows, "%d;", state);
    onus_text_add(&rows, "0");
    const onus_model ring = listed_model(pool, onus_text_finish(&rows));
    const onus_question question = {
        .specification = {.formula = ONUS_PATH_REACH, .targets = onus_bits_new(pool, LENGTH)},
        .scheme = ONUS_BY_STATES,
        .direction = ONUS_BACKWARD};
    const outcome outcome = transform(pool, &ring, question);
    REQUIRE(outcome.game.counterexample.loop_length == LENGTH && outcome.notes.count == 1);
    CHECK_CONTAINS(outcome.notes.items[0], "a shorter counterexample may exist");
}

TEST(a_step_bound_adds_no_node_and_a_compact_game_has_fewer)
{
    const onus_model model = random_rewarded_model(pool, 3, 14);
    onus_question question = {
        .specification = {ONUS_PATH_REACH, &(onus_bits){0}, .payoff.measure = ONUS_PROBABILITY},
        .chance = ONUS_CHANCE_LUCK};
    const uint32_t nodes = transform(pool, &model, question).game.arena.node_count;
    question.specification.window_count = 1;
    question.specification.windows = &(onus_target_window){NULL, 500, 1000};
    const onus_arena bounded = transform(pool, &model, question).game.arena;
    CU_ASSERT(bounded.node_count == nodes && bounded.payoff.first_step == 500 &&
              bounded.payoff.last_step == 1000);
    question.compact = true;
    CU_ASSERT(transform(pool, &model, question).game.arena.node_count < nodes);
}

TEST(rewards_that_cannot_be_counted_are_refused)
{
    onus_model model = listed_model(pool, "1; 2; !");
    onus_rewards rewards = {"fuel", .state_rewards = (double[]){1, -2, 0}};
    onus_question question = {.specification = {ONUS_PATH_REACH, &(onus_bits){4},
                                                .payoff.measure = ONUS_TOTAL_REWARD,
                                                .rewards = &rewards},
                              .scheme = ONUS_BY_STATES,
                              .chance = ONUS_CHANCE_PROBABILITY};
    CHECK_TEXT(transform(pool, &model, question).said,
               "query.property.rewards: the reward structure \"fuel\" gives -2 in (x=1, g=1), but "
               "negative rewards are not supported");
    rewards.state_rewards[1] = 0.5;
    onus_target_window window = {&rewards, 0, 3};
    question.specification.payoff.measure = ONUS_PROBABILITY;
    question.specification.window_count = 1;
    question.specification.windows = &window;
    CHECK_CONTAINS(transform(pool, &model, question).said,
                   "gives 0.5 in (x=1, g=1), but a reward bound needs whole numbers");
    model.kind = ONUS_CTMC;
    CHECK_CONTAINS(transform(pool, &model, question).said, "is a time bound");
    window.most = UINT32_MAX - 1;
    CHECK_CONTAINS(transform(pool, &model, question).said, "combinations of counts");
}

TEST(a_product_projects_back_and_says_what_it_remembers)
{
    const onus_model model = listed_model(pool, "0 1; !");
    const onus_rewards rewards = {"tries", .choice_rewards = (double[]){1, 0}};
    const onus_question question = {
        .specification = {ONUS_PATH_REACH, &(onus_bits){2}, .window_count = 1,
                          .windows = &(onus_target_window){&rewards, 0, 1}},
        .scheme = ONUS_BY_STATES};
    const onus_game game = transform(pool, &model, question).game;
    onus_text text = onus_text_open(pool);
    for (uint32_t state = 0; state < game.model->state_count; state++)
        onus_text_format(&text, "%u %s; ", onus_original_state(&game, state),
                         game.projection.meanings[onus_state_memory(&game, state)]);
    CHECK_TEXT(onus_text_finish(&text),
               "0 after 0 of \"tries\"; 0 after 1 of \"tries\"; 1 after 0 of \"tries\"; "
               "0 after 2 or more of \"tries\"; 1 after 1 of \"tries\"; ");
    CU_ASSERT(game.arena.actor_count == 2);
}

TEST(only_safety_and_co_safety_automata_have_a_probability)
{
    const onus_model model = listed_model(pool, "0 1; 0");
    uint32_t successors[] = {0, 1, 1, 1};
    onus_question question = {.specification = {ONUS_PATH_AUTOMATON,
                                                .automaton = {2, 2, (uint32_t[]){0, 1}, successors,
                                                              (uint32_t[]){5, 8, 3, 4}, NULL},
                                                .payoff.measure = ONUS_PROBABILITY},
                              .scheme = ONUS_BY_STATES,
                              .chance = ONUS_CHANCE_PROBABILITY};
    CHECK_CONTAINS(transform(pool, &model, question).said, "offered for safety and co-safety");
    question.specification.or_almost_sure = true;
    CHECK_CONTAINS(transform(pool, &model, question).notes.items[0], "almost surely");
    question.specification.automaton.priorities = (uint32_t[]){5, 8, 2, 4};
    const onus_arena arena = transform(pool, &model, question).game.arena;
    REQUIRE(arena.payoff.measure == ONUS_PROBABILITY && arena.node_count == 2);
    CU_ASSERT(arena.priorities[0] == 1 && arena.priorities[1] == 0 &&
              arena.flags[1] == ONUS_TARGET);
}
