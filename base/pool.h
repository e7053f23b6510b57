/* pool.h: memory that is charged to a context's budget and released all at once.
 *
 * A function takes the pool that is to own its results, and opens a scratch pool for the rest.
 * Each block is its own allocation, so sanitizers see overruns. One thread uses a pool at a
 * time. Allocation fails with ONUS_NO_MEMORY or ONUS_MEMORY_LIMIT and takes constant time. */
#ifndef ONUS_BASE_POOL_H
#define ONUS_BASE_POOL_H

#include "base/context.h"

typedef struct onus_pool {
    onus_context *context;
    struct onus_block *blocks;
} onus_pool;

static inline onus_pool onus_pool_open(onus_context *context)
{
    return (onus_pool){.context = context};
}

/** Releases every block. The pool can be used again. */
void onus_pool_close(onus_pool *pool);

/** Declares a pool that closes itself when its scope ends. */
#define ONUS_SCRATCH(name, context)                                                                \
    __attribute__((cleanup(onus_pool_close))) onus_pool name = onus_pool_open(context)

/** Hands every block of `from` over to `pool`, which has the same context. */
void onus_pool_adopt(onus_pool *pool, onus_pool *from);

/** Room for `count` items, zeroed; not NULL for a count of 0. */
void *onus_allocate(onus_pool *pool, size_t count, size_t size);
#define ONUS_NEW(pool, type, count) ((type *)onus_allocate((pool), (count), sizeof(type)))

/** Likewise on a 64-byte boundary. Such a block cannot be resized or released early. */
void *onus_allocate_aligned(onus_pool *pool, size_t count, size_t size);

/** As memset(), but polls, since the first touch of a gigabyte takes a second. */
bool onus_set_bytes(onus_context *context, void *memory, uint8_t byte, size_t size);

/** `count` indices that are all ONUS_NONE. */
uint32_t *onus_new_unset(onus_pool *pool, size_t count);

/** Resizes a block of this pool, or NULL. New bytes are not zeroed. On failure the block stays. */
void *onus_resize(onus_pool *pool, void *memory, size_t count, size_t size);

/** Releases one block of this pool early. Accepts NULL. */
void onus_release(onus_pool *pool, void *memory);

/** A terminated copy of `length` bytes. */
char *onus_copy_string(onus_pool *pool, const char *bytes, size_t length);

/** Charges memory that something else is about to allocate to the budget, until refunded. */
bool onus_charge(onus_context *context, size_t bytes);
void onus_refund(onus_context *context, size_t bytes);

/** Charges likewise, and checks that the system can supply as much right now: for libraries that
 *  abort when they run out. */
bool onus_charge_checked(onus_context *context, size_t bytes);

/** How many of `wanted` things of that size the budget has room for, but at least 1. */
uint32_t onus_affordable(const onus_context *context, uint32_t wanted, size_t size);

/** A growing array. All zero is the empty list. */
#define ONUS_LIST(type)                                                                            \
    struct {                                                                                       \
        type *items;                                                                               \
        size_t count, capacity;                                                                    \
    }

typedef ONUS_LIST(uint32_t) onus_indices;

/** Makes room for `extra` more items; false on failure. Amortised constant time per item. */
#define ONUS_RESERVE(pool, list, extra)                                                            \
    ((list)->capacity - (list)->count >= (extra) ||                                                \
     ((list)->items = onus_grow((pool), (list)->items, &(list)->capacity, (list)->count + (extra), \
                                sizeof(__typeof__(*(list)->items))),                               \
      (list)->capacity - (list)->count >= (extra)))

/** Appends an item; false on failure. */
#define ONUS_PUSH(pool, list, ...)                                                                 \
    (ONUS_RESERVE(pool, list, 1) && ((list)->items[(list)->count] = (__VA_ARGS__), ++(list)->count))

/** For ONUS_RESERVE: returns the items, moved or not, and raises `*capacity` if it could. */
void *onus_grow(onus_pool *pool, void *items, size_t *capacity, size_t needed, size_t size);

#endif
