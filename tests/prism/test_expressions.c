/* The values of expressions, and the states that they select. */
#include "tests/prism/helpers.h"

static const char counter[] =
    "const N = 2; const double half = 0.5; formula high = x >= N;\n"
    "label \"odd\" = mod(x, 2) = 1; label \"not an identifier\" = x = 0;\n"
    "module M x : [0..3]; [] x < 3 -> (x'=x+1); endmodule";

TEST(operators_follow_prism)
{
    /* Z is 0: once as a constant, which is folded, and once as a variable. */
    static const char *const truths[] = {
        "Z+1+2*3 = 7",
        "Z+7-2-1 = 4",
        "(Z+7)/2 = 3.5",
        "(Z+8)/2/2 = 2",
        "(Z+8)/4*3 = 6",
        "-(Z+2)^2 = 4",
        "(Z+2)^3^2 = 512",
        "(Z+2.0)^-1 = .5",
        "pow(Z+2, 10) = 1024",
        "pow(Z-2, 31) < 0",
        "mod(Z-7, 3) = 2",
        "mod(Z-4, 4) = 0",
        "(Z+7) mod 4 * 2 = 6",
        "(Z+7) % 4 = 3",
        "round(Z-2.5) = -2",
        "round(Z+2.5) = 3",
        "round(Z+0.49999999999999994) = 0",
        "floor(Z-0.5) = -1",
        "ceil(Z+0.5) = 1",
        "log(Z+8, 2) = 3",
        "func(max, Z, 2, 1) = 2",
        "min(Z+3, 1.5, 2) = 1.5",
        "min(Z) = 0",
        "1/Z > 1e308",
        "Z/Z != Z/Z",
        "!(Z/Z <= 0)",
        "!Z=1",
        "!!(Z=0)",
        "Z=0 | Z=1 & false",
        "(Z=1 => false => false)",
        "(Z=1 <=> false)",
        "(Z<1) = true",
        "1 > Z",
        "-1 < Z",
        "Z != 1",
        "1e-3 + Z = 0.001",
        "Z - 1 = -1",
        "(Z=1 ? 1 : Z=0 ? 2 : 3) = 2",
        "(Z=0 ? Z=1 ? 1 : 2.5 : 3) = 2.5",
        "(Z=0 ? true : false)",
        "(Z=0 ? 1 : mod(1, Z)) = 1",
        "Z=0 | mod(1, Z)=0",
        "mod(1, Z)=0 | Z=0",
        "-2147483647 - 1 < Z",
    };
    const built sources[] = {build(pool, "const Z = 0; module M x : [0..0]; endmodule", NULL),
                             build(pool, "module M Z : [0..0]; endmodule", NULL)};
    for (size_t at = 0; at < ONUS_COUNT_OF(truths); at++) {
        CHECK_TEXT(selection(pool, &sources[0], truths[at]), "x=0");
        CHECK_TEXT(selection(pool, &sources[1], truths[at]), "Z=0");
        CHECK_TEXT(selection(pool, &sources[1], onus_format(pool, "!(%s)", truths[at])), "");
    }
}

TEST(faulty_expressions_say_why)
{
    static const char *const cases[][2] = {
        {"x", "--bad:1:1: a set of states must be true or false, but this is an integer"},
        {"x+true > 0", "1:3: the operand must be a number, but this is a Boolean"},
        {"high = 1", "1:8: the operand must be true or false"},
        {"mod(x/2, 2) = 0", "must be an integer, but this is a double"},
        {"(x ? 1 : 2) = 1", "a condition must be true or false"},
        {"mod(1, x) = 0", "the divisor of mod is not positive in state (x=0)"},
        {"x + 2147483647 > 0", "overflows a 32-bit integer in state (x=1)"},
        {"x * 2147483647 > 0", "overflows a 32-bit integer in state (x=2)"},
        {"pow(x, 40) > 0", "overflows a 32-bit integer in state (x=2)"},
        {"floor(x * 1e10) > 0", "overflows a 32-bit integer"},
        {"x < 2147483648", "this number overflows a 32-bit integer"},
        {"x < 99999999999999999999", "this number is too large"},
        {"2^(x-1) = 1", "negative power"},
        {"floor(1/x) = 1", "infinite or undefined"},
        {"flor(x) = 1", "unknown function 'flor'; did you mean 'floor'?"},
        {"pow(x) = 1", "pow takes two arguments"},
        {"x == 1", "write '=' in place of '=='"},
        {"x = 1 x", "expected an operator or the end, not 'x'"},
        {"x ≤ 1", "not '≤', which is not ASCII"},
        {"", "expected an expression, but the text ends"},
        {"\"odd", "never closed"},
        {"hihg", "no label or variable 'hihg'; did you mean 'high'?"},
        {"\"od\"", "no label \"od\"; did you mean 'odd'?"},
        {"unheard_of", "the labels are odd, not an identifier, init, deadlock"},
    };
    const built model = build(pool, counter, NULL);
    for (size_t at = 0; at < ONUS_COUNT_OF(cases); at++)
        CHECK_CONTAINS(selection(pool, &model, cases[at][0]), cases[at][1]);
}

TEST(selections_use_labels_constants_and_formulas)
{
    const built model = build(pool, counter, NULL);
    CHECK_TEXT(selection(pool, &model, "odd"), "x=1 x=3");
    CHECK_TEXT(selection(pool, &model, "not an identifier"), "x=0");
    CHECK_TEXT(selection(pool, &model, "\"odd\" & high"), "x=3");
    CHECK_TEXT(selection(pool, &model, "!odd & x*half < N/2"), "x=0");
    CHECK_TEXT(selection(pool, &model, "\"init\" | \"deadlock\""), "x=0 x=3");
}

TEST(imported_models_say_what_they_lack)
{
    built model = build(pool, counter, NULL);
    model.program = NULL;
    CHECK_TEXT(selection(pool, &model, "x * 5000000000 = 10000000000"), "x=2");
    CHECK_CONTAINS(selection(pool, &model, "y = 1"), "--no-simplify");
    CHECK_CONTAINS(selection(pool, &model, "\"even\""), "--buildfull");
    model.model.variable_count = 0;
    CHECK_TEXT(selection(pool, &model, "!\"odd\""), "#0 #2");
    CHECK_CONTAINS(selection(pool, &model, "x = 1"), "--buildstateval");
}

TEST(named_values_count_as_the_numbers_that_they_spell)
{
    built model = build(pool, counter, NULL);
    model.program = NULL;
    model.model.variables[0].value_name_count = 4;
    model.model.variables[0].value_names = (char *[]){"1/3", "none", "0.75", "0"};
    CHECK_TEXT(selection(pool, &model, "x > 0"), "x=1/3 x=0.75");
    model.model.variables[0].value_names = (char *[]){"a", "b", "c", "d"};
    CHECK_CONTAINS(selection(pool, &model, "x > 0"), "are not numbers");
}

TEST(a_program_serves_only_its_own_model)
{
    built model = build(pool, counter, NULL);
    const char other[] = "module M y : [0..3]; endmodule";
    REQUIRE(onus_prism_parse(pool, "other", other, strlen(other), NULL, &model.program));
    CHECK_CONTAINS(selection(pool, &model, "y = 1"), "does not have the variables of its program");
}
