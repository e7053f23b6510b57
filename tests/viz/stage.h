/* stage.h: scenes made from PRISM programs with given values, and ways to look at their diagrams.
 * Everything lives in the test's pool, and a failure ends the test. */
#ifndef ONUS_TESTS_VIZ_STAGE_H
#define ONUS_TESTS_VIZ_STAGE_H

#include "tests/support/runner.h"
#include "transforms/transform.h"
#include "viz/diagram.h"

typedef struct stage {
    onus_pool *pool;
    onus_model model;
    onus_game game;
    onus_actor_table actors;
    onus_scene scene;
    onus_ranked_actor *ranked;
    uint32_t *ranks;
    onus_strings notes; /* Of the last diagram. */
} stage;

/** No actor is ranked yet. */
stage *set_stage(onus_pool *pool, const char *program, const char *target, onus_question question);

/** Gives the next rank to an actor, by number or by name. `exact` may be "". */
onus_ranked_actor *rank_actor(stage *stage, uint32_t actor, const char *exact, double value);
onus_ranked_actor *rank_named(stage *stage, const char *name, const char *exact, double value);

const char *read_example(onus_pool *pool, const char *name);

/** The window example by modules, backward, with its true values. */
stage *set_window(onus_pool *pool);

const char *draw(stage *stage);

/** The SVG that dot makes, which must come without a warning. */
const char *render(onus_pool *pool, const char *dot);

size_t occurrences(const char *text, const char *part);

/** A node or an edge as cgraph reads it back. */
typedef struct item {
    const char *classes, *label, *tooltip, *fill, *ink;
    bool is_edge;
    uint32_t from, to; /* Items. */
} item;

typedef ONUS_LIST(item) items;

/** The nodes in order, then the edges. */
items read_back(onus_pool *pool, const char *dot);

bool has_class(const item *item, const char *name);
size_t count_class(items items, const char *name);

/** The first item of that class whose label or tooltip contains `text`, which must exist. */
const item *find_item(items items, const char *class_name, const char *text);

#endif
