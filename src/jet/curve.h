/* The shapes of a jet as piecewise polynomials, good to 1e-7. A jet that moves is evaluated on
 * every cell twice a step, which with exp and erf would cost several times the step itself. */
#ifndef FW_JET_CURVE_H
#define FW_JET_CURVE_H

#include "jet/jet.h"

enum { FW_CURVE_TERMS = 10, FW_CURVE_PIECES = 64 };

/* A polynomial in y = (s - middle) inverse_radius, for s up to `end`. */
typedef struct {
    double end, middle, inverse_radius;
    double coefficient[FW_CURVE_TERMS];
} fw_curve_piece;

/* In rising s. The first and the last piece reach to infinity and are 0. */
typedef struct {
    fw_curve_piece piece[FW_CURVE_PIECES];
} fw_curve;

void fw_curve_fit(fw_curve *curve, double (*shape)(fw_jet_profile, double), fw_jet_profile profile);

#endif
