/* arrays.c: finds and checks the arrays of a UMB file. */
#include "base/utf8.h"
#include "frontends/formats/umb/members.h"

#include <inttypes.h>

onus_umb_array onus_umb_member(const onus_umb *umb, const char *name)
{
    const uint32_t found = onus_table_find(&umb->names, name, strlen(name));
    onus_umb_array array = found == ONUS_NONE ? (onus_umb_array){0} : umb->members.items[found];
    array.name = name;
    return array;
}

bool onus_umb_require(const onus_umb *umb, onus_umb_array array)
{
    return array.bytes != NULL ||
           ONUS_BAD_UMB(umb, "the UMB archive lacks %s; did the export fail half way?", array.name);
}

bool onus_umb_check_size(const onus_umb *umb, onus_umb_array array, uint64_t count, uint64_t size)
{
    return array.bytes == NULL || array.size == count * size ||
           ONUS_BAD_UMB(umb, "%s has %zu bytes, but the index calls for %" PRIu64, array.name,
                        array.size, count * size);
}

bool onus_umb_check_offsets(const onus_umb *umb, onus_umb_array offsets, uint64_t count,
                            uint64_t total)
{
    if (offsets.bytes == NULL)
        return count == total || onus_umb_require(umb, offsets);
    if (!onus_umb_check_size(umb, offsets, count + 1, sizeof(uint64_t)))
        return false;
    uint64_t previous = 0;
    for (uint64_t at = 0; at <= count; at++) {
        const uint64_t offset = onus_umb_offset(offsets, at);
        if (offset < previous || (at == 0 && offset != 0) || (at == count && offset != total))
            return ONUS_BAD_UMB(umb,
                                "%s: entry %" PRIu64 " is %" PRIu64 ", but the entries must ascend "
                                "from 0 to %" PRIu64,
                                offsets.name, at, offset, total);
        previous = offset;
        if (!onus_tick(umb->builder->pool->context, at))
            return false;
    }
    return true;
}

bool onus_umb_find_strings(const onus_umb *umb, const char *folder, onus_umb_strings *strings)
{
    const char *offsets = onus_format(umb->builder->scratch, "%s/string-mapping.bin", folder);
    const char *bytes = onus_format(umb->builder->scratch, "%s/strings.bin", folder);
    if (offsets == NULL || bytes == NULL)
        return false;
    *strings = (onus_umb_strings){.offsets = onus_umb_member(umb, offsets),
                                  .bytes = onus_umb_member(umb, bytes)};
    if (strings->offsets.bytes == NULL && strings->bytes.bytes == NULL)
        return true;
    const size_t entries = strings->offsets.size / sizeof(uint64_t);
    strings->count = entries > 0 ? entries - 1 : strings->bytes.size;
    return onus_umb_check_offsets(umb, strings->offsets, strings->count, strings->bytes.size);
}

bool onus_umb_string(const onus_umb *umb, const onus_umb_strings *strings, uint64_t index,
                     onus_word *string)
{
    if (index >= strings->count)
        return ONUS_BAD_UMB(umb, "%s has no string %" PRIu64, strings->bytes.name, index);
    const uint64_t start = onus_umb_offset(strings->offsets, index);
    const size_t length = onus_umb_offset(strings->offsets, index + 1) - start;
    *string = (onus_word){length == 0 ? "" : (const char *)strings->bytes.bytes + start, length};
    return (onus_utf8_valid(string->start, length) && memchr(string->start, 0, length) == NULL) ||
           ONUS_BAD_UMB(umb, "string %" PRIu64 " in %s is not UTF-8 text", index,
                        strings->bytes.name);
}
