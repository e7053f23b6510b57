#include "base/sort.h"
#include "base/spelling.h"
#include "base/table.h"
#include "base/utf8.h"
#include "model/model.h"
#include "tests/support/runner.h"

TEST(texts_grow_past_any_buffer)
{
    const char *text = onus_format(pool, "%1000s|%d", "x", 42);
    REQUIRE(text != NULL);
    CHECK_TEXT(text + 999, "x|42");
}

TEST(ill_formed_utf8_is_recognised)
{
    static const char *const faulty[] = {"\x80",         "\xc0\xaf",         "\xe2\x82",
                                         "\xed\xa0\x80", "\xf4\x90\x80\x80", "\xff"};
    for (size_t at = 0; at < ONUS_COUNT_OF(faulty); at++)
        CU_ASSERT_FALSE(onus_utf8_valid(faulty[at], strlen(faulty[at])));
    CU_ASSERT_TRUE(onus_utf8_valid("a\xc3\xa4\xe2\x86\xaf\xf0\x9f\x99\x82", 10));
}

TEST(tables_number_keys_in_order)
{
    onus_table table = {0};
    for (uint32_t key = 0; key < 2000; key++)
        REQUIRE(onus_table_add(pool, &table, &(uint32_t){key % 1000}, 4) == key % 1000);
    CU_ASSERT_EQUAL(onus_table_find(&table, "word", 4), ONUS_NONE);
    CU_ASSERT_EQUAL(onus_table_add(pool, &table, "word", 4), 1000);
    CHECK_TEXT(onus_table_key(&table, 1000), "word");
}

static int by_last_digit(const void *unused, uint32_t left, uint32_t right)
{
    (void)unused;
    return (int)(left % 10) - (int)(right % 10);
}

TEST(sorting_is_stable)
{
    uint32_t numbers[] = {25, 13, 5, 41, 3, 15, 30};
    REQUIRE(onus_sort(pool->context, numbers, ONUS_COUNT_OF(numbers), by_last_digit, NULL));
    CU_ASSERT(memcmp(numbers, (uint32_t[]){30, 41, 13, 3, 25, 5, 15}, sizeof numbers) == 0);
}

TEST(only_near_names_are_suggested)
{
    onus_spelling spelling = {.typo = "borken"};
    onus_spelling_offer(&spelling, "init");
    CHECK_TEXT(onus_spelling_hint(&spelling), "");
    onus_spelling_offer(&spelling, "Broker");
    onus_spelling_offer(&spelling, "broken");
    CHECK_TEXT(onus_spelling_hint(&spelling), "; did you mean 'broken'?");
}

TEST(states_are_written_by_their_values)
{
    onus_variable variables[] = {{.name = "n"}, {.name = "done", .boolean = true}};
    onus_model model = {.variable_count = 2, .variables = variables};
    REQUIRE(onus_variable_allocate(pool, &variables[0], 1, INT64_MIN, 5) &&
            onus_variable_allocate(pool, &variables[1], 1, 0, 1));
    onus_set_value(&variables[0], 0, -300);
    onus_set_value(&variables[1], 0, 1);
    onus_text text = onus_text_open(pool);
    onus_write_state(&text, &model, 0);
    model.variable_count = 0;
    onus_write_state(&text, &model, 17);
    CHECK_TEXT(onus_text_finish(&text), "(n=-300, done=true)#17");
}
