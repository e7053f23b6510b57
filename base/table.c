#include "base/table.h"

#include "base/hash.h"

static size_t key_start(const onus_table *table, uint32_t number)
{
    return number == 0 ? 0 : table->ends.items[number - 1] + 1;
}

static size_t key_size(const onus_table *table, uint32_t number)
{
    return table->ends.items[number] - key_start(table, number);
}

const char *onus_table_key(const onus_table *table, uint32_t number)
{
    return table->keys.items + key_start(table, number);
}

/* The slot that holds the key, or the empty one where it belongs. */
static uint32_t *slot_of(const onus_table *table, const void *key, size_t size)
{
    for (size_t at = onus_hash_bytes(0, key, size);; at++) {
        uint32_t *slot = &table->slots[at & (table->slot_count - 1)];
        if (*slot == 0 || (key_size(table, *slot - 1) == size &&
                           (size == 0 || memcmp(onus_table_key(table, *slot - 1), key, size) == 0)))
            return slot;
    }
}

uint32_t onus_table_find(const onus_table *table, const void *key, size_t size)
{
    return table->count == 0 ? ONUS_NONE : *slot_of(table, key, size) - 1;
}

static bool double_slots(onus_pool *pool, onus_table *table)
{
    onus_table larger = *table;
    larger.slot_count = table->slot_count == 0 ? 16 : 2 * table->slot_count;
    larger.slots = ONUS_NEW(pool, uint32_t, larger.slot_count);
    if (larger.slots == NULL)
        return false;
    for (uint32_t number = 0; number < table->count; number++) {
        if (!onus_tick(pool->context, number))
            return false;
        *slot_of(&larger, onus_table_key(table, number), key_size(table, number)) = number + 1;
    }
    onus_release(pool, table->slots);
    *table = larger;
    return true;
}

uint32_t onus_table_add(onus_pool *pool, onus_table *table, const void *key, size_t size)
{
    if (table->count >= table->slot_count / 2 && !double_slots(pool, table))
        return ONUS_NONE;
    uint32_t *slot = slot_of(table, key, size);
    if (*slot != 0)
        return *slot - 1;
    if (!ONUS_RESERVE(pool, &table->keys, size + 1) ||
        !ONUS_PUSH(pool, &table->ends, table->keys.count + size))
        return ONUS_NONE;
    if (size > 0)
        memcpy(table->keys.items + table->keys.count, key, size);
    table->keys.count += size;
    table->keys.items[table->keys.count++] = '\0';
    *slot = ++table->count;
    return *slot - 1;
}
