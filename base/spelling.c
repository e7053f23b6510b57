#include "base/spelling.h"

#include <stdio.h>
#include <string.h>

enum { LONGEST_NAME = 128 };

static int lower_case(char letter)
{
    return letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter;
}

static size_t least(size_t left, size_t right)
{
    return left < right ? left : right;
}

/* Insertions, deletions, replacements and swaps of neighbours, ignoring case. */
static size_t edit_distance(const char *from, size_t from_length, const char *to, size_t to_length)
{
    size_t rows[3][LONGEST_NAME + 1] = {{0}};
    for (size_t column = 0; column <= to_length; column++)
        rows[0][column] = column;
    for (size_t row = 1; row <= from_length; row++) {
        size_t *current = rows[row % 3];
        const size_t *above = rows[(row + 2) % 3];
        current[0] = row;
        for (size_t column = 1; column <= to_length; column++) {
            const size_t differs = lower_case(from[row - 1]) != lower_case(to[column - 1]);
            current[column] =
                least(above[column - 1] + differs, least(above[column], current[column - 1]) + 1);
            if (row > 1 && column > 1 && from[row - 1] == to[column - 2] &&
                from[row - 2] == to[column - 1])
                current[column] = least(current[column], rows[(row + 1) % 3][column - 2] + 1);
        }
    }
    return rows[from_length % 3][to_length];
}

void onus_spelling_offer(onus_spelling *spelling, const char *name)
{
    const size_t typo_length = strlen(spelling->typo);
    const size_t name_length = strlen(name);
    if (typo_length > LONGEST_NAME || name_length > LONGEST_NAME)
        return;
    const size_t distance = edit_distance(spelling->typo, typo_length, name, name_length);
    if (distance <= (typo_length + 2) / 3 && distance < typo_length &&
        (spelling->nearest == NULL || distance < spelling->distance)) {
        spelling->nearest = name;
        spelling->distance = distance;
    }
}

const char *onus_spelling_hint(onus_spelling *spelling)
{
    if (spelling->nearest == NULL)
        return "";
    (void)snprintf(spelling->hint, sizeof spelling->hint, "; did you mean '%s'?",
                   spelling->nearest);
    return spelling->hint;
}
