#include "shapley/values.h"

bool onus_values_allocate(onus_pool *pool, onus_values *values, uint32_t actor_count)
{
    values->actor_count = actor_count;
    values->value = ONUS_NEW(pool, double, actor_count);
    values->low = ONUS_NEW(pool, double, actor_count);
    values->high = ONUS_NEW(pool, double, actor_count);
    return values->value != NULL && values->low != NULL && values->high != NULL;
}
