#include "games/kernel.h"

onus_kernel onus_widest_kernel(void)
{
#if defined(__x86_64__)
    if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("popcnt"))
        return ONUS_PORTABLE;
    const bool avx512 = __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512vl") &&
                        __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512dq");
    return avx512 ? ONUS_AVX512 : ONUS_AVX2;
#else
    return ONUS_PORTABLE;
#endif
}
