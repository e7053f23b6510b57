#include "frontends/formats/input/values.h"

#include <strings.h>

static bool parse_integer(onus_word word, int64_t *number)
{
    const bool negative = word.length > 0 && word.start[0] == '-';
    const bool signed_word = negative || (word.length > 0 && word.start[0] == '+');
    int64_t value = 0;
    for (size_t at = signed_word; at < word.length; at++) {
        const int digit = word.start[at] - '0';
        if (!onus_is_digit(word.start[at]) || __builtin_mul_overflow(value, 10, &value) ||
            __builtin_add_overflow(value, negative ? -digit : digit, &value))
            return false;
    }
    *number = value;
    return word.length > signed_word;
}

onus_given_value onus_parse_value(onus_word word)
{
    onus_given_value value = {.type = ONUS_VALUE_INTEGER, .text = word};
    if (parse_integer(word, &value.number))
        return value;
    value.number = word.length == 4 && strncasecmp(word.start, "true", 4) == 0;
    const bool boolean =
        value.number || (word.length == 5 && strncasecmp(word.start, "false", 5) == 0);
    value.type = boolean ? ONUS_VALUE_BOOLEAN : ONUS_VALUE_NAMED;
    return value;
}
