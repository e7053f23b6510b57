#include "base/pool.h"

#include <stdalign.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

typedef struct onus_block {
    alignas(max_align_t) struct onus_block *previous;
    struct onus_block *next;
    size_t bytes; /* With this header. */
} onus_block;

enum { CACHE_LINE = 64, PAGE = 4096, HUGE_PAGE = 2 << 20, MALLOC_OVERHEAD = 16 };

bool onus_charge(onus_context *context, size_t bytes)
{
    const size_t before = atomic_fetch_add(&context->memory_used, bytes);
    if (bytes <= context->memory_limit && before <= context->memory_limit - bytes)
        return true;
    onus_refund(context, bytes);
    return ONUS_FAIL(context, ONUS_MEMORY_LIMIT, "the memory limit was reached");
}

void onus_refund(onus_context *context, size_t bytes)
{
    atomic_fetch_sub(&context->memory_used, bytes);
}

bool onus_charge_checked(onus_context *context, size_t bytes)
{
    if (!onus_charge(context, bytes))
        return false;
    void *volatile trial = malloc(bytes + 1); /* Volatile, or the compiler drops the call. */
    const bool available = trial != NULL;
    free(trial);
    if (available)
        return true;
    onus_refund(context, bytes);
    return ONUS_OUT_OF_MEMORY(context);
}

uint32_t onus_affordable(const onus_context *context, uint32_t wanted, size_t size)
{
    const size_t used = context->memory_used;
    const size_t room = used < context->memory_limit ? (context->memory_limit - used) / size : 0;
    return room >= wanted ? wanted : room == 0 ? 1 : (uint32_t)room;
}

static bool block_bytes(onus_context *context, size_t count, size_t size, size_t *bytes)
{
    if (__builtin_mul_overflow(count, size, bytes) || *bytes > PTRDIFF_MAX / 2)
        return ONUS_OUT_OF_MEMORY(context);
    *bytes += sizeof(onus_block);
    return true;
}

static void *link_block(onus_pool *pool, onus_block *block)
{
    block->previous = NULL;
    block->next = pool->blocks;
    if (block->next != NULL)
        block->next->previous = block;
    pool->blocks = block;
    return block + 1;
}

static void unlink_block(onus_pool *pool, const onus_block *block)
{
    if (block->previous != NULL)
        block->previous->next = block->next;
    else
        pool->blocks = block->next;
    if (block->next != NULL)
        block->next->previous = block->previous;
}

/* Page faults are most of the cost of filling a large array once. The advice covers the block's
 * whole mapping, since realloc() would have to copy one that is split. */
static void prefer_huge_pages(onus_block *block)
{
    if (block->bytes < 2 * (size_t)HUGE_PAGE)
        return;
    const size_t lead = (uintptr_t)block % PAGE;
    (void)madvise((char *)block - lead, lead + block->bytes + MALLOC_OVERHEAD, MADV_HUGEPAGE);
}

void *onus_allocate(onus_pool *pool, size_t count, size_t size)
{
    size_t bytes = 0;
    if (!block_bytes(pool->context, count, size, &bytes) ||
        !onus_charge(pool->context, bytes + MALLOC_OVERHEAD))
        return NULL;
    onus_block *block = calloc(1, bytes);
    if (block == NULL) {
        onus_refund(pool->context, bytes + MALLOC_OVERHEAD);
        (void)ONUS_OUT_OF_MEMORY(pool->context);
        return NULL;
    }
    block->bytes = bytes;
    prefer_huge_pages(block);
    return link_block(pool, block);
}

void *onus_allocate_aligned(onus_pool *pool, size_t count, size_t size)
{
    size_t bytes = 0;
    if (!block_bytes(pool->context, count, size, &bytes))
        return NULL;
    char *memory = onus_allocate(pool, bytes + CACHE_LINE, 1);
    return memory == NULL ? NULL : memory + (-(uintptr_t)memory % CACHE_LINE);
}

bool onus_set_bytes(onus_context *context, void *memory, uint8_t byte, size_t size)
{
    for (size_t done = 0; done < size; done += HUGE_PAGE) {
        if (done > 0 && !onus_poll(context))
            return false;
        memset((char *)memory + done, byte, size - done < HUGE_PAGE ? size - done : HUGE_PAGE);
    }
    return true;
}

uint32_t *onus_new_unset(onus_pool *pool, size_t count)
{
    uint32_t *indices = ONUS_NEW(pool, uint32_t, count);
    return indices != NULL && onus_set_bytes(pool->context, indices, 0xff, count * sizeof *indices)
               ? indices
               : NULL;
}

void *onus_resize(onus_pool *pool, void *memory, size_t count, size_t size)
{
    if (memory == NULL)
        return onus_allocate(pool, count, size);
    onus_block *block = (onus_block *)memory - 1;
    size_t bytes = 0;
    if (!block_bytes(pool->context, count, size, &bytes))
        return NULL;
    const size_t growth = bytes > block->bytes ? bytes - block->bytes : 0;
    if (!onus_charge(pool->context, growth))
        return NULL;
    unlink_block(pool, block);
    onus_block *moved = realloc(block, bytes);
    if (moved == NULL) {
        link_block(pool, block);
        onus_refund(pool->context, growth);
        (void)ONUS_OUT_OF_MEMORY(pool->context);
        return NULL;
    }
    onus_refund(pool->context, moved->bytes + growth - bytes);
    moved->bytes = bytes;
    prefer_huge_pages(moved);
    return link_block(pool, moved);
}

void *onus_grow(onus_pool *pool, void *items, size_t *capacity, size_t needed, size_t size)
{
    const size_t roomy = *capacity + *capacity / 2 + 8;
    const size_t wanted = needed > roomy ? needed : roomy;
    void *moved = onus_resize(pool, items, wanted, size);
    if (moved == NULL)
        return items;
    *capacity = wanted;
    return moved;
}

static void free_block(onus_context *context, onus_block *block)
{
    onus_refund(context, block->bytes + MALLOC_OVERHEAD);
    free(block);
}

void onus_release(onus_pool *pool, void *memory)
{
    if (memory == NULL)
        return;
    onus_block *block = (onus_block *)memory - 1;
    unlink_block(pool, block);
    free_block(pool->context, block);
}

void onus_pool_close(onus_pool *pool)
{
    while (pool->blocks != NULL) {
        onus_block *block = pool->blocks;
        pool->blocks = block->next;
        free_block(pool->context, block);
    }
}

void onus_pool_adopt(onus_pool *pool, onus_pool *from)
{
    while (from->blocks != NULL) {
        onus_block *block = from->blocks;
        from->blocks = block->next;
        link_block(pool, block);
    }
}

char *onus_copy_string(onus_pool *pool, const char *bytes, size_t length)
{
    char *copy = ONUS_NEW(pool, char, length + 1);
    return copy == NULL || length == 0 ? copy : memcpy(copy, bytes, length);
}
