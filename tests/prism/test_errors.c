/* Programs that are wrong, and what the user is told. */
#include "tests/prism/helpers.h"

TEST(messages_show_the_line_and_a_caret)
{
    CHECK_TEXT(
        rejection(pool, "mdp\nmodule M\n\tlevel : [0..1];\n\t[] levl=0 -> true;\nendmodule", NULL),
        "m.prism:4:5: unknown name 'levl'; did you mean 'level'?\n"
        "   [] levl=0 -> true;\n"
        "      ^");
    CHECK_TEXT(rejection(pool, "module M\nx : bool // é\nendmodule", NULL),
               "m.prism:2:9: expected ';'\n  x : bool // é\n          ^");
}

TEST(long_lines_are_cut_round_the_place)
{
    const char *filler = repeated(pool, "é", 500);
    const char *message =
        rejection(pool, onus_format(pool, "label \"%s\" = ? // %s", filler, filler), NULL);
    CHECK_TEXT(message, onus_format(pool,
                                    "m.prism:1:512: expected an expression, not '?'\n"
                                    "  ...%s\" = ? // %s...\n%s^",
                                    repeated(pool, "é", 28), repeated(pool, "é", 27),
                                    repeated(pool, " ", 37)));
}

TEST(faulty_programs_are_rejected)
{
    static const char *const cases[][2] = {
        {"", "1:1: the program has no module"},
        {"pta module M c : clock; endmodule", "pta models are not supported"},
        {"pomdp observables x endobservables", "pomdp models are not supported"},

        {"tptg player p M endplayer", "tptg models are not supported"},
        {"const real R;\naction a; a {= x = 1 =}", "m.prism: Modest is not supported"},
        {"/* a */\nprocess P() { tau }", "Modest is not supported"},
        {"/* a */ module M endmodule", "no /* */ comments"},
        {"module A [] min(1,2)=1 -> true; endmodule module B = A [min=floor] endmodule",
         "floor takes one argument"},
        {"module A [] min(1,2)=1 -> true; endmodule module B = A [min=most] endmodule",
         "1:61: unknown function 'most'"},
        {"module M c : clock; endmodule", "pta"},

        {"mdp dtmc", "the model's type is given twice"},
        {"modul M endmodule", "did you mean 'module'?"},
        {"module M", "'endmodule', but the text ends"},
        {"module M init : bool; endmodule", "not 'init', which is a keyword"},
        {"module M endmodule module M endmodule", "the module 'M' is also declared on line 1"},
        {"const x = 1;\nmodule M x : bool; endmodule", "2:10: 'x' is also declared on line 1"},
        {"const a = b; const b = a; module M endmodule", "'a' is defined in terms of itself"},
        {"formula f = !f; module M endmodule", "'f' is defined in terms of itself"},
        {"const a = 0.5; module M endmodule", "the constant 'a' must be an integer"},
        {"const a = x; module M x : int; endmodule", "cannot depend on a variable"},
        {"const a = 2147483647 + 1; module M endmodule", "overflows a 32-bit integer"},
        {"module M x : [3..2]; endmodule", "the range [3..2] of 'x' is empty"},
        {"module M x : [0..2] init 3; endmodule", "'x' starts at 3, outside its range [0..2]"},
        {"module M x : bool init true; endmodule init x endinit", "has an init block"},
        {"module M x : [0..2]; endmodule init x>2 endinit", "no state within"},
        {"module M x : [0..2]; endmodule init mod(1,x)=0 endinit", "not positive in state (x=0)"},
        {"init true endinit init true endinit", "there is an init block already"},
        {"module M endmodule label \"init\" = true;", "is built in"},
        {"module M endmodule label \"\" = true;", "needs a name"},
        {"module M endmodule label \"a\" = true; label \"a\" = true;", "defined twice"},
        {"module M [] \"a\" -> true; endmodule", "cannot refer to a label"},
        {"module B = Mane [x=y] endmodule module Main endmodule", "did you mean 'Main'?"},
        {"module A = B [x=y] endmodule module B = A [y=x] endmodule", "a copy of itself"},
        {"module A x : bool; endmodule module B = A [a=b] endmodule",
         "must rename the variable 'x'"},
        {"module A x : bool; endmodule module B = A [x=y, x=z] endmodule", "renamed twice"},
        {"formula f = 1; module A endmodule module B = A [f=g] endmodule", "cannot be renamed"},
        {"module A x : bool; endmodule module B [] true -> (x'=true); endmodule",
         "the module 'B' cannot write 'x', which belongs to 'A'"},
        {"global g : bool; module A [a] true -> (g'=true); endmodule module B = A [] endmodule",
         "'A' and 'B' both write the global 'g' under the action 'a'"},
        {"lts module M [] true -> 1:true; endmodule", "an lts has no probabilities"},
        {"ctmc module A [a] true -> 1e200:true; endmodule module B = A [] endmodule",
         "beyond the range of a double"},
    };
    for (size_t at = 0; at < ONUS_COUNT_OF(cases); at++)
        CHECK_CONTAINS(rejection(pool, cases[at][0], NULL), cases[at][1]);
}

TEST(faulty_commands_are_rejected)
{
    static const char *const cases[][2] = {
        {"[] x -> true;", "a guard must be true or false"},
        {"[] true -> (x=1);", "with a prime"},
        {"[] true -> (x'=x/2);", "the new value of 'x' must be an integer"},
        {"[] true -> (x'=0) & (x'=1);", "'x' is assigned twice"},
        {"[] true -> (N'=0);", "'N' is no variable"},
        {"[] true -> (x'=0) + (x'=1);", "needs a probability"},
        {"[] true -> [0.4,0.6]:(x'=0);", "intervals"},
        {"[] true -> (x'=x+1);",
         "2:13: 'x' would become 3, outside its range [0..2], in module 'M', state (x=2)"},
        {"[] true -> (x'=mod(1,x));", "not positive in state (x=0)"},
        {"[] true -> 0.5:true + 0.4:(x'=1);", "the probabilities sum to 0.9, not to 1"},
        {"[] true -> 0:true;", "sum to 0,"},
        {"[] true -> 1.5:true + -0.5:(x'=1);", "a probability is -0.5"},
    };
    for (size_t at = 0; at < ONUS_COUNT_OF(cases); at++) {
        const char *text =
            onus_format(pool, "const N = 2; module M x : [0..N];\n%s endmodule", cases[at][0]);
        CHECK_CONTAINS(rejection(pool, text, NULL), cases[at][1]);
    }
}

TEST(faulty_constants_mention_the_option)
{
    static const char *const cases[][2] = {
        {NULL, "m.prism:1:7: no value for the constants 'MAX', 'p'; add --const MAX=INT,p=DOUBLE"},
        {"MAX=1", "add --const p=DOUBLE"},
        {"MAXX=1", "--const:1:1: m.prism has no constant 'MAXX'; did you mean 'MAX'?"},
        {"other=1", "it leaves undefined: MAX, p"},
        {"MAX=1,MAX=2", "--const:1:7: 'MAX' is given twice"},
        {"MAX=1.5,p=1", "--const:1:5: the constant 'MAX' must be an integer"},
        {"K=2", "--const:1:1: 'K' has a value already, at m.prism:1"},
        {"MAX=1:5", "--const:1:6: expected ','"},
        {"MAX", "--const:1:4: expected '='"},
    };
    const char text[] = "const MAX; const double p; const K = 1; module M endmodule";
    for (size_t at = 0; at < ONUS_COUNT_OF(cases); at++)
        CHECK_CONTAINS(rejection(pool, text, cases[at][0]), cases[at][1]);
}
