/* What a model is. Each is a header in equations/, named as in FW_MODELS, that brings the flow rate
 * along each axis into the form
 *
 *     q_t + (flux_along)_x + (flux_across)_z = force_share [ net force + S h (h_xx + h_zz)_x ] /
 * delta
 *
 * It defines, each with its name in front:
 *
 *     model               the constants below
 *     flux_along(u)       the flux of an axis's own flow rate
 *     flux_across(u, w)   that of qz along x, and of qx along z
 *     wave_speed(u)       a bound on the characteristic speeds
 *
 * The kernel's sweeps are compiled once with each, and hold no physics of their own. */
#ifndef FW_MODEL_MODEL_H
#define FW_MODEL_MODEL_H

#include "model/profile.h"

#define FW_MODELS(X) X(integral)

#define FW_MODEL_NUMBER(name) FW_MODEL_##name,
enum { FW_MODELS(FW_MODEL_NUMBER) FW_MODEL_COUNT };

typedef struct {
    double force_share;
} fw_model;

#endif
