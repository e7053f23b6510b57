/* table.h: numbers byte strings 0, 1, 2, ... in the order in which they first appear.
 *
 * All zero is the empty table. Keys are copied into the pool, which must be the same in every
 * call. Operations take expected time linear in the key. */
#ifndef ONUS_BASE_TABLE_H
#define ONUS_BASE_TABLE_H

#include "base/pool.h"

typedef struct onus_table {
    uint32_t count;
    ONUS_LIST(char) keys; /* One after the other, each with a terminator. */
    ONUS_LIST(size_t) ends;
    uint32_t *slots; /* A key's number plus 1, or 0. */
    size_t slot_count;
} onus_table;

/** The key's number, or ONUS_NONE if it is absent. */
uint32_t onus_table_find(const onus_table *table, const void *key, size_t size);

/** The key's number, which is the old count if it is new; ONUS_NONE on failure. */
uint32_t onus_table_add(onus_pool *pool, onus_table *table, const void *key, size_t size);

/** The key with that number, terminated but not aligned. Adding keys may move it. */
const char *onus_table_key(const onus_table *table, uint32_t number);

#endif
