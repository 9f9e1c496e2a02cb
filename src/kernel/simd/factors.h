/* What multiplies each difference in a stage: the step, the spacings, and the divisors that
 * stencil.h and face.h leave out. */
#ifndef FW_KERNEL_SIMD_FACTORS_H
#define FW_KERNEL_SIMD_FACTORS_H

#include "kernel/simd/face.h"
#include "kernel/simd/rows.h"

/* A row is advanced along x as base + weight (from - base + flux inflow + source force). */
typedef struct {
    double flux, source;
    double xxx; /* within the force; it comes with the sponge's most_smooth */
} factors_x;

/* The terms along z are added to that, so these hold the weight too. */
typedef struct {
    double flux, zzz, xzz, xxz;
} factors_z;

static inline double source_factor(const fw_sweep *sweep) {
    return MODEL(model).force_share * sweep->dt / sweep->setup->film.delta;
}

static inline factors_x factors_along_x(const fw_sweep *sweep) {
    const double x = 1 / sweep->setup->grid.dx;
    return (factors_x){.flux = sweep->dt * x / FLUX_DIVISOR,
                       .source = source_factor(sweep),
                       .xxx = x * x * x * ((double)SMOOTH_DIVISOR / THIRD_DIVISOR)};
}

static inline factors_z factors_along_z(const fw_sweep *sweep) {
    const double x = 1 / sweep->setup->grid.dx, z = 1 / sweep->setup->grid.dz,
                 force = sweep->weight * source_factor(sweep),
                 mixed = 1.0 / (FIRST_DIVISOR * SECOND_DIVISOR);
    return (factors_z){.flux = sweep->weight * sweep->dt * z / FLUX_DIVISOR,
                       .zzz = force * z * z * z * (1.0 / THIRD_DIVISOR),
                       .xzz = force * x * z * z * mixed,
                       .xxz = force * x * x * z * mixed};
}

/* From differences to derivatives. */
typedef struct {
    double first, second;
} derivative_factors;

static inline derivative_factors derivative_factors_for(double spacing) {
    return (derivative_factors){1 / (FIRST_DIVISOR * spacing),
                                1 / (SECOND_DIVISOR * spacing * spacing)};
}

#endif
