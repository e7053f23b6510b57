#include "games/components.h"
#include "tests/support/models.h"
#include "tests/support/runner.h"
#include "transforms/transform.h"

static onus_bits bad_states(const onus_model *model)
{
    onus_bits bad = 0;
    for (size_t at = 0; at < model->labels[0].state_count; at++)
        onus_bits_add(&bad, model->labels[0].states[at]);
    return bad;
}

static onus_bits states_reached_in_model(const onus_model *model, onus_bits bad)
{
    onus_bits reached = 0;
    for (uint32_t at = 0; at < model->initial_count; at++)
        onus_bits_add(&reached, model->initial_states[at]);
    for (uint32_t round = 0; round < model->state_count; round++)
        for (uint32_t state = 0; state < model->state_count; state++)
            for (uint32_t at = onus_state_first_transition(model, state);
                 (reached & ~bad) >> state & 1 &&
                 at < onus_state_first_transition(model, state + 1);
                 at++)
                onus_bits_add(&reached, model->targets[at]);
    return reached;
}

static onus_bits states_reached_in_game(onus_pool *pool, const onus_game *game)
{
    onus_components components;
    REQUIRE(onus_find_components(pool, &game->arena, game->arena.initial, NULL, &components));
    onus_bits reached = 0;
    for (uint32_t at = 0; at < components.offsets[components.count]; at++)
        if (components.order[at] < game->model->state_count)
            onus_bits_add(&reached, components.order[at]);
    return reached;
}

TEST(every_transform_preserves_which_states_are_reached_and_which_are_bad)
{
    static const onus_scheme schemes[] = {ONUS_BY_MODULES, ONUS_BY_ACTIONS, ONUS_BY_TRANSITIONS,
                                          ONUS_BY_STATES};
    for (uint64_t seed = 0; seed < seed_count(2000); seed++) {
        ONUS_SCRATCH(scratch, pool->context);
        const onus_model model = random_model(&scratch, seed, 14);
        const onus_bits bad = bad_states(&model);
        const onus_question question = {
            .specification = {.targets = &bad,
                              .payoff.measure = seed / 4 % 4 == 3 ? ONUS_PROBABILITY : ONUS_SURE},
            .scheme = schemes[seed % 4],
            .chance = (onus_chance)(seed / 4 % 4)};
        onus_game game;
        onus_actor_table actors;
        onus_strings notes = {0};
        REQUIRE(onus_transform(&scratch, &model, &question, &game, &actors, &notes));
        REQUIRE_FOR(seed, states_reached_in_game(&scratch, &game) ==
                              states_reached_in_model(&model, bad));
        for (uint32_t node = 0; node < game.arena.node_count; node++)
            REQUIRE_FOR(seed,
                        game.arena.flags[node] == (node < model.state_count && bad >> node & 1));
    }
}

static const char *names_of(onus_pool *pool, const onus_model *model, onus_question question)
{
    onus_game game;
    onus_actor_table actors;
    onus_strings notes = {0};
    question.specification.targets = &(onus_bits){0};
    REQUIRE(onus_transform(pool, model, &question, &game, &actors, &notes));
    onus_text text = onus_text_open(pool);
    for (uint32_t actor = 0; actor < actors.count; actor++) {
        onus_write_actor(&text, &actors, actor);
        onus_text_add(&text, " ");
    }
    return onus_text_finish(&text);
}

TEST(actors_have_the_names_that_the_manual_gives)
{
    const onus_model program = random_model(pool, 1, 5);
    CHECK_TEXT(names_of(pool, &program, (onus_question){.scheme = ONUS_BY_MODULES}),
               "M N O (scheduler) [both] [pair] ");
    CHECK_TEXT(names_of(pool, &program, (onus_question){.scheme = ONUS_BY_ACTIONS}),
               "M#1 M#2 both N#1 pair solo ");
    onus_model bare = listed_model(pool, "1 2; 2; 2; 0");
    bare.labels[1] = (onus_label){"A", 3, (uint32_t[]){0, 1, 1}};
    bare.labels[2] = (onus_label){"B", 2, (uint32_t[]){1, 3}};
    CHECK_TEXT(names_of(pool, &bare,
                        (onus_question){.scheme = ONUS_BY_LABELS,
                                        .name_count = 2,
                                        .names = (char *[]){"B", "A"}}),
               "A B+A (unlabelled) ");
    CHECK_TEXT(names_of(pool, &bare,
                        (onus_question){.scheme = ONUS_BY_VARIABLES,
                                        .name_count = 2,
                                        .names = (char *[]){"g", "x"}}),
               "g=0,x=0 g=1,x=1 g=0,x=2 ");
    bare.variable_count = 0;
    CHECK_TEXT(names_of(pool, &bare, (onus_question){.scheme = ONUS_BY_TRANSITIONS}),
               "#0/(unnamed) #1/(unnamed) #2/(unnamed) #3/(unnamed) ");
}
