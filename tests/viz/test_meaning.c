/* What diagrams show under each scheme, view and kind of value. */
#include "tests/viz/stage.h"

#include "viz/style/scale.h"

#include <math.h>
#include <stdlib.h>

static const char coin[] = "mdp\n"
                           "module Player\n"
                           "  s : [0..2];\n"
                           "  [toss] s=0 -> 1/4 : (s'=1) + 3/4 : (s'=2);\n"
                           "  [risk] s=0 -> 1-1e-5 : (s'=1) + 1e-5 : (s'=2);\n"
                           "endmodule\n";

TEST(modules_show_states_and_whose_turn_each_branch_is)
{
    const items all = read_back(pool, draw(set_window(pool)));
    const item *turn = find_item(all, "turn", "Rebeca  2/3");
    CU_ASSERT(has_class(turn, "actor-0"));
    CHECK_TEXT(turn->fill, "#08519c");
    CHECK_TEXT(turn->ink, "#ffffff");
    const item *way_out = find_item(all, "move", "line 23");
    CU_ASSERT(&all.items[way_out->from] == turn && has_class(way_out, "actor-0"));
    CHECK_CONTAINS(all.items[way_out->to].label, "safe");
    CU_ASSERT(has_class(find_item(all, "move", "line 24"), "counterexample"));
    CU_ASSERT(has_class(find_item(all, "move", "[install"), "counterexample"));
    /* Once Julia is done, Ada alone decides. */
    CU_ASSERT(has_class(find_item(all, "state", "(w=2, r=2, a=0, j=2)"), "actor-1"));
    CHECK_TEXT(find_item(all, "state", "(w=0, r=0, a=0, j=0)")->fill, "#ffffff");
    CHECK_CONTAINS(find_item(all, "target", "w=3")->label, "broken");
    CU_ASSERT(has_class(find_item(all, "legend", "Julia"), "actor-2"));
}

TEST(groups_fill_their_states)
{
    char *labels[] = {"Alice", "Bob", "Charlie"};
    stage *stage =
        set_stage(pool, read_example(pool, "station"), "closed_platform",
                  (onus_question){.scheme = ONUS_BY_LABELS, .name_count = 3, .names = labels});
    rank_named(stage, "Alice", "2/3", 2.0 / 3);
    rank_named(stage, "Bob", "1/6", 1.0 / 6);
    const items all = read_back(pool, draw(stage));
    CU_ASSERT(count_class(all, "state") == 9 && count_class(all, "summary") == 0);
    CU_ASSERT_EQUAL(count_class(all, "move"), 1 + 14);
    CU_ASSERT_EQUAL(stage->notes.count, 0);
    CHECK_CONTAINS(find_item(all, "state", "(s=3)")->label, "Bob  1/6");
    CHECK_TEXT(find_item(all, "state", "(s=3)")->fill, find_item(all, "state", "(s=2)")->fill);
    CU_ASSERT_STRING_NOT_EQUAL(find_item(all, "state", "(s=3)")->fill,
                               find_item(all, "state", "(s=1)")->fill);
}

TEST(actions_are_shaded_on_their_arrows)
{
    stage *stage = set_stage(pool, coin, "s=2", (onus_question){.scheme = ONUS_BY_ACTIONS});
    rank_named(stage, "toss", "1", 1);
    const items all = read_back(pool, draw(stage));
    CU_ASSERT(count_class(all, "state") == 3 && count_class(all, "turn") == 0);
    CHECK_CONTAINS(find_item(all, "actor-0", "risk")->label,
                   "\"#08519c\"><font color=\"#ffffff\">&nbsp;toss");
    CU_ASSERT(has_class(find_item(all, "state", "(s=0)"), "actor-0"));
}

TEST(the_arena_has_the_added_nodes)
{
    stage *stage = set_stage(pool, coin, "s=2", (onus_question){.scheme = ONUS_BY_ACTIONS});
    stage->scene.view = ONUS_VIEW_ARENA;
    const items all = read_back(pool, draw(stage));
    CU_ASSERT_EQUAL(count_class(all, "state") + count_class(all, "turn"),
                    stage->game.arena.node_count);
    CHECK_CONTAINS(find_item(all, "state", "(s=0)")->label, "ask toss");
    CHECK_CONTAINS(find_item(all, "turn", "take risk")->tooltip, "helpers");
    CHECK_CONTAINS(find_item(all, "turn", "forced")->tooltip, "adversary");
}

TEST(chance_has_probabilities_only_in_a_stochastic_game)
{
    onus_question question = {.scheme = ONUS_BY_STATES, .chance = ONUS_CHANCE_PROBABILITY};
    const items all = read_back(pool, draw(set_stage(pool, coin, "s=2", question)));
    CU_ASSERT_EQUAL(count_class(all, "outcome"), 2);
    CU_ASSERT_EQUAL(find_item(all, "move", " 0.75 ")->from, find_item(all, "move", "toss")->to);
    CU_ASSERT_EQUAL(find_item(all, "move", " 0.99999 ")->from, find_item(all, "move", "risk")->to);
    question.chance = ONUS_CHANCE_ADVERSARY;
    const char *dot = draw(set_stage(pool, coin, "s=2", question));
    CHECK_CONTAINS(dot, "the adversary picks");
    CU_ASSERT_PTR_NULL(strstr(dot, "\" 0.75 \""));
}

TEST(rates_are_shown_as_probabilities)
{
    const char *chain = "ctmc module M s : [0..2]; [a] s=0 -> 1 : (s'=1); [b] s=0 -> 3 : (s'=2); "
                        "endmodule";
    const onus_question question = {.scheme = ONUS_BY_STATES, .chance = ONUS_CHANCE_PROBABILITY};
    const items all = read_back(pool, draw(set_stage(pool, chain, "s=2", question)));
    CHECK_TEXT(find_item(all, "move", " b ")->label, " b \\n 0.75 ");
    CHECK_CONTAINS(find_item(all, "state", "(s=0)")->label, "chance");
}

TEST(states_behind_a_target_appear_only_if_the_play_goes_on)
{
    const char *line = "mdp module M s : [0..3]; [] s<3 -> (s'=s+1); endmodule";
    onus_question question = {.specification.formula = ONUS_PATH_REACH, .scheme = ONUS_BY_STATES};
    CU_ASSERT_EQUAL(
        count_class(read_back(pool, draw(set_stage(pool, line, "s=1", question))), "state"), 2);
    question.specification.formula = ONUS_PATH_RECUR;
    const items all = read_back(pool, draw(set_stage(pool, line, "s=1", question)));
    CU_ASSERT(count_class(all, "state") == 4 && count_class(all, "move") == 5);
}

TEST(the_actors_view_says_who_lets_whom_move)
{
    stage *stage = set_window(pool);
    stage->scene.view = ONUS_VIEW_ACTORS;
    const items all = read_back(pool, draw(stage));
    CU_ASSERT(count_class(all, "actor") == 8 && count_class(all, "state") == 0);
    const item *move = all.items;
    while (!has_class(move, "move") || !has_class(move, "actor-0"))
        move++;
    CHECK_CONTAINS(all.items[move->to].label, "[install");
}

TEST(the_actors_view_passes_over_unlisted_actors)
{
    stage *stage = set_stage(pool, read_example(pool, "station"), "closed_platform",
                             (onus_question){.scheme = ONUS_BY_STATES});
    rank_named(stage, "s=0", "1/2", 0.5);
    rank_named(stage, "s=5", "1/2", 0.5);
    stage->scene.view = ONUS_VIEW_ACTORS;
    const items all = read_back(pool, draw(stage));
    const item *move = all.items;
    while (!has_class(move, "move") || !has_class(move, "actor-0"))
        move++;
    CU_ASSERT(has_class(&all.items[move->to], "actor-1"));
    CHECK_TEXT(find_item(all, "summary", "other")->label, "7 other actors");
}

TEST(estimates_are_marked_and_long_fractions_rounded)
{
    stage *stage = set_window(pool);
    char *fraction = memset(ONUS_NEW(pool, char, 50001), '7', 50000);
    stage->ranked[0].exact = fraction;
    const char *dot = draw(stage);
    CHECK_CONTAINS(dot, "Rebeca  0.667");
    CU_ASSERT(strstr(dot, "7777") == NULL && strstr(dot, "≈") == NULL);
    stage->ranked[0] = (onus_ranked_actor){"Rebeca", "", 0.5, 0.4, 0.6, 0};
    CHECK_CONTAINS(draw(stage), "≈ 0.5 (0.4 to 0.6)");
    stage->scene.estimated = true;
    stage->ranked[0] = (onus_ranked_actor){"Rebeca", "", 0.66, 0.65, 0.68, 0};
    const items all = read_back(pool, draw(stage));
    CHECK_CONTAINS(find_item(all, "turn", "Rebeca")->label, "≈ 0.66");
    CHECK_CONTAINS(find_item(all, "legend", "Rebeca")->label, "≈ 0.66 (0.65 to 0.68)");
    CHECK_CONTAINS(find_item(all, "legend", "Responsibility")->label, "estimated Shapley");
}

TEST(change_diverges_and_ignores_noise)
{
    stage *stage = set_window(pool);
    stage->scene.show_change = true;
    stage->ranked[0].earlier = 1.0 / 6;
    stage->ranked[1] = (onus_ranked_actor){"Ada", "", 0.17, 0.15, 0.19, 0.16};
    stage->ranked[2].earlier = 2.0 / 3;
    stage->ranked[stage->scene.ranked_count++] = (onus_ranked_actor){"Gone", "", .earlier = 0.1};
    const items all = read_back(pool, draw(stage));
    CHECK_TEXT(find_item(all, "turn", "Rebeca  +0.5")->fill, "#b35806");
    CHECK_TEXT(find_item(all, "turn", "Julia  −0.5")->fill, "#542788");
    CHECK_TEXT(find_item(all, "state", "Ada")->fill, "#ffffff");
    CHECK_CONTAINS(find_item(all, "legend", "Gone")->label, "0.1 → 0");
}

/* As the Web Content Accessibility Guidelines define it. */
static double luminance(const char *colour)
{
    const unsigned long bits = strtoul(colour + 1, NULL, 16);
    const double shares[] = {0.0722, 0.7152, 0.2126};
    double sum = 0;
    for (int channel = 0; channel < 3; channel++) {
        const double level = (double)(bits >> 8 * channel & 0xff) / 255;
        sum +=
            shares[channel] * (level < 0.04045 ? level / 12.92 : pow((level + 0.055) / 1.055, 2.4));
    }
    return sum;
}

TEST(every_scale_darkens_and_keeps_its_text_readable)
{
    for (int kind = 0; kind < 3; kind++) {
        const onus_scale scale = {&(onus_scene){.show_change = kind > 0}, 1, NULL};
        double before = 2;
        for (int step = 0; step <= 100; step++) {
            const onus_shade shade = onus_shade_at(&scale, (kind == 2 ? -step : step) / 100.0);
            const double fill = luminance(shade.fill) + 0.05;
            const double ink = luminance(shade.ink) + 0.05;
            CU_ASSERT(fill < before && fmax(fill / ink, ink / fill) >= 4.5);
            before = fill;
        }
    }
}

TEST(many_variables_leave_short_captions_and_distinct_names)
{
    onus_text program = onus_text_open(pool);
    onus_text_add(&program, "mdp module M\n");
    for (int at = 0; at < 40; at++)
        onus_text_format(&program, "v%d : [0..1];\n", at);
    for (int at = 30; at < 40; at++)
        onus_text_format(&program, "[] v%d=0 & (%d=30 | v%d=1) -> (v%d'=1);\n", at, at, at - 1, at);
    onus_text_add(&program, "endmodule");
    stage *stage = set_stage(pool, onus_text_finish(&program), "v39=1",
                             (onus_question){.scheme = ONUS_BY_STATES});
    rank_actor(stage, 3, "3/4", 0.75);
    rank_actor(stage, 4, "1/4", 0.25);
    const items all = read_back(pool, draw(stage));
    const item *state = find_item(all, "actor-1", "v33=1, v34=0");
    CHECK_CONTAINS(state->label, ">v33=1</font>");
    CHECK_CONTAINS(state->label, "(2)  1/4");
    CHECK_CONTAINS(state->tooltip, "v39=0)");
    CU_ASSERT(has_class(find_item(all, "legend", "(1) v33=0 …"), "actor-0"));
}
