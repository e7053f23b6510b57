#include "tests/viz/stage.h"

#include "frontends/prism/prism.h"
#include "games/regions.h"

#include <cgraph.h>
#include <stdio.h>
#include <stdlib.h>

/* Two more ranks than actors leave room for those that only an earlier run had. */
enum { SPARE_RANKS = 2 };

stage *set_stage(onus_pool *pool, const char *program, const char *target, onus_question question)
{
    stage *stage = ONUS_NEW(pool, struct stage, 1);
    onus_network *parsed = NULL;
    onus_bits *targets = NULL;
    REQUIRE(stage != NULL &&
            onus_prism_build(pool, "test.prism", program, strlen(program), NULL, 0, &parsed,
                             &stage->model) &&
            onus_prism_select(pool, parsed, &stage->model, "target", target, &targets));
    question.specification.targets = targets;
    if (question.chance >= ONUS_CHANCE_PROBABILITY)
        question.specification.payoff.measure = ONUS_PROBABILITY;
    const onus_path_formula formula = question.specification.formula;
    stage->pool = pool;
    REQUIRE(onus_transform(pool, &stage->model, &question, &stage->game, &stage->actors,
                           &stage->notes));
    stage->ranked = ONUS_NEW(pool, onus_ranked_actor, stage->actors.count + SPARE_RANKS);
    stage->ranks = onus_new_unset(pool, stage->actors.count);
    stage->scene = (onus_scene){
        .game = &stage->game,
        .regions = onus_find_regions(pool, &stage->game.arena),
        .target_name = target,
        .title = {formula == ONUS_PATH_AVOID ? "avoiding" : "reaching", .index = "Shapley"},
        .avoiding = formula == ONUS_PATH_AVOID,
        .endless = formula == ONUS_PATH_RECUR,
        .by_owner = question.scheme == ONUS_BY_MODULES || question.scheme == ONUS_BY_TURNS,
        .lucky = question.chance == ONUS_CHANCE_LUCK,
        .optimistic = question.direction == ONUS_OPTIMISTIC,
        .ranked = stage->ranked,
        .ranks = stage->ranks,
    };
    REQUIRE(stage->ranked != NULL && stage->ranks != NULL && stage->scene.regions != NULL);
    return stage;
}

static const char *actor_name(stage *stage, uint32_t actor)
{
    onus_text name = onus_text_open(stage->pool);
    onus_write_actor(&name, &stage->actors, actor);
    REQUIRE(onus_text_finish(&name) != NULL);
    return name.bytes.items;
}

onus_ranked_actor *rank_actor(stage *stage, uint32_t actor, const char *exact, double value)
{
    const uint32_t rank = stage->ranks[actor] = stage->scene.ranked_count++;
    stage->ranked[rank] =
        (onus_ranked_actor){actor_name(stage, actor), exact, value, value, value, value};
    return &stage->ranked[rank];
}

onus_ranked_actor *rank_named(stage *stage, const char *name, const char *exact, double value)
{
    uint32_t actor = 0;
    while (actor < stage->actors.count && strcmp(actor_name(stage, actor), name) != 0)
        actor++;
    REQUIRE(actor < stage->actors.count);
    return rank_actor(stage, actor, exact, value);
}

static const char *read_all(onus_pool *pool, FILE *stream)
{
    REQUIRE(stream != NULL);
    onus_text text = onus_text_open(pool);
    char block[4096];
    for (size_t size = 0; (size = fread(block, 1, sizeof block, stream)) > 0;)
        onus_text_append(&text, block, size);
    REQUIRE(onus_text_finish(&text) != NULL);
    return text.bytes.items;
}

const char *read_example(onus_pool *pool, const char *name)
{
    FILE *file = fopen(onus_format(pool, "%s/examples/%s.prism", ONUS_SOURCE_DIR, name), "r");
    const char *text = read_all(pool, file);
    fclose(file);
    return text;
}

stage *set_window(onus_pool *pool)
{
    stage *stage = set_stage(pool, read_example(pool, "window"), "broken",
                             (onus_question){.direction = ONUS_BACKWARD});
    rank_named(stage, "Rebeca", "2/3", 2.0 / 3);
    rank_named(stage, "Ada", "1/6", 1.0 / 6);
    rank_named(stage, "Julia", "1/6", 1.0 / 6);
    for (uint32_t actor = 0; actor < stage->actors.count; actor++)
        if (stage->ranks[actor] == ONUS_NONE)
            rank_actor(stage, actor, "0", 0);
    return stage;
}

const char *draw(stage *stage)
{
    stage->notes.count = 0;
    const char *dot = onus_draw(stage->pool, &stage->scene, &stage->notes);
    REQUIRE(dot != NULL);
    return dot;
}

const char *render(onus_pool *pool, const char *dot)
{
    FILE *input = tmpfile();
    REQUIRE(input != NULL && fputs(dot, input) != EOF && fflush(input) == 0);
    FILE *output = popen(onus_format(pool, "dot -Tsvg /dev/fd/%d 2>&1", fileno(input)), "r");
    const char *svg = read_all(pool, output);
    const int status = pclose(output);
    fclose(input);
    const bool clean = strstr(svg, "Warning") == NULL && strstr(svg, "Error") == NULL;
    if (status != 0 || !clean)
        printf("\n%.400s\n%s", svg, dot);
    REQUIRE(status == 0 && clean);
    return svg;
}

size_t occurrences(const char *text, const char *part)
{
    size_t count = 0;
    for (; (text = strstr(text, part)) != NULL; text++)
        count++;
    return count;
}

static const char *attribute(onus_pool *pool, void *object, char *name)
{
    const char *value = agget(object, name);
    return value == NULL ? "" : onus_copy_string(pool, value, strlen(value));
}

static void add_item(onus_pool *pool, items *items, void *object, item item)
{
    item.classes = onus_format(pool, " %s ", attribute(pool, object, "class"));
    item.label = attribute(pool, object, "label");
    item.tooltip = attribute(pool, object, "tooltip");
    item.fill = attribute(pool, object, "fillcolor");
    item.ink = attribute(pool, object, "fontcolor");
    REQUIRE(ONUS_PUSH(pool, items, item));
}

static uint32_t number_of(Agnode_t *node)
{
    return (uint32_t)strtoul(agnameof(node) + 1, NULL, 10);
}

items read_back(onus_pool *pool, const char *dot)
{
    Agraph_t *graph = agmemread(dot);
    REQUIRE(graph != NULL);
    items items = {0};
    for (int number = 0; number < agnnodes(graph); number++)
        add_item(pool, &items, agnode(graph, onus_format(pool, "n%d", number), 0), (item){0});
    for (Agnode_t *node = agfstnode(graph); node != NULL; node = agnxtnode(graph, node))
        for (Agedge_t *edge = agfstout(graph, node); edge != NULL; edge = agnxtout(graph, edge))
            add_item(
                pool, &items, edge,
                (item){.is_edge = true, .from = number_of(node), .to = number_of(aghead(edge))});
    agclose(graph);
    return items;
}

bool has_class(const item *item, const char *name)
{
    char word[32];
    snprintf(word, sizeof word, " %s ", name);
    return strstr(item->classes, word) != NULL;
}

size_t count_class(items items, const char *name)
{
    size_t count = 0;
    for (size_t at = 0; at < items.count; at++)
        count += has_class(&items.items[at], name);
    return count;
}

const item *find_item(items items, const char *class_name, const char *text)
{
    for (size_t at = 0; at < items.count; at++) {
        const item *item = &items.items[at];
        if (has_class(item, class_name) &&
            (strstr(item->label, text) != NULL || strstr(item->tooltip, text) != NULL))
            return item;
    }
    printf("\n    no %s has '%s'\n", class_name, text);
    end_test("the item exists", __FILE__, __LINE__);
}
