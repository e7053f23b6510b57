#include "shapley/symbolic/derivatives.h"

#if defined(__AVX2__)
#include <immintrin.h>
#endif

typedef uint32_t narrow __attribute__((vector_size(ONUS_VECTOR_BYTES), may_alias));
typedef uint64_t wide __attribute__((vector_size(ONUS_VECTOR_BYTES)));
enum { PARTS = sizeof(onus_residues) / sizeof(narrow) };

typedef struct field {
    narrow prime;
    narrow inverse; /* Of the prime, modulo 2^32. */
} field;

/* The products of the low halves. Compilers do not find these instructions by themselves. */
static inline wide multiply_low(wide left, wide right)
{
#if defined(__AVX512F__)
    return (wide)_mm512_mul_epu32((__m512i)left, (__m512i)right);
#elif defined(__AVX2__)
    return (wide)_mm256_mul_epu32((__m256i)left, (__m256i)right);
#else
    return (left & UINT32_MAX) * (right & UINT32_MAX);
#endif
}

/* Brings numbers from -prime up to prime into range. */
static inline narrow normalise(field field, narrow numbers)
{
    return numbers + (field.prime & -(numbers >> 31));
}

static inline narrow add(field field, narrow left, narrow right)
{
    return normalise(field, left + right - field.prime);
}

/* Less the multiple of the prime that clears the low half. */
static inline wide reduce(field field, wide product)
{
    return product - multiply_low(multiply_low(product, (wide)field.inverse), (wide)field.prime);
}

static inline narrow multiply(field field, narrow left, narrow right)
{
    const wide even = reduce(field, multiply_low((wide)left, (wide)right));
    const wide odd = reduce(field, multiply_low((wide)left >> 32, (wide)right >> 32));
    return normalise(field, (narrow)(even >> 32 | odd));
}

static inline narrow *parts(const onus_residues *residues)
{
    return (narrow *)residues;
}

static field field_of(uint32_t prime)
{
    uint32_t inverse = prime;
    while (inverse * prime != 1)
        inverse *= 2 - inverse * prime;
    return (field){(narrow){0} + prime, (narrow){0} + inverse};
}

/* Bottom up: the chance to win from each node. */
static bool find_wins(const onus_derivatives *derivatives, field field)
{
    onus_residues *wins = derivatives->wins;
    for (size_t part = 0; part < PARTS; part++)
        parts(&wins[ONUS_BDD_TRUE])[part] =
            (narrow){0} + (uint32_t)((UINT64_C(1) << 32) % derivatives->prime);
    for (uint32_t node = ONUS_BDD_FIRST_NODE; node < derivatives->node_count; node++) {
        const narrow *low = parts(&wins[derivatives->nodes[node].low]);
        const narrow *high = parts(&wins[derivatives->nodes[node].high]);
        for (size_t part = 0; part < PARTS; part++)
            parts(&wins[node])[part] = add(field, low[part],
                                           multiply(field, parts(&derivatives->points)[part],
                                                    normalise(field, high[part] - low[part])));
        if (!onus_tick(derivatives->context, node))
            return false;
    }
    return true;
}

bool ONUS_KERNEL(onus_add_derivatives)(const onus_derivatives *derivatives)
{
    const field field = field_of(derivatives->prime);
    if (!find_wins(derivatives, field))
        return false;
    narrow *weight = parts(&derivatives->reaches[derivatives->node_count - 1]);
    for (uint32_t at = 0; at < derivatives->coefficient_count; at++)
        for (size_t part = 0; part < PARTS; part++)
            weight[part] =
                add(field, multiply(field, weight[part], parts(&derivatives->arguments)[part]),
                    (narrow){0} + derivatives->coefficients[at]);
    /* Top down: the weighted chance to get to each node. */
    for (uint32_t number = derivatives->node_count; number-- > ONUS_BDD_FIRST_NODE;) {
        const onus_bdd_node node = derivatives->nodes[number];
        for (size_t part = 0; part < PARTS; part++) {
            const narrow reach = parts(&derivatives->reaches[number])[part];
            const narrow gain = normalise(field, parts(&derivatives->wins[node.high])[part] -
                                                     parts(&derivatives->wins[node.low])[part]);
            const narrow joined = multiply(field, reach, parts(&derivatives->points)[part]);
            narrow *sum = &parts(&derivatives->sums[node.level])[part];
            narrow *high = &parts(&derivatives->reaches[node.high])[part];
            narrow *low = &parts(&derivatives->reaches[node.low])[part];
            *sum = add(field, *sum, multiply(field, reach, gain));
            *high = add(field, *high, joined);
            *low = add(field, *low, normalise(field, reach - joined));
            parts(&derivatives->reaches[number])[part] = (narrow){0};
        }
        if (!onus_tick(derivatives->context, number))
            return false;
    }
    return true;
}
