/* Properties, alone and in files. */
#include "tests/prism/helpers.h"

static const char file[] = "// Deadlines\n"
                           "const int T; const K = T - 1;\n"
                           "label \"late\" = t > K | \"lost\";\n"
                           "\"cost\": R{\"time\"}min=? [ F \"done\" ];\n"
                           "\"timely\":\n"
                           "  P>=1 [ G !\"late\" // never\n"
                           "  ]\n"
                           "filter(max, P=? [ F<=3 x=1 ], \"init\")\n"
                           "Pmax=? [ F x=1 ]\n";

/* "reach x=1", with "?" for a probability and the model's constants after ";"; or the message. */
static const char *read_as(onus_pool *pool, const char *text, const char *name,
                           const char *constants)
{
    static const char *const objectives[] = {"avoid", "reach", "recur"};
    onus_prism_property property;
    if (!onus_prism_read_property(pool, "p.props", text, strlen(text), name, constants, &property))
        return take_failure(pool, ONUS_INVALID);
    return onus_format(pool, "%s%s %s%s%s", objectives[property.objective],
                       property.probabilistic ? "?" : "", property.target,
                       property.model_constants == NULL ? "" : "; ",
                       property.model_constants == NULL ? "" : property.model_constants);
}

TEST(supported_properties_become_objectives)
{
    static const char *const cases[][2] = {
        {"A [ G !\"bad\" ]", "avoid \"bad\""},
        {"A[G(!(x=1))];", "avoid x=1"},
        {"A [ G !x=1 & y=2 ]", "avoid !(!x=1 & y=2)"},
        {"A [ G (a) | (b) ]", "avoid !((a) | (b))"},
        {"E [ F x=1 ]", "avoid x=1"},
        {"P>=1 [ G \"safe\" ]", "avoid !\"safe\""},
        {"P >= 1.0 [ F done ]", "reach (done)"},
        {"P>=1 [ G F \"obj\" ]", "recur \"obj\""},
        {"P>=1 [ G (F (x=1)) ]", "recur x=1"},
        {"P>=1 [ G F=1 ]", "avoid !(F=1)"},
        {"Pmax=? [ F x=1 ]", "reach? x=1"},
        {"\"name\": Pmin=? [ F x=1 ]", "avoid? x=1"},
    };
    for (size_t at = 0; at < ONUS_COUNT_OF(cases); at++)
        CHECK_TEXT(read_as(pool, cases[at][0], NULL, NULL), cases[at][1]);
}

TEST(other_properties_get_the_list_of_supported_ones)
{
    static const char *const cases[] = {
        "P>=0.5 [ F x=1 ]",      "P=? [ F x=1 ]",    "Pmax=? [ a U b ]",   "Pmax=? [ F<=3 x=1 ]",
        "Pmax=? [ F[1,2] x=1 ]", "P>=1 [ F G x=1 ]", "A [ G (a => F b) ]", "R=? [ F x=1 ]",
        "A [ G P>0 [ F a ] ]",   "A [ G a ] & b",    "Pmax=? [ F a {b} ]", "x=1",
    };
    for (size_t at = 0; at < ONUS_COUNT_OF(cases); at++)
        CHECK_CONTAINS(read_as(pool, cases[at], NULL, NULL), "P>=1 [ G F e ]");
    CHECK_CONTAINS(read_as(pool, "A [ G x= ]", NULL, NULL), "1:10: expected an expression");
    CHECK_CONTAINS(read_as(pool, "A [ G x=1", NULL, NULL), "expected ']'");
}

TEST(the_reading_is_spelled_out)
{
    onus_prism_property property;
    REQUIRE(onus_prism_read_property(pool, "p", file, strlen(file), "timely", "T=1", &property));
    CHECK_TEXT(property.reading, "read P>=1 [ G !\"late\" ] as: avoid \"late\"");
}

TEST(files_give_properties_by_name_or_number)
{
    CHECK_TEXT(read_as(pool, file, "timely", "N=2,T=-5,p=0.5"),
               "avoid (t > ((-5) - 1) | \"lost\"); N=2,p=0.5");
    CHECK_TEXT(read_as(pool, file, "4", NULL), "reach? x=1");
    CHECK_CONTAINS(read_as(pool, file, "timely", NULL),
                   "p.props:2:11: no value for the constant 'T'");
    CHECK_CONTAINS(read_as(pool, file, "timely", "K=1"), "'K' has a value already");
    CHECK_CONTAINS(read_as(pool, file, "cost", NULL),
                   "p.props:4:9: this property is not supported");
    CHECK_CONTAINS(read_as(pool, file, "timly", NULL), "did you mean 'timely'?");
    CHECK_CONTAINS(read_as(pool, file, NULL, NULL), "\n  2  \"timely\": P>=1 [ G !\"late\" ]\n");
    CHECK_CONTAINS(read_as(pool, "// nothing", NULL, NULL), "there is no property");
    CHECK_CONTAINS(read_as(pool, "label \"a\" = !\"a\"; E [ F \"a\" ]", NULL, NULL), "itself");
}

TEST(definitions_in_files_cannot_double_without_end)
{
    const char *text =
        onus_format(pool, "%s E [ F f0 ]", repeated(pool, "formula f# = f@ | f@;", 60));
    onus_prism_property property;
    CU_ASSERT_FALSE(onus_prism_read_property(pool, "p", text, strlen(text), NULL, NULL, &property));
    CHECK_CONTAINS(take_failure(pool, ONUS_TOO_LARGE), "with its definitions written out");
}
