/* kernel.h: one source, compiled once per instruction set and chosen at run time.
 *
 * A file named *_kernel.c calls its functions ONUS_KERNEL(name). Its header
 * declares them with ONUS_DECLARE_KERNELS, and callers choose with ONUS_PICK_KERNEL. */
#ifndef ONUS_GAMES_KERNEL_H
#define ONUS_GAMES_KERNEL_H

#include <stdbool.h>

/** The same numbers as Kernel in onus.proto. */
typedef enum onus_kernel { ONUS_PORTABLE = 1, ONUS_AVX2, ONUS_AVX512 } onus_kernel;

/** The widest kernel that this processor runs; it runs all narrower ones too. */
onus_kernel onus_widest_kernel(void);

#define ONUS_PASTE_EXPANDED(name, suffix) name##_##suffix
#define ONUS_PASTE(name, suffix) ONUS_PASTE_EXPANDED(name, suffix)

#ifndef ONUS_KERNEL_SUFFIX
#define ONUS_KERNEL_SUFFIX portable
#endif
#define ONUS_KERNEL(name) ONUS_PASTE(name, ONUS_KERNEL_SUFFIX)

/** The width of the registers that this compilation has. */
#if defined(__AVX512F__)
#define ONUS_VECTOR_BYTES 64
#elif defined(__AVX2__)
#define ONUS_VECTOR_BYTES 32
#else
#define ONUS_VECTOR_BYTES 16
#endif

/** `type` is the typedef of a function type. */
#define ONUS_DECLARE_KERNELS(type, name) type name##_portable, name##_avx2, name##_avx512

#if defined(__x86_64__)
#define ONUS_PICK_KERNEL(kernel, name)                                                             \
    ((kernel) == ONUS_AVX512 ? name##_avx512                                                       \
     : (kernel) == ONUS_AVX2 ? name##_avx2                                                         \
                             : name##_portable)
#else
#define ONUS_PICK_KERNEL(kernel, name) ((void)(kernel), name##_portable)
#endif

#endif
