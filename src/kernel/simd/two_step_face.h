/* The flux of the paper's schemes through the face between cells 0 and 1, along either axis:
 *
 *     mid  = (U0 + U1)/2 - dt/(2 dx) (F1 - F0)
 *     flux = low + phi (F(mid) - low)
 *
 * with phi = 1 for Lax-Wendroff, 0 for Lax-Friedrichs and a limiter for the blend. */
#ifndef FW_KERNEL_SIMD_TWO_STEP_FACE_H
#define FW_KERNEL_SIMD_TWO_STEP_FACE_H

#include "kernel/blend.h"
#include "kernel/simd/rows.h"

/* The choices that make a face's flux. */
typedef struct {
    fw_scheme_name name;
    fw_limiter limiter;
    bool published, capillary;
} flux_kind;

/* The cells on one side of a row of faces, seen along the axis that crosses them. */
typedef struct {
    const double *state[FW_FIELDS], *flux[FW_FIELDS];
    const double *speed, *drift;
    ptrdiff_t out; /* to the next cell away from the face */
    gas_row gas;
} side;

FW_INLINE fw_real limit(flux_kind kind, const side *low, const side *high, ptrdiff_t i) {
    if (kind.name == FW_LAX_WENDROFF)
        return fw_all(1);
    const fw_real h0 = fw_load_once(low->state[FW_H] + i), h1 = fw_load_once(high->state[FW_H] + i);
    return fw_limit(kind.limiter, h0 - fw_load(low->state[FW_H] + low->out + i), h1 - h0,
                    fw_load(high->state[FW_H] + high->out + i) - h1,
                    fw_load(low->drift + i) + fw_load(high->drift + i));
}

FW_INLINE void lax_wendroff_flux(const fw_real mid[FW_FIELDS], double alpha, const side *low,
                                 const side *high, ptrdiff_t i, bool in_z, active_terms terms,
                                 fw_real flux[FW_FIELDS]) {
    const bool sheared_z = terms.gas && terms.spanwise;
    const fw_real shear_x =
        0.5 * (load_if(terms.gas, low->gas.shear_x, i) + load_if(terms.gas, high->gas.shear_x, i));
    const fw_real shear_z =
        0.5 * (load_if(sheared_z, low->gas.shear_z, i) + load_if(sheared_z, high->gas.shear_z, i));
    const fw_profile u = fw_profile_x(mid[FW_H], mid[FW_QX], alpha, shear_x, terms.gas),
                     w = fw_profile_z(mid[FW_H], mid[FW_QZ], shear_z, terms.gas);
    flux[FW_H] = mid[in_z ? FW_QZ : FW_QX];
    flux[FW_QX] = in_z ? MODEL(flux_across)(u, w) : MODEL(flux_along)(u);
    flux[FW_QZ] = in_z ? MODEL(flux_along)(w) : MODEL(flux_across)(u, w);
}

/* Lax-Wendroff's half step knows nothing of the capillary force, so the shortest capillary waves
 * grow under it. This third-order flux damps them. */
FW_INLINE fw_real damping(const side *low, const side *high, int field, ptrdiff_t i,
                          fw_real speed) {
    const double *u0 = low->state[field] + i, *u1 = high->state[field] + i;
    return (1.0 / 12) * speed *
           ((fw_load(u1 + high->out) - fw_load(u0 + low->out)) - 3 * (fw_load(u1) - fw_load(u0)));
}

/* A row of faces. */
typedef struct {
    side low, high;
    bool in_z, from_low; /* the published flux is one-sided, */
    double pull;         /* and has dt/dx along z too */
    double alpha, half_ratio;
} faces;

FW_INLINE faces faces_between(const fw_stage *stage, side low, side high, bool in_z) {
    const fw_problem *problem = stage->problem;
    const bool from_low = !in_z && problem->film.configuration == FW_FALLING;
    return (faces){.low = low,
                   .high = high,
                   .in_z = in_z,
                   .from_low = from_low,
                   .pull = (from_low ? -stage->dt : stage->dt) / problem->grid.dx,
                   .alpha = problem->film.alpha,
                   .half_ratio = 0.5 * stage->dt / (in_z ? problem->grid.dz : problem->grid.dx)};
}

/* `sponge` is the larger of those of the face's two cells. */
FW_INLINE void face_flux(const faces *at, ptrdiff_t i, fw_real sponge, flux_kind kind,
                         active_terms terms, fw_real flux[FW_FIELDS]) {
    const side *low = &at->low, *high = &at->high;
    const int fields = fields_of(terms);
    const fw_real speed = fw_max(fw_load(low->speed + i), fw_load(high->speed + i));
    fw_real mid[FW_FIELDS] = {0}, sharp[FW_FIELDS];
    FW_UNROLLED
    for (int field = 0; field < fields; field++) {
        const fw_real u0 = fw_load(low->state[field] + i),
                      u1 = fw_load_once(high->state[field] + i);
        const fw_real f0 = fw_load(low->flux[field] + i), f1 = fw_load_once(high->flux[field] + i);
        mid[field] = fw_axpy(at->half_ratio, f0 - f1, 0.5 * (u0 + u1));
        if (kind.published)
            flux[field] = at->from_low ? fw_axpy(at->pull, mid[field] - u0, f0)
                                       : fw_axpy(at->pull, mid[field] - u1, f1);
        else
            flux[field] = 0.5 * fw_fma(speed, u0 - u1, f0 + f1);
    }
    if (kind.name == FW_LAX_FRIEDRICHS)
        return;
    const fw_real phi = limit(kind, low, high, i) * (1 - sponge);
    lax_wendroff_flux(mid, at->alpha, low, high, i, at->in_z, terms, sharp);
    FW_UNROLLED
    for (int field = 0; field < fields; field++) {
        if (kind.capillary)
            sharp[field] += damping(low, high, field, i, speed);
        flux[field] = fw_fma(phi, sharp[field] - flux[field], flux[field]);
    }
}

#endif
