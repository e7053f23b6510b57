/* Random conditions, against truth tables that are worked out alongside their text. They check the
 * index of guards and the search for initial states, which both skip most evaluations. */
#include "base/hash.h"
#include "tests/prism/helpers.h"

enum { X_VALUES = 100, Y_VALUES = 9, Y_LOW = -4, STATES = X_VALUES * Y_VALUES, GUARDS = 12 };

typedef struct table {
    int values[STATES];
} table;

static int x_of(int state)
{
    return state / Y_VALUES;
}

static int y_of(int state)
{
    return state % Y_VALUES + Y_LOW;
}

static void random_number(onus_text *text, uint64_t *seed, table *result)
{
    static const char *const shapes[] = {"x",
                                         "y",
                                         "x",
                                         "y",
                                         "x+y",
                                         "y*y",
                                         "x-3",
                                         "mod(x,7)",
                                         "min(x,y*9)",
                                         "pow(2,y+4)",
                                         "(y<0 ? x : x>50 ? y : 3)",
                                         "floor(x/3-y)",
                                         "ceil(max(y,0.5)*2)",
                                         "round(x/(y+5))",
                                         "floor(y=0 ? 1.5 : -x/2)",
                                         "x*0.5*2"};
    const uint32_t shape = onus_random_below(seed, 2 * ONUS_COUNT_OF(shapes));
    const int constant = (int)onus_random_below(seed, shape % 2 == 0 ? X_VALUES + 9 : 12) - 6;
    if (shape < ONUS_COUNT_OF(shapes))
        onus_text_add(text, shapes[shape]);
    else
        onus_text_format(text, "%d", constant);
    for (int state = 0; state < STATES; state++) {
        const int x = x_of(state);
        const int y = y_of(state);
        const int values[] = {x,
                              y,
                              x,
                              y,
                              x + y,
                              y * y,
                              x - 3,
                              x % 7,
                              x < y * 9 ? x : y * 9,
                              1 << (y + 4),
                              y < 0    ? x
                              : x > 50 ? y
                                       : 3,
                              x / 3 - y,
                              y < 1 ? 1 : 2 * y,
                              (2 * x + y + 5) / (2 * y + 10),
                              y == 0 ? 1 : -(x + 1) / 2,
                              x};
        result->values[state] = shape < ONUS_COUNT_OF(shapes) ? values[shape] : constant;
    }
}

static void random_condition(onus_text *text, uint64_t *seed, int depth, table *result)
{
    static const char *const operators[] = {"<", "<=", "=", "!=", ">=", ">", "&", "|", "=>", "<=>"};
    enum { COMPARISONS = 6 };
    const uint32_t choice = depth == 0 ? onus_random_below(seed, COMPARISONS)
                                       : COMPARISONS + onus_random_below(seed, 4);
    const bool negated = onus_random_below(seed, 4) == 0;
    table sides[2];
    onus_text_add(text, negated ? "!(" : "(");
    for (int side = 0; side < 2; side++) {
        if (depth == 0)
            random_number(text, seed, &sides[side]);
        else
            random_condition(text, seed, (int)onus_random_below(seed, (uint32_t)depth),
                             &sides[side]);
        onus_text_add(text, side == 0 ? operators[choice] : ")");
    }
    for (int state = 0; state < STATES; state++) {
        const int a = sides[0].values[state];
        const int b = sides[1].values[state];
        const bool values[] = {(a < b), a <= b, a == b, a != b,  a >= b,
                               (a > b), a && b, a || b, !a || b, a == b};
        result->values[state] = values[choice] != negated;
    }
}

static void check_seed(onus_pool *pool, uint64_t seed)
{
    table *tables = ONUS_NEW(pool, table, GUARDS + 1);
    REQUIRE(tables != NULL);
    onus_text text = onus_text_open(pool);
    onus_text_add(&text, "module M x : [0..99]; y : [-4..4];");
    for (int guard = 0; guard < GUARDS; guard++) {
        onus_text_add(&text, "\n[] ");
        random_condition(&text, &seed, guard % 5, &tables[guard]);
        onus_text_add(&text, " -> true;");
    }
    onus_text_add(&text, "endmodule init x=0 & y=-4 | ");
    random_condition(&text, &seed, 3, &tables[GUARDS]);
    tables[GUARDS].values[0] = true;
    onus_text_add(&text, " endinit");

    const onus_model model = build(pool, onus_text_finish(&text), NULL).model;
    uint32_t found = 0;
    for (int state = 0; state < STATES; state++) {
        if (!tables[GUARDS].values[state])
            continue;
        REQUIRE(found < model.state_count &&
                onus_value(&model.variables[0], found) == x_of(state) &&
                onus_value(&model.variables[1], found) == y_of(state));
        uint32_t enabled = 0;
        for (uint32_t at = model.choice_offsets[found]; at < model.choice_offsets[found + 1]; at++)
            if (onus_choice_origin(&model, at)->command_count > 0)
                enabled |= 1U << onus_choice_origin(&model, at)->commands[0];
        for (int guard = 0; guard < GUARDS; guard++)
            enabled ^= (uint32_t)tables[guard].values[state] << guard;
        REQUIRE(enabled == 0);
        found++;
    }
    CU_ASSERT_EQUAL(found, model.state_count);
}

TEST(random_conditions_match_their_truth_tables)
{
    for (uint64_t seed = 0; seed < (long_tests() ? 10000 : 200); seed++) {
        ONUS_SCRATCH(scratch, pool->context);
        check_seed(&scratch, seed);
    }
}
