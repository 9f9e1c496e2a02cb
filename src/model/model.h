/* What a model is. Each is a header in equations/, named as in FW_MODELS, that brings the flow rate
 * along each axis into the form
 *
 *     q_t + (flux_along)_x + (flux_across)_z
 *         = force_share [ fw_net_force + S h (h_xx + h_zz)_x + gradient_force ] / delta
 *
 * It defines, each with its name in front, and with u the axis in question and w the other:
 *
 *     model                         the constants below
 *     flux_along(u)                 the flux of an axis's own flow rate
 *     flux_across(u, w)             that of qz along x, and of qx along z
 *     wave_speed(u)                 a bound on the characteristic speeds
 *     gradient_force(u, w, terms)   whatever else needs derivatives
 *
 * The kernel's stages are compiled once with each, and hold no physics of their own. */
#ifndef FW_MODEL_MODEL_H
#define FW_MODEL_MODEL_H

#include "model/film.h"
#include "model/profile.h"

/* The one list of models. */
#define FW_MODELS(X) X(integral) X(weighted)

#define FW_MODEL_NUMBER(name) FW_MODEL_##name,
enum { FW_MODELS(FW_MODEL_NUMBER) FW_MODEL_COUNT };

/* Along the axis in question, and across it. */
typedef struct {
    fw_real along, across;
    fw_real along_along, across_across, mixed;
} fw_derivatives;

/* A cell seen along one axis. */
typedef struct {
    fw_profile at;
    fw_derivatives h, rate;
    fw_derivatives shear;    /* only the first ones */
    fw_real shear_with_wall; /* its change in time, seen from the wall */
} fw_axis_state;

typedef struct {
    fw_real eta, zeta; /* as the sponge leaves them */
    double delta;
    bool spanwise;
} fw_terms;

typedef struct {
    double force_share;
    bool needs_gradients; /* even on a vertical wall; those of the gas shear too */
    /* The flat film's small waves, with m = r/h. Inertia is that of r and, for `drift`, of s:
     * (along m r_x + across m s_z - slope m^2 h_x) and drift m s_x. */
    struct {
        double along, across, slope, drift;
    } inertia;
    /* A gas shear a adds these, with d = a h: (along d r_x + across d s_z + (slope_m m + slope_d d)
     * d h_x + (rise_m m + rise_d d) h^2 a_x) and drift d s_x. */
    struct {
        double along, across, slope_m, slope_d, drift, rise_m, rise_d;
    } sheared;
    double shear_lag; /* a change of a changes r at once, by minus this times h^2 and that change */
    /* And its viscous terms, over eta: the factors of r_xx, r_zz, s_xz, m h_xx, m h_zz, and for s
     * of m h_xz. */
    struct {
        double along, across, mixed, h_along, h_across, h_mixed;
    } viscous;
    /* Its functions, for work outside the kernel. */
    fw_real (*flux_along)(fw_profile u);
    fw_real (*flux_across)(fw_profile u, fw_profile w);
    fw_real (*wave_speed)(fw_profile u);
    fw_real (*gradient_force)(fw_axis_state u, fw_axis_state w, fw_terms terms);
} fw_model;

const fw_model *fw_model_of(const fw_film *film);
extern const char *const fw_model_names[]; /* NULL-terminated */

/* In a file that is compiled once per model, MODEL(flux_along) is that model's function. */
#define FW_JOIN(first, second) first##_##second
#define FW_JOIN_EXPANDED(first, second) FW_JOIN(first, second)
#define MODEL(name) FW_JOIN_EXPANDED(FW_MODEL, name)

/* Of the film's own weight on an incline: -zeta h h_x. */
FW_INLINE fw_real fw_hydrostatic_force(fw_axis_state u, fw_terms terms) {
    return -terms.zeta * u.at.h * u.h.along;
}

#endif
