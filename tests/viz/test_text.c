/* What dot makes of the diagrams' text. */
#include "tests/viz/stage.h"

static const char two_ways[] = "mdp module M s : [0..2]; [a] s=0 -> (s'=1); [b] s=0 -> (s'=2); "
                               "endmodule";

/* Each with its spelling in SVG. */
static const char *const names[][2] = {
    {"<b>x</b>", "&lt;b&gt;x&lt;/b&gt;"},
    {"a&lt;b&", "a&amp;lt;b&amp;"},
    {"say \"hi\"", "say &quot;hi&quot;"},
    {"\\N\\G\\n\\l", "\\N\\G\\n\\l"},
    {"q\\\"end\\", "q\\&quot;end\\"},
    {"]]>x]", "]]&gt;x]"},
    {"%s%n{|}", "%s%n{|}"},
    {"größe€", "größe€"},
    {"x\x01\x1b\xff\xc2\x9b\xef\xbf\xbf", "x\uFFFD\uFFFD\uFFFD\uFFFD\uFFFD"},
};

/* The name stands for a variable, an action, an actor and the target. */
static const char *render_with_name(onus_pool *pool, const char *name, onus_scheme scheme,
                                    onus_view view)
{
    stage *stage = set_stage(pool, two_ways, "s=2", (onus_question){.scheme = scheme});
    char *copy = onus_copy_string(pool, name, strlen(name));
    stage->model.variables[0].name = copy;
    stage->model.origins[stage->model.choice_origins[0]].action = copy;
    stage->scene.target_name = name;
    stage->scene.view = view;
    rank_actor(stage, 0, "1", 1)->name = name;
    return render(pool, draw(stage));
}

TEST(hostile_names_show_as_text)
{
    for (size_t at = 0; at < ONUS_COUNT_OF(names); at++) {
        const char *shown = names[at][1];
        const char *svg = render_with_name(pool, names[at][0], ONUS_BY_MODULES, ONUS_VIEW_MODEL);
        CHECK_CONTAINS(svg, onus_format(pool, ">%s=0</text>", shown));
        CHECK_CONTAINS(svg, onus_format(pool, "> %s </text>", shown));
        CHECK_CONTAINS(svg, onus_format(pool, ">for avoiding %s</text>", shown));
        CHECK_CONTAINS(svg, onus_format(pool, "title=\"(%s=1)\"", shown));
        CHECK_CONTAINS(svg, onus_format(pool, "title=\"%s: 1\"", shown));
        svg = render_with_name(pool, names[at][0], ONUS_BY_ACTIONS, ONUS_VIEW_MODEL);
        CHECK_CONTAINS(svg, onus_format(pool, ">\u00a0%s </text>", shown));
        svg = render_with_name(pool, names[at][0], ONUS_BY_ACTIONS, ONUS_VIEW_ACTORS);
        CU_ASSERT_EQUAL(occurrences(svg, onus_format(pool, ">%s</text>", shown)), 2);
    }
}

TEST(very_long_and_blank_names_are_accepted)
{
    for (const char *character = "\"\\x "; *character != '\0'; character++) {
        const char *name = memset(ONUS_NEW(pool, char, 100001), *character, 100000);
        for (onus_view view = ONUS_VIEW_MODEL; view < ONUS_VIEW_FULL; view++)
            CHECK_CONTAINS(render_with_name(pool, name, ONUS_BY_ACTIONS, view), "…");
    }
    render_with_name(pool, " ", ONUS_BY_ACTIONS, ONUS_VIEW_MODEL);
}

TEST(classes_and_labels_reach_the_svg)
{
    const char *dot = draw(set_window(pool));
    const char *svg = render(pool, dot);
    CU_ASSERT_EQUAL(occurrences(svg, "actor&#45;0") + occurrences(svg, "actor-0"),
                    count_class(read_back(pool, dot), "actor-0"));
    CHECK_CONTAINS(svg, "class=\"node legend actor");
    CHECK_CONTAINS(svg, "> line 24: r&#39;=2 </text>");
    CHECK_CONTAINS(svg, "> [install] </text>");
}
