/* Diagrams stay small and true, whatever the model and the question. */
#include "tests/viz/stage.h"

#include "base/hash.h"

#include <ctype.h>

enum { DEFAULT_MOST_ARROWS = 120 };

/* Tooltips of summaries start with their counts. */
static uint32_t count_folded(items all)
{
    uint32_t total = 0;
    for (size_t at = 0; at < all.count; at++) {
        uint32_t count = 0;
        for (const char *digit = all.items[at].tooltip; isdigit(*digit) || *digit == ','; digit++)
            count = *digit == ',' ? count : count * 10 + (uint32_t)(*digit - '0');
        total += has_class(&all.items[at], "summary") ? count : 0;
    }
    return total;
}

/* The nodes that edges of that class lead to from the start, across connectors too. */
static onus_bits *reach(onus_pool *pool, items all, const char *class_name)
{
    onus_bits *reached = onus_bits_new(pool, all.count);
    onus_bits_add(reached, 0);
    for (size_t before = 0; before < onus_bits_count(reached, all.count);) {
        before = onus_bits_count(reached, all.count);
        for (size_t at = 0; at < all.count; at++) {
            const item *edge = &all.items[at];
            if (!edge->is_edge || !has_class(edge, class_name) ||
                !onus_bits_has(reached, edge->from))
                continue;
            onus_bits_add(reached, edge->to);
            if (has_class(&all.items[edge->to], "connector"))
                onus_bits_add(reached, edge->to + 1);
        }
    }
    return reached;
}

static size_t count_reached(onus_pool *pool, items all, const char *by, const char *class_name)
{
    const onus_bits *reached = reach(pool, all, by);
    size_t count = 0;
    for (size_t at = 0; at < all.count; at++)
        count += onus_bits_has(reached, at) && has_class(&all.items[at], class_name);
    return count;
}

static void check_states(stage *stage, items all)
{
    onus_pool *pool = stage->pool;
    onus_bits *absorbing = onus_bits_new(pool, stage->model.state_count);
    for (uint32_t state = 0; state < stage->model.state_count; state++)
        if (stage->game.arena.flags[state] & ONUS_TARGET)
            onus_bits_add(absorbing, state);
    onus_layers layers;
    REQUIRE(onus_find_layers(pool, &stage->model, absorbing, &layers));
    if (stage->scene.view != ONUS_VIEW_ARENA)
        REQUIRE(count_class(all, "state") + count_folded(all) == layers.count);
    REQUIRE(count_reached(pool, all, "move", "state") == count_class(all, "state"));
    REQUIRE(count_reached(pool, all, "move", "summary") == count_class(all, "summary"));
    REQUIRE(stage->notes.count == (stage->scene.max_nodes > 0 && count_class(all, "summary") > 0));
    if (stage->game.counterexample.length == 0 || stage->scene.max_nodes == 1)
        return;
    if (stage->scene.avoiding)
        REQUIRE(count_reached(pool, all, "counterexample", "target") == 1);
    else if (stage->game.counterexample.loop_length > 0 && stage->scene.view != ONUS_VIEW_ARENA)
        REQUIRE(count_class(all, "loop") > 0);
}

static const char *random_program(onus_pool *pool, uint64_t *seed)
{
    static const char *const kinds[] = {"mdp", "mdp", "mdp", "dtmc"};
    static const char *const actions[] = {"", "", "", "go", "stop"};
    const uint32_t size = 2 + onus_random_below(seed, 14);
    const bool several_initial = onus_random_below(seed, 4) == 0;
    onus_text text = onus_text_open(pool);
    onus_text_format(&text, "%s\n", kinds[onus_random_below(seed, ONUS_COUNT_OF(kinds))]);
    for (int name = 'x'; name <= 'y'; name++) {
        onus_text_format(&text, "module M%c %c : [0..%u];\n", name, name, size);
        for (uint32_t command = 0; command < 2 * size; command++) {
            const uint32_t from = command < size ? command : onus_random_below(seed, size);
            onus_text_format(&text, "[%s] %c=%u -> ",
                             actions[onus_random_below(seed, ONUS_COUNT_OF(actions))], name, from);
            if (onus_random_below(seed, 3) == 0)
                onus_text_format(&text, "0.5 : (%c'=%u) + 0.5 : ", name, from / 2);
            onus_text_format(&text, "(%c'=%u);\n", name,
                             command < size ? from + 1 : onus_random_below(seed, size + 1));
        }
        onus_text_add(&text, "endmodule\n");
    }
    onus_text_add(&text, several_initial ? "init x<2 endinit\n" : "");
    onus_text_format(&text, "label \"end\" = x=%u & y>0;", size);
    return onus_text_finish(&text);
}

static stage *set_random_stage(onus_pool *pool, uint64_t seed)
{
    static char *variables[] = {"x"};
    static const onus_scheme schemes[] = {ONUS_BY_MODULES, ONUS_BY_ACTIONS,     ONUS_BY_VARIABLES,
                                          ONUS_BY_STATES,  ONUS_BY_TRANSITIONS, ONUS_BY_TURNS};
    onus_question question = {
        .scheme = schemes[seed % ONUS_COUNT_OF(schemes)], .name_count = 1, .names = variables};
    question.chance = onus_random_below(&seed, ONUS_CHANCE_LUCK + 1);
    if (question.chance < ONUS_CHANCE_PROBABILITY)
        question.direction = onus_random_below(&seed, ONUS_OPTIMISTIC + 1);
    question.specification.formula = onus_random_below(
        &seed, question.chance < ONUS_CHANCE_PROBABILITY ? ONUS_PATH_RECUR + 1 : ONUS_PATH_RECUR);
    stage *stage = set_stage(pool, random_program(pool, &seed), "end", question);
    for (uint32_t actor = 0; actor < stage->actors.count; actor++)
        if (onus_actors_are_named(&stage->actors) || onus_random_below(&seed, 3) == 0)
            rank_actor(stage, actor, "", 1.0 / (2 + stage->scene.ranked_count))->earlier =
                onus_random_below(&seed, 3) / 4.0;
    stage->scene.show_change = onus_random_below(&seed, 4) == 0;
    stage->scene.estimated = onus_random_below(&seed, 4) == 0;
    stage->scene.max_nodes = onus_random_below(&seed, 2) * (8 + onus_random_below(&seed, 40));
    return stage;
}

static void check_view(stage *stage, bool with_dot)
{
    const char *dot = draw(stage);
    const items all = read_back(stage->pool, dot);
    REQUIRE(strcmp(draw(stage), dot) == 0);
    const onus_scene *scene = &stage->scene;
    if (scene->view == ONUS_VIEW_ACTORS)
        REQUIRE(count_class(all, "actor") >= scene->ranked_count || strstr(dot, " folded") != NULL);
    else
        check_states(stage, all);
    if (scene->view == ONUS_VIEW_FULL) {
        REQUIRE(count_class(all, "summary") == 0);
        return;
    }
    if (scene->max_nodes == 0)
        REQUIRE(count_class(all, "move") <= DEFAULT_MOST_ARROWS);
    else if (scene->view != ONUS_VIEW_ACTORS)
        REQUIRE(count_class(all, "state") + count_class(all, "summary") <= scene->max_nodes);
    /* Every arrow has a label that ends in a blank. dot drops those that it has no place for. */
    if (with_dot)
        REQUIRE(occurrences(render(stage->pool, dot), " </text>") >= count_class(all, "move"));
}

TEST(random_diagrams_account_for_every_state)
{
    for (uint64_t seed = 0; seed < (long_tests() ? 500 : 100); seed++) {
        ONUS_SCRATCH(scratch, pool->context);
        stage *stage = set_random_stage(&scratch, seed);
        for (onus_view view = ONUS_VIEW_MODEL; view <= ONUS_VIEW_FULL; view++) {
            stage->scene.view = view;
            check_view(stage, long_tests() || seed % 16 == 0);
        }
    }
}

TEST(folding_is_said_and_more_nodes_undo_it)
{
    stage *stage = set_window(pool);
    CHECK_CONTAINS(draw(stage), "44 of 50 states are folded");
    CU_ASSERT_EQUAL(stage->notes.count, 0);
    stage->scene.max_nodes = 20;
    draw(stage);
    REQUIRE(stage->notes.count == 1);
    CHECK_CONTAINS(stage->notes.items[0], "of 50 states are folded");
    stage->scene.max_nodes = 50;
    CU_ASSERT_EQUAL(count_class(read_back(pool, draw(stage)), "state"), 50);
    stage->scene.max_nodes = 1;
    check_states(stage, read_back(pool, draw(stage)));
}

TEST(a_long_counterexample_keeps_its_ends_and_its_decisions)
{
    const char *program = "mdp module M s : [0..100001];\n"
                          "  [on] s<100000 -> (s'=s+1); [off] s=54321 -> (s'=100001); endmodule";
    stage *stage = set_stage(pool, program, "s=100000",
                             (onus_question){.scheme = ONUS_BY_STATES, .direction = ONUS_BACKWARD});
    rank_actor(stage, 54321, "1", 1);
    stage->scene.explained = (onus_indices){(uint32_t[]){777}, 1, 1};
    check_view(stage, true);
    const items all = read_back(pool, draw(stage));
    CU_ASSERT(&all.items[find_item(all, "move", "off")->from] ==
              find_item(all, "state", "(s=54321)"));
    find_item(all, "state", "(s=777)");
    stage->scene.view = ONUS_VIEW_FULL;
    CU_ASSERT_PTR_NULL(onus_draw(pool, &stage->scene, &stage->notes));
    CU_ASSERT_EQUAL(pool->context->status, ONUS_TOO_LARGE);
}

TEST(thousands_of_successors_and_actors_stay_small)
{
    onus_text program = onus_text_open(pool);
    onus_text_add(&program, "mdp module M s : [0..2002];\n");
    for (int at = 1; at <= 2000; at++)
        onus_text_format(&program, "[a%d] s=0 -> 0.5 : (s'=%d) + 0.5 : (s'=%d);\n", at, at,
                         2001 + at % 2);
    onus_text_add(&program, "endmodule");
    for (onus_scheme scheme = ONUS_BY_MODULES; scheme <= ONUS_BY_ACTIONS; scheme++) {
        stage *stage =
            set_stage(pool, onus_text_finish(&program), "s=2002",
                      (onus_question){.scheme = scheme, .chance = ONUS_CHANCE_ADVERSARY});
        for (uint32_t actor = 0; actor < stage->actors.count; actor++)
            rank_actor(stage, actor, "", 1.0 / stage->actors.count);
        for (onus_view view = ONUS_VIEW_MODEL; view < ONUS_VIEW_FULL; view++) {
            stage->scene.view = view;
            check_view(stage, true);
        }
    }
}
