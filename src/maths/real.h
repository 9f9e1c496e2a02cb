/* fw_real: one double, or, in a kernel built with FW_LANES > 1, that many side by side.
 *
 * The model's formulas and the kernels are written once on this type. Every operation here rounds
 * alike in every lane and at every width, which makes results independent of the kernel and of
 * where a row is split between ranks. */
#ifndef FW_MATHS_REAL_H
#define FW_MATHS_REAL_H

#include <math.h>
#include <stdbool.h>
#include <stdint.h>

#ifndef FW_LANES
#define FW_LANES 1
#endif

#define FW_INLINE static inline __attribute__((always_inline, unused))

/* Before a short loop whose arrays should live in registers. */
#define FW_UNROLLED _Pragma("GCC unroll 6")

/* Before a loop so short that its counting and copying matter. */
#define FW_IN_PAIRS _Pragma("GCC unroll 2")

#if FW_LANES == 1

typedef double fw_real;
typedef bool fw_mask;

FW_INLINE fw_real fw_load(const double *from) {
    return *from;
}
FW_INLINE void fw_store(double *to, fw_real value) {
    *to = value;
}
FW_INLINE fw_real fw_all(double value) {
    return value;
}
FW_INLINE fw_real fw_abs(fw_real value) {
    return fabs(value);
}
FW_INLINE fw_real fw_choose(fw_mask mask, fw_real yes, fw_real no) {
    return mask ? yes : no;
}

#else

typedef double fw_real __attribute__((vector_size(8 * FW_LANES)));
typedef double fw_unaligned __attribute__((vector_size(8 * FW_LANES), aligned(8)));
typedef __typeof__((fw_real){0} < (fw_real){0}) fw_mask;

FW_INLINE fw_real fw_load(const double *from) {
    return *(const fw_unaligned *)from;
}
FW_INLINE void fw_store(double *to, fw_real value) {
    *(fw_unaligned *)to = value;
}
FW_INLINE fw_real fw_all(double value) {
    return value - (fw_real){0};
}
FW_INLINE fw_real fw_abs(fw_real value) {
    return (fw_real)((fw_mask)value & INT64_MAX);
}
FW_INLINE fw_real fw_choose(fw_mask mask, fw_real yes, fw_real no) {
    return (fw_real)((mask & (fw_mask)yes) | (~mask & (fw_mask)no));
}

#endif

/* Compilers do not find the one-instruction forms of these two by themselves. */
#if FW_LANES > 1 && defined(__x86_64__)
#include <immintrin.h>
#if FW_LANES == 8
#define FW_X86(operation) _mm512_##operation##_pd
#elif FW_LANES == 4
#define FW_X86(operation) _mm256_##operation##_pd
#else
#define FW_X86(operation) _mm_##operation##_pd
#endif
FW_INLINE fw_real fw_max(fw_real a, fw_real b) {
    return FW_X86(max)(a, b);
}
FW_INLINE fw_real fw_min(fw_real a, fw_real b) {
    return FW_X86(min)(a, b);
}
#else
FW_INLINE fw_real fw_max(fw_real a, fw_real b) {
    return fw_choose(a > b, a, b);
}
FW_INLINE fw_real fw_min(fw_real a, fw_real b) {
    return fw_choose(a < b, a, b);
}
#endif

/* To seven digits, which takes a quarter of the time. */
FW_INLINE fw_real fw_rough_sqrt(fw_real value) {
#if FW_LANES == 8
    return _mm512_cvtps_pd(_mm256_sqrt_ps(_mm512_cvtpd_ps(value)));
#elif FW_LANES == 4
    return _mm256_cvtps_pd(_mm_sqrt_ps(_mm256_cvtpd_ps(value)));
#elif FW_LANES == 2
    return (fw_real){sqrtf((float)value[0]), sqrtf((float)value[1])};
#else
    return sqrtf((float)value);
#endif
}

/* a b + c, rounded once where the processor can. */
FW_INLINE fw_real fw_fma(fw_real a, fw_real b, fw_real c) {
#if !defined(__FMA__) && !defined(__aarch64__)
    return a * b + c;
#elif FW_LANES == 1
    return fma(a, b, c);
#elif defined(__x86_64__)
    return FW_X86(fmadd)(a, b, c);
#else
    return (fw_real){fma(a[0], b[0], c[0]), fma(a[1], b[1], c[1])};
#endif
}

/* c - a b, likewise. */
FW_INLINE fw_real fw_fnma(fw_real a, fw_real b, fw_real c) {
#if defined(__FMA__) && FW_LANES > 1
    return FW_X86(fnmadd)(a, b, c);
#else
    return fw_fma(-a, b, c);
#endif
}

/* factor a + b. */
FW_INLINE fw_real fw_axpy(double factor, fw_real a, fw_real b) {
    return fw_fma(fw_all(factor), a, b);
}

/* Has the value in a register here. GCC would otherwise put off working it out, and load it anew
 * for each use. */
FW_INLINE fw_real fw_in_register(fw_real value) {
#if FW_LANES > 1 && defined(__x86_64__)
    __asm__("" : "+v"(value));
#endif
    return value;
}

/* A factor that is put in a register here, for the next few lines. Short of registers, GCC would
 * otherwise load it for each use. */
FW_INLINE fw_real fw_pin_factor(fw_real factor) {
#if FW_LANES == 4
    __asm__ volatile("" : "+v"(factor));
#endif
    return factor;
}

FW_INLINE fw_real fw_load_once(const double *from) {
    return fw_in_register(fw_load(from));
}

/* The values at `aligned` + shift, for a constant shift of up to four either way. A load that
 * straddles two cache lines costs double: with eight lanes every shifted one would, and with four
 * it pays to make the nearest two from their neighbours. */
#if FW_LANES == 8
#define FW_LOAD_SHIFTED(aligned, shift)                                                     \
    ((fw_real)_mm512_alignr_epi64((__m512i)fw_load_once((aligned) + ((shift) < 0 ? 0 : 8)), \
                                  (__m512i)fw_load_once((aligned) - ((shift) < 0 ? 8 : 0)), \
                                  (shift)&7))
#else
FW_INLINE fw_real fw_load_shifted(const double *aligned, int shift) {
#if FW_LANES == 4
    if (shift == -1 || shift == 1)
        return _mm256_shuffle_pd(fw_load_once(aligned + shift - 1),
                                 fw_load_once(aligned + shift + 1), 5);
    if (shift % 2 == 0)
        return fw_load_once(aligned + shift);
#endif
    return fw_load(aligned + shift);
}
#define FW_LOAD_SHIFTED fw_load_shifted
#endif

/* Whether a <= b in every lane, which no NaN is. */
FW_INLINE bool fw_all_within(fw_real a, fw_real b) {
#if FW_LANES == 8
    return _mm512_cmp_pd_mask(a, b, _CMP_NLE_UQ) == 0;
#elif FW_LANES == 4
    return _mm256_movemask_pd(_mm256_cmp_pd(a, b, _CMP_NLE_UQ)) == 0;
#elif FW_LANES == 2
    return a[0] <= b[0] && a[1] <= b[1];
#else
    return a <= b;
#endif
}

FW_INLINE fw_real fw_lane_numbers(void) {
    static const double numbers[] = {0, 1, 2, 3, 4, 5, 6, 7};
    return fw_load(numbers);
}

#endif
