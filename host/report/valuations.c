#include "host/report/valuations.h"

#include <string.h>

/* "s=1" at the start of a name's rest. */
typedef struct assignment {
    int variable_length, length;
} assignment;

static assignment first_assignment(const char *rest)
{
    return (assignment){(int)strcspn(rest, "=,"), (int)strcspn(rest, ",")};
}

static const char *after(const char *rest, assignment first)
{
    return rest + first.length + (rest[first.length] == ',');
}

/* Widens the columns for `name`. False if its variables are not those of `pattern`. */
static bool measure(const char *pattern, const char *name, int *widths)
{
    for (; *pattern != '\0'; widths++) {
        const assignment wanted = first_assignment(pattern);
        const assignment found = first_assignment(name);
        if (wanted.variable_length == wanted.length ||
            strncmp(pattern, name, (size_t)wanted.variable_length + 1) != 0)
            return false;
        const int value_length = found.length - found.variable_length - 1;
        const int width =
            value_length > found.variable_length ? value_length : found.variable_length;
        *widths = width > *widths ? width : *widths;
        pattern = after(pattern, wanted);
        name = after(name, found);
    }
    return *name == '\0';
}

static char *lay_out(onus_pool *pool, const char *name, const int *widths, bool variables)
{
    onus_text row = onus_text_open(pool);
    for (; *name != '\0'; widths++) {
        const assignment next = first_assignment(name);
        const int start = variables ? 0 : next.variable_length + 1;
        const int end = variables ? next.variable_length : next.length;
        onus_text_format(&row, "%*.*s", *widths + (row.bytes.count > 0), end - start, name + start);
        name = after(name, next);
    }
    return onus_text_finish(&row);
}

bool onus_align_valuations(onus_pool *pool, onus_strings *names)
{
    const char *pattern = names->items[names->count - 1];
    int *widths = ONUS_NEW(pool, int, strlen(pattern));
    if (widths == NULL)
        return false;
    for (size_t at = 1; at < names->count; at++)
        if (!measure(pattern, names->items[at], widths))
            return true;
    for (size_t at = 0; at < names->count; at++) {
        names->items[at] = lay_out(pool, at == 0 ? pattern : names->items[at], widths, at == 0);
        if (names->items[at] == NULL || !onus_tick(pool->context, at))
            return false;
    }
    return true;
}
