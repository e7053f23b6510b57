#include "shapley/decide/heap.h"

static void put(onus_heap *heap, size_t place, uint32_t number)
{
    heap->items.items[place] = number;
    if (heap->places != NULL)
        heap->places[number] = (uint32_t)place;
}

static void sift_up(onus_heap *heap, const double *keys, size_t place, uint32_t number)
{
    const uint32_t *items = heap->items.items;
    for (; place > 0 && keys[items[(place - 1) / 2]] < keys[number]; place = (place - 1) / 2)
        put(heap, place, items[(place - 1) / 2]);
    put(heap, place, number);
}

void onus_heap_push(onus_heap *heap, const double *keys, uint32_t number)
{
    sift_up(heap, keys, heap->items.count++, number);
}

void onus_heap_raise(onus_heap *heap, const double *keys, uint32_t number)
{
    sift_up(heap, keys, heap->places[number], number);
}

uint32_t onus_heap_pop(onus_heap *heap, const double *keys)
{
    const uint32_t *items = heap->items.items;
    const uint32_t top = items[0];
    const size_t count = --heap->items.count;
    const uint32_t last = items[count];
    size_t place = 0;
    for (size_t child = 1; child < count; place = child, child = 2 * child + 1) {
        child += child + 1 < count && keys[items[child + 1]] > keys[items[child]];
        if (keys[items[child]] <= keys[last])
            break;
        put(heap, place, items[child]);
    }
    put(heap, place, last);
    if (heap->places != NULL)
        heap->places[top] = ONUS_NONE;
    return top;
}
