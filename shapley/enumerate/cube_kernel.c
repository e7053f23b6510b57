#include "shapley/enumerate/cube.h"

/* The first six actors select a bit within a word, the others the word. */
enum { WORD_ACTORS = 6, SIZES_IN_WORD = 7 };

static const onus_bits with_actor[WORD_ACTORS] = {
    0xaaaaaaaaaaaaaaaa, 0xcccccccccccccccc, 0xf0f0f0f0f0f0f0f0,
    0xff00ff00ff00ff00, 0xffff0000ffff0000, 0xffffffff00000000,
};

static const onus_bits of_size[SIZES_IN_WORD] = {
    0x0000000000000001, 0x0000000100010116, 0x0001011601161668, 0x0116166816686880,
    0x1668688068808000, 0x6880800080000000, 0x8000000000000000,
};

static inline void close_pairs(onus_bits *restrict won, onus_bits *restrict lost, size_t words,
                               size_t stride)
{
    for (size_t base = 0; base < words; base += 2 * stride) {
        for (size_t at = base; at < base + stride; at++) {
            won[at + stride] |= won[at];
            lost[at] |= lost[at + stride];
        }
    }
}

size_t ONUS_KERNEL(onus_close_cube)(onus_bits *restrict won, onus_bits *restrict lost,
                                    const onus_bits *claimed, uint32_t dimension)
{
    const size_t words = onus_cube_words(dimension);
    for (uint32_t actor = 0; actor < WORD_ACTORS && actor < dimension; actor++) {
        for (size_t at = 0; at < words; at++) {
            won[at] |= (won[at] & ~with_actor[actor]) << (1U << actor);
            lost[at] |= (lost[at] & with_actor[actor]) >> (1U << actor);
        }
    }
    for (size_t stride = 1; stride < words; stride *= 2) {
        /* As constants, the short strides become shuffles. */
        if (stride == 1)
            close_pairs(won, lost, words, 1);
        else if (stride == 2)
            close_pairs(won, lost, words, 2);
        else if (stride == 4)
            close_pairs(won, lost, words, 4);
        else
            close_pairs(won, lost, words, stride);
    }
    size_t known = 0;
    for (size_t at = 0; at < words; at++)
        known += (size_t)__builtin_popcountll(won[at] | lost[at] | claimed[at]);
    return ((size_t)1 << dimension) - known;
}

/* Counts the words from `first` on that differ in their lowest `level` bits, and adds their
 * coalitions by size to `sizes`. */
static void count_words(const onus_bits *set, size_t first, uint32_t level, onus_census *census,
                        uint64_t *sizes)
{
    const uint32_t least = (uint32_t)__builtin_popcountll(first);
    if (level == 0) {
        for (uint32_t size = 0; set[first] != 0 && size < SIZES_IN_WORD; size++) {
            const onus_bits word = set[first] & of_size[size];
            sizes[least + size] += (uint64_t)__builtin_popcountll(word);
            for (uint32_t actor = 0; actor < WORD_ACTORS; actor++)
                census->with[actor][least + size] +=
                    (uint64_t)__builtin_popcountll(word & with_actor[actor]);
        }
        return;
    }
    uint64_t upper[ONUS_COUNT_OF(census->all)];
    const uint32_t end = least + level + SIZES_IN_WORD;
    for (uint32_t size = least; size < end; size++)
        upper[size] = 0;
    count_words(set, first, level - 1, census, sizes);
    count_words(set, first + ((size_t)1 << (level - 1)), level - 1, census, upper);
    for (uint32_t size = least; size < end; size++) {
        sizes[size] += upper[size];
        census->with[WORD_ACTORS + level - 1][size] += upper[size];
    }
}

void ONUS_KERNEL(onus_count_cube)(const onus_bits *set, uint32_t dimension, onus_census *census)
{
    count_words(set, 0, dimension > WORD_ACTORS ? dimension - WORD_ACTORS : 0, census, census->all);
}
