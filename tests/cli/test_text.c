/* Escaping, numbers, JSON and grids. */
#include "base/hash.h"
#include "host/report/escape.h"
#include "host/report/grid.h"
#include "host/report/json_writer.h"
#include "host/report/lines.h"
#include "host/report/number.h"
#include "host/report/report.h"
#include "host/report/valuations.h"
#include "tests/support/runner.h"

#include <math.h>
#include <stdlib.h>

static const char *escaped(onus_pool *pool, onus_medium medium, const char *string)
{
    onus_text text = onus_text_open(pool);
    onus_escape(&text, medium, string);
    return onus_text_finish(&text);
}

static const char *cell(onus_pool *pool, const char *string)
{
    onus_text text = onus_text_open(pool);
    onus_write_cell(&text, string);
    return onus_text_finish(&text);
}

TEST(control_characters_never_reach_a_terminal)
{
    CHECK_TEXT(escaped(pool, ONUS_AS_LINE, "a\x1b[2J\n\xc2\x9b\xff"), "a\\x1b[2J\\x0a\\x9b\\xff");
    CHECK_TEXT(escaped(pool, ONUS_AS_LINES, "é\n\t^\r"), "é\n\t^\\x0d");
    CHECK_TEXT(escaped(pool, ONUS_AS_LINE, "\xe2\x80\xa8"), "\\u2028");
}

TEST(each_medium_escapes_its_own_syntax)
{
    CHECK_TEXT(escaped(pool, ONUS_AS_MARKUP, "<a b=\"&'\">\x01"),
               "&lt;a b=&quot;&amp;&#39;&quot;&gt;\\x01");
    CHECK_TEXT(escaped(pool, ONUS_AS_MARKDOWN, "[a]|*b*<"), "\\[a\\]\\|\\*b\\*\\<");
    CHECK_TEXT(escaped(pool, ONUS_AS_JSON, "\"\\\n\xff"), "\\\"\\\\\\u000a\\ufffd");
}

TEST(cells_are_quoted_and_never_formulas)
{
    CHECK_TEXT(cell(pool, "Ada"), "Ada");
    CHECK_TEXT(cell(pool, "x=1,y=\"2\""), "\"x=1,y=\"\"2\"\"\"");
    CHECK_TEXT(cell(pool, "=1+1"), "\"'=1+1\"");
    CHECK_TEXT(cell(pool, " @SUM(A1)"), "\"' @SUM(A1)\"");
    CHECK_TEXT(cell(pool, "\t=1"), "\\x09=1");
}

TEST(doubles_are_short_and_read_back)
{
    CHECK_TEXT(onus_shortest(2.0 / 3).text, "0.6666666666666666");
    CHECK_TEXT(onus_shortest(1.0 / 6).text, "0.16666666666666666");
    CHECK_TEXT(onus_shortest(0.1).text, "0.1");
    uint64_t seed = 1;
    for (int round = 0; round < 1000; round++) {
        const double value = (double)onus_random(&seed) / 0x1p64;
        REQUIRE(strtod(onus_shortest(value).text, NULL) == value);
    }
}

TEST(numbers_for_people_do_not_mislead)
{
    CHECK_TEXT(onus_outwards(0.12349, 0.12351, 4).text, "[0.1234, 0.1236]");
    CHECK_TEXT(onus_decimal(2.4e-9, 4).text, "2.4e-09");
    CHECK_TEXT(onus_decimal(0, 4).text, "0.0000");
    CHECK_TEXT(onus_grouped(1460287).text, "1,460,287");
    CHECK_TEXT(onus_grouped(999).text, "999");
}

TEST(json_keeps_a_record_on_one_line)
{
    onus_text text = onus_text_open(pool);
    onus_json json = {.text = &text};
    onus_json_open(&json, NULL, '{');
    onus_json_strings(&json, "none", NULL, 0);
    onus_json_open_inline(&json, "one", '{');
    onus_json_strings(&json, "two", (char *[]){"a", "b"}, 2);
    onus_json_close(&json, '}');
    onus_json_count(&json, "three", 3);
    onus_json_close(&json, '}');
    CHECK_TEXT(onus_text_finish(&text),
               "{\n  \"none\": [],\n  \"one\": {\"two\": [\"a\", \"b\"]},\n  \"three\": 3\n}\n");
}

TEST(grids_align_what_is_shown)
{
    const char *const rows[][3] = {{"Zoë", "1/2", ""}, {"a\x07", "1", "x"}};
    onus_grid grid = {.pool = pool};
    for (size_t row = 0; row < ONUS_COUNT_OF(rows); row++) {
        onus_grid_left(&grid, ONUS_PLAIN, rows[row][0]);
        onus_grid_right(&grid, ONUS_PLAIN, rows[row][1]);
        onus_grid_left(&grid, ONUS_PLAIN, rows[row][2]);
        onus_grid_end_row(&grid);
    }
    onus_text text = onus_text_open(pool);
    onus_write_grid(&text, &grid, false, 1);
    CHECK_TEXT(onus_text_finish(&text), " Zoë    1/2\n a\\x07    1  x\n");
}

TEST(like_valuations_become_columns)
{
    char *names[] = {"actor", "s=10,done=true", "s=2,done=false", "s=2,other=1"};
    REQUIRE(onus_align_valuations(pool, &(onus_strings){names, 4, 4}));
    CHECK_TEXT(names[1], "s=10,done=true");
    REQUIRE(onus_align_valuations(pool, &(onus_strings){names, 3, 3}));
    CHECK_TEXT(names[0], " s  done");
    CHECK_TEXT(names[1], "10  true");
    CHECK_TEXT(names[2], " 2 false");
}

TEST(numbers_keep_their_significant_digits)
{
    const struct {
        double low, high;
        const char *value, *bracket;
    } cases[] = {
        {2.9999999e-8, 3.0000001e-8, "3e-8", "[2.999999e-8, 3.000001e-8]"},
        {1e-18, 1e-18, "1e-18", "[1e-18, 1e-18]"},
        {1572861.9, 1572862.1, "1572862", "[1572861, 1572863]"},
        {123456789.2, 123456789.3, "123456789", "[123456789, 123456790]"},
        {0.44999987, 0.45000021, "0.45", "[0.4499998, 0.4500003]"},
        {0.1234, 0.3456, "0.2", "[0.12, 0.35]"},
        {0, 1.234e-7, "0", "[0, 1.3e-7]"},
        {0.00099999999, 0.0010000001, "0.001", "[0.000999999, 0.001000001]"},
        {0, 0, "0", "[0, 0]"},
        {4.9e-324, 4.9e-324, "5e-324", "[4.940656e-324, 4.940656e-324]"},
        {1e300, 1.0000001e300, "1e300", "[1e300, 1.000001e300]"},
        {12.5, INFINITY, "12.5", "[12.5, infinite]"},
        {INFINITY, INFINITY, "infinite", "[infinite, infinite]"},
    };
    for (size_t at = 0; at < ONUS_COUNT_OF(cases); at++) {
        CHECK_TEXT(onus_within(cases[at].low, cases[at].high, ONUS_DIGITS).text, cases[at].value);
        CHECK_TEXT(onus_outwards(cases[at].low, cases[at].high, ONUS_DIGITS).text,
                   cases[at].bracket);
    }
    CHECK_TEXT(onus_estimate(0.2, 0.19, 0.21).text, "0.200");
}

TEST(no_number_stands_for_a_wide_bracket)
{
    const Onus__Bracket wide = {.low = 0, .high = 1};
    const Onus__Bracket narrow = {.low = 0.4999, .high = 0.5001};
    CHECK_TEXT(onus_describe_bracket(pool, &wide, ONUS_DIGITS), "in [0, 1]");
    CHECK_TEXT(onus_describe_bracket(pool, &narrow, ONUS_DIGITS), "~0.5, in [0.4999, 0.5001]");
}

TEST(a_printed_bracket_holds_the_true_one)
{
    uint64_t seed = 1;
    for (int round = 0; round < 5000; round++) {
        const double low =
            ldexp(onus_random_below(&seed, 1000000000), (int)onus_random_below(&seed, 200) - 130);
        const double high = low + ldexp(low, -(int)onus_random_below(&seed, 60));
        const onus_numeral bracket = onus_outwards(low, high, 7 + round % 9);
        char *rest = NULL;
        const double shown_low = strtod(bracket.text + 1, &rest);
        const double shown_high = strtod(rest + 1, NULL);
        REQUIRE(shown_low <= low && shown_high >= high);
        REQUIRE(shown_high - shown_low <= 1.21 * (high - low) + 2.1e-6 * high);
    }
}

TEST(a_name_that_is_longer_than_a_line_breaks_after_commas)
{
    const char *part = onus_format(pool, "x=%040d", 0);
    onus_text text = onus_text_open(pool);
    onus_write_line(&text, false, 2, "", onus_format(pool, "%s,%s,%s can", part, part, part));
    CHECK_TEXT(onus_text_finish(&text),
               onus_format(pool, "  %s,%s,\n      %s can\n", part, part, part));
}

TEST(long_lines_break_at_blanks_and_commands_between_options)
{
    const char *word = onus_format(pool, "%060d", 0);
    onus_text text = onus_text_open(pool);
    onus_write_line(&text, false, 2, "", onus_format(pool, "a %s %s b", word, word));
    CHECK_TEXT(onus_text_finish(&text), onus_format(pool, "  a %s\n      %s b\n", word, word));
    onus_text_clear(&text);
    onus_write_command(&text, false, 2,
                       onus_format(pool, "onus %s --bad 'a'\\'' --%s' --top 1", word, word));
    CHECK_TEXT(onus_text_finish(&text),
               onus_format(pool, "  onus %s \\\n      --bad 'a'\\'' --%s' --top 1\n", word, word));
}
