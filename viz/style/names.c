#include "viz/style/names.h"

#include "viz/dot/markup.h"

static const char separators[] = ",/";

static const char *full_name(const onus_short_names *names, uint32_t place)
{
    return names->scale->scene->ranked[names->scale->ranks[place]].name;
}

/* A part runs from one separator up to the next. */
static size_t part_length(const char *part)
{
    return part[0] == '\0' ? 0 : 1 + strcspn(part + 1, separators);
}

/* Marks the parts of `first`, by their offsets, that `other` does not have in the same place. */
static void mark_differences(const char *first, const char *other, onus_bits *differing)
{
    for (size_t at = 0; first[at] != '\0'; at += part_length(first + at)) {
        const size_t length = part_length(other);
        if (length != part_length(first + at) || memcmp(other, first + at, length) != 0)
            onus_bits_add(differing, at);
        other += length;
    }
}

static char *shorten(onus_pool *pool, const onus_short_names *names, uint32_t place,
                     const onus_bits *differing)
{
    const char *first = full_name(names, 0);
    onus_text text = onus_text_open(pool);
    onus_text_format(&text, "(%u) ", place + 1);
    const size_t empty = text.bytes.count;
    bool dropped = false;
    size_t at = 0;
    for (const char *part = full_name(names, place); *part != '\0'; part += part_length(part)) {
        const bool shared = names->count > 1 && first[at] != '\0' && !onus_bits_has(differing, at);
        const size_t skip = text.bytes.count == empty && *part == ',';
        if (!shared)
            onus_text_append(&text, part + skip, part_length(part) - skip);
        dropped = dropped || shared;
        at += part_length(first + at);
    }
    onus_text_add(&text, dropped ? " …" : "");
    return onus_text_finish(&text);
}

bool onus_list_names(onus_pool *pool, const onus_scale *scale, uint32_t count,
                     onus_short_names *names)
{
    *names = (onus_short_names){.scale = scale, .count = count};
    bool fit = true;
    for (uint32_t place = 0; place < count && fit; place++)
        fit = onus_character_count(full_name(names, place)) <= ONUS_LONGEST_NAME;
    if (fit)
        return true;
    onus_bits *differing = onus_bits_new(pool, strlen(full_name(names, 0)));
    names->shortened = ONUS_NEW(pool, char *, count);
    if (differing == NULL || names->shortened == NULL)
        return false;
    for (uint32_t place = 1; place < count && onus_poll(pool->context); place++)
        mark_differences(full_name(names, 0), full_name(names, place), differing);
    for (uint32_t place = 0; place < count && onus_poll(pool->context); place++)
        names->shortened[place] = shorten(pool, names, place, differing);
    return onus_poll(pool->context);
}

const char *onus_listed_name(const onus_short_names *names, uint32_t place)
{
    return names->shortened == NULL ? full_name(names, place) : names->shortened[place];
}

uint32_t onus_name_number(const onus_short_names *names, uint32_t rank)
{
    for (uint32_t place = 0; names->shortened != NULL && place < names->count; place++)
        if (names->scale->ranks[place] == rank)
            return place + 1;
    return 0;
}
