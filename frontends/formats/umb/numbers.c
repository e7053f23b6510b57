/* numbers.c: a UMB file's arrays of probabilities, rates and rewards. */
#include "frontends/formats/umb/members.h"

#include <inttypes.h>
#include <math.h>

enum { WORD = sizeof(uint64_t) };

bool onus_umb_find_numbers(const onus_umb *umb, const json_t *declared, const char *member,
                           uint64_t count, onus_umb_numbers *numbers)
{
    onus_umb_type type;
    if (!onus_umb_read_type(umb, declared, &type))
        return false;
    const bool interval = strchr(type.name, '-') != NULL;
    const uint64_t bits = interval ? type.bits / 2 : type.bits;
    *numbers = (onus_umb_numbers){onus_umb_member(umb, member), type.name[0], interval, bits / 64};
    const bool fits = numbers->letter == 'r' ? bits > 0 && bits % 128 == 0
                                             : bits == 64 && strchr("diu", numbers->letter) != NULL;
    if (!fits)
        return ONUS_BAD_UMB(umb, "index.json: %s cannot be of type %s with %" PRIu64 " bits",
                            member, type.name, type.bits);
    return onus_umb_check_size(umb, numbers->array, count, type.bits / 8);
}

/* A whole number of `count` words from word `first` on, as a double times 2^`*exponent`. */
static double read_integer(onus_umb_array words, uint64_t first, uint64_t count, bool is_signed,
                           double *exponent)
{
    /* A negative number is minus its complement and 1, and the 1 matters only to short ones. */
    const bool negative = is_signed && onus_umb_item(words, first + count - 1, WORD) >> 63 != 0;
    const uint64_t flip = negative ? UINT64_MAX : 0;
    while (count > 1 && onus_umb_item(words, first + count - 1, WORD) == flip)
        count--;
    *exponent = 64 * (double)(count - 1);
    const double top = (double)(onus_umb_item(words, first + count - 1, WORD) ^ flip);
    const double rest =
        count == 1 ? negative
                   : ldexp((double)(onus_umb_item(words, first + count - 2, WORD) ^ flip), -64);
    return negative ? -(top + rest) : top + rest;
}

double onus_umb_number_at(const onus_umb_numbers *numbers, uint64_t at)
{
    if (numbers->array.bytes == NULL)
        return 0;
    const uint64_t first = (numbers->interval ? 2 * at + 1 : at) * numbers->words;
    double above = 0;
    double below = 0;
    if (numbers->letter == 'd') {
        const uint64_t bits = onus_umb_item(numbers->array, first, WORD);
        return *(double *)memcpy(&above, &bits, sizeof above);
    }
    if (numbers->letter != 'r')
        return read_integer(numbers->array, first, 1, numbers->letter == 'i', &above);
    const uint64_t half = numbers->words / 2;
    const double numerator = read_integer(numbers->array, first, half, true, &above);
    const double denominator = read_integer(numbers->array, first + half, half, false, &below);
    return denominator == 0 ? NAN : onus_scaled_weight(numerator / denominator, 2, above - below);
}
