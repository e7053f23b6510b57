/* utf8.h: checks of UTF-8. Nothing here allocates, and all take linear time. */
#ifndef ONUS_BASE_UTF8_H
#define ONUS_BASE_UTF8_H

#include <stdbool.h>
#include <stddef.h>

/** The length of the well-formed character that `size` bytes start with, or 0. */
size_t onus_utf8_length(const char *bytes, size_t size);

bool onus_utf8_valid(const char *bytes, size_t size);

/** Replaces each ill-formed byte of a string by '?'. */
void onus_utf8_mend(char *string);

#endif
