#include "base/utf8.h"

#include <stdint.h>
#include <string.h>

size_t onus_utf8_length(const char *bytes, size_t size)
{
    static const uint32_t least_of_length[] = {0, 0, 0x80, 0x800, 0x10000};
    if (size == 0)
        return 0;
    const uint8_t first = (uint8_t)bytes[0];
    if (first < 0x80)
        return 1;
    const size_t length = first >= 0xf0 ? 4 : first >= 0xe0 ? 3 : 2;
    if (first < 0xc0 || first >= 0xf8 || length > size)
        return 0;
    uint32_t code = first & (0x7fU >> length);
    for (size_t at = 1; at < length; at++) {
        if (((uint8_t)bytes[at] & 0xc0) != 0x80)
            return 0;
        code = code << 6 | ((uint8_t)bytes[at] & 0x3f);
    }
    const bool surrogate = code >= 0xd800 && code <= 0xdfff;
    return code < least_of_length[length] || code > 0x10ffff || surrogate ? 0 : length;
}

bool onus_utf8_valid(const char *bytes, size_t size)
{
    for (size_t at = 0; at < size;) {
        const size_t length = onus_utf8_length(bytes + at, size - at);
        if (length == 0)
            return false;
        at += length;
    }
    return true;
}

void onus_utf8_mend(char *string)
{
    const size_t size = strlen(string);
    for (size_t at = 0; at < size;) {
        const size_t length = onus_utf8_length(string + at, size - at);
        if (length == 0)
            string[at++] = '?';
        at += length;
    }
}
