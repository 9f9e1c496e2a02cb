#include "jet/curve.h"

#include <math.h>

enum { HALF = FW_CURVE_PIECES / 2 };

/* Pieces meet at the shapes' kinks, and double in length far from the jet. */
static double edge(int k) {
    static const double near[] = {
        0, 0.45, 0.85, 1.25, FW_NEAR_SHEAR_REACH, 2.6, 3.6, FW_FAR_SHEAR_REACH,
        8, 14,   26,   52,   FW_NEAR_SHEAR_END};
    const int last = FW_COUNT(near) - 1, steps = k < 0 ? -k : k;
    return copysign(steps <= last ? near[steps] : ldexp(near[last], steps - last), k);
}

/* Interpolates at the Chebyshev points, in Newton's form, and multiplies that out. */
static void fit_piece(fw_curve_piece *piece, double (*shape)(fw_jet_profile, double),
                      fw_jet_profile profile) {
    double node[FW_CURVE_TERMS], *a = piece->coefficient;
    for (int k = 0; k < FW_CURVE_TERMS; k++) {
        node[k] = cos(M_PI * (k + 0.5) / FW_CURVE_TERMS);
        a[k] = shape(profile, piece->middle + node[k] / piece->inverse_radius);
        a[k] = fabs(a[k]) < 1e-30 ? 0 : a[k];
    }
    for (int order = 1; order < FW_CURVE_TERMS; order++)
        for (int k = FW_CURVE_TERMS - 1; k >= order; k--)
            a[k] = (a[k] - a[k - 1]) / (node[k] - node[k - order]);
    for (int order = FW_CURVE_TERMS - 2; order >= 0; order--)
        for (int k = order; k < FW_CURVE_TERMS - 1; k++)
            a[k] -= node[order] * a[k + 1];
}

void fw_curve_fit(fw_curve *curve, double (*shape)(fw_jet_profile, double),
                  fw_jet_profile profile) {
    curve->piece[0] = (fw_curve_piece){.end = edge(1 - HALF)};
    curve->piece[FW_CURVE_PIECES - 1] = (fw_curve_piece){.end = INFINITY};
    for (int k = 1; k < FW_CURVE_PIECES - 1; k++) {
        const double start = edge(k - HALF), end = edge(k + 1 - HALF);
        curve->piece[k] = (fw_curve_piece){
            .end = end, .middle = (start + end) / 2, .inverse_radius = 2 / (end - start)};
        fit_piece(&curve->piece[k], shape, profile);
    }
}
