/* What multiplies each difference in a stage: the step, the spacings, and the divisors that
 * stencil.h and face.h leave out. */
#ifndef FW_KERNEL_SIMD_FACTORS_H
#define FW_KERNEL_SIMD_FACTORS_H

#include "kernel/simd/face.h"
#include "kernel/simd/rows.h"

/* A row is advanced along x as base + carry (from - base) + flux inflow + force forces. */
typedef struct {
    double carry, flux, force;
    double xxx; /* within the force; it comes with the sponge's most_smooth */
} factors_x;

/* The terms along z are added to that. The last two are relative to xxz. */
typedef struct {
    double flux, xxz, xzz, zzz;
} factors_z;

static inline double source_factor(const fw_stage *stage) {
    return MODEL(model).force_share * stage->dt / stage->problem->film.delta;
}

/* On a graded grid these factors are for cells of size 1, and each column then adds its own. */
static inline double per_dx(const fw_grid *grid) {
    return fw_is_graded(grid) ? 1 : 1 / grid->dx;
}

static inline factors_x factors_along_x(const fw_stage *stage) {
    const double x = per_dx(&stage->problem->grid);
    return (factors_x){.carry = stage->carry,
                       .flux = stage->weight * stage->dt * x / FLUX_DIVISOR,
                       .force = stage->weight * source_factor(stage),
                       .xxx = x * x * x * (SMOOTH_DIVISOR / THIRD_DIVISOR)};
}

static inline factors_z factors_along_z(const fw_stage *stage) {
    const double x = per_dx(&stage->problem->grid), z = 1 / stage->problem->grid.dz,
                 force = stage->weight * source_factor(stage),
                 mixed = 1.0 / (FIRST_DIVISOR * SECOND_DIVISOR);
    return (factors_z){.flux = stage->weight * stage->dt * z / FLUX_DIVISOR,
                       .xxz = force * x * x * z * mixed,
                       .xzz = z / x,
                       .zzz = z * z / (x * x * mixed * THIRD_DIVISOR)};
}

/* The rows of columns.h. */
typedef struct {
    const double *per_size, *stretch, *bend;
} grading;

FW_INLINE grading grading_of(const fw_stage *stage, tile t) {
    return (grading){column_row(stage, FW_PER_SIZE, t), column_row(stage, FW_STRETCH, t),
                     column_row(stage, FW_BEND, t)};
}

typedef struct {
    fw_real first, second;
} first_two;

/* The differences of stencil.h, as they would be on cells of size 1. */
FW_INLINE first_two differences_along_x(stencil f, grading map, ptrdiff_t i, bool graded) {
    const fw_real first = first_difference(f), second = second_difference(f);
    if (!graded)
        return (first_two){first, second};
    const fw_real per = fw_load(map.per_size + i);
    return (first_two){
        per * first,
        per * per *
            fw_fnma(SECOND_DIVISOR / FIRST_DIVISOR * fw_load(map.stretch + i), first, second)};
}

FW_INLINE fw_real third_along_x(stencil f, fw_real widest, grading map, ptrdiff_t i, bool graded) {
    const fw_real third = third_difference(f, widest);
    if (!graded)
        return third;
    const fw_real per = fw_load(map.per_size + i),
                  lower = fw_fma(fw_load(map.bend + i), first_difference(f),
                                 -3 * FIRST_DIVISOR / SECOND_DIVISOR * fw_load(map.stretch + i) *
                                     second_difference(f));
    return per * per * per * fw_axpy(THIRD_DIVISOR / FIRST_DIVISOR, lower, third);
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
