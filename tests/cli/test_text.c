/* Escaping, numbers, JSON and grids. */
#include "base/hash.h"
#include "host/report/escape.h"
#include "host/report/grid.h"
#include "host/report/json_writer.h"
#include "host/report/number.h"
#include "host/report/valuations.h"
#include "tests/support/runner.h"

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
    CHECK_TEXT(onus_interval(0.12349, 0.12351, 4).text, "[0.1234, 0.1236]");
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
