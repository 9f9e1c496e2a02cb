#include "stability/saddles.h"

#include "stability/orr_sommerfeld.h"

/* The model's mode, moved by `share` towards Orr-Sommerfeld's. */
static double complex blended(const fw_film *film, double share, double complex k,
                              double complex guess) {
    const double complex exact = fw_exact_plane_mode(film, k, guess);
    return share < 1 ? share * exact + (1 - share) * fw_plane_mode(film, k, guess) : exact;
}

/* By Newton's method. One that it finds far off is another saddle. */
static fw_saddle saddle_near(const fw_film *film, double share, double speed, fw_saddle s) {
    const double complex start = s.k;
    for (int iteration = 0; iteration < 12 && cabs(s.k - start) < 0.3 * cabs(start); iteration++) {
        const double nudge = 2e-3 * cabs(s.k);
        s.omega = blended(film, share, s.k, s.omega);
        const double complex before = blended(film, share, s.k - nudge, s.omega),
                             after = blended(film, share, s.k + nudge, s.omega),
                             slope = (after - before) / (2 * nudge),
                             bend = (before - 2 * s.omega + after) / (nudge * nudge),
                             full = (speed - slope) / bend,
                             step = full * fmin(1, 0.1 * cabs(s.k) / cabs(full));
        s.k += step;
        s.omega += (slope + bend * step / 2) * step;
        if (cabs(step) < 1e-3 * cabs(s.k)) /* the error in omega is then its cube */
            return s;
    }
    return (fw_saddle){NAN + NAN * I, NAN + NAN * I};
}

fw_saddle fw_exact_saddle(const fw_film *film, double speed, fw_saddle s) {
    double share = 0;
    for (double stride = 1; share < 1 && stride > 0.05;) {
        const fw_saddle next = saddle_near(film, fmin(share + stride, 1), speed, s);
        if (isnan(creal(next.k))) {
            stride /= 2;
        } else {
            share += stride;
            s = next;
        }
    }
    return share < 1 ? (fw_saddle){NAN + NAN * I, NAN + NAN * I} : s;
}

/* The relation as a polynomial in k, for waves of this frequency on the ray. `drift` is the ray's
 * speed past the wall. */
static fw_polynomial at_frequency(const fw_plane_relation *r, double drift, double complex omega) {
    const fw_polynomial w = {1, {omega, drift}};
    return fw_sum_of(r->c, 1, fw_product_of(w, fw_sum_of(r->b, r->a, w)));
}

/* Briggs's test: the two k that meet in the saddle are followed to a frequency that grows faster
 * than any real wave. There each lies on the side of the real axis that tells where it is from. The
 * way up leans a little, or roots on the imaginary axis would meet again. */
static bool pinches(const fw_plane_relation *r, double drift, double complex k,
                    double complex omega, double fastest) {
    enum { STEPS = 50 };
    if (cimag(omega) > 1.001 * fastest) /* no part of a packet outgrows its fastest wave */
        return false;
    const double complex rise = (I + 0.01) * (2 * fabs(fastest - cimag(omega)) + 0.1 * fastest);
    double complex roots[FW_MOST_DEGREE];
    fw_polynomial p = at_frequency(r, drift, omega + rise * pow(1.0 / STEPS, 4));
    const int count = fw_roots_of(&p, 1, roots);
    for (int n = 0; n < 2; n++)
        for (int other = n + 1; other < count; other++)
            if (cabs(roots[other] - k) < cabs(roots[n] - k)) {
                const double complex nearer = roots[other];
                roots[other] = roots[n];
                roots[n] = nearer;
            }
    for (int step = 2; step <= STEPS; step++) {
        p = at_frequency(r, drift, omega + rise * pow((double)step / STEPS, 4));
        fw_follow_roots(&p, roots, count);
    }
    return count >= 2 && cimag(roots[0]) * cimag(roots[1]) < 0;
}

/* With D = b^2 - 4 a c, the modes are W = (-b +- sqrt(D))/(2a), and so dW/dk = drift where
 * 2 (b' + 2 a drift) sqrt(D) = +-D'. The square of that is a polynomial. */
int fw_pinching_saddles(const fw_film *film, double speed, double fastest,
                        fw_saddle saddles[FW_MOST_DEGREE]) {
    const double size = fmax(fw_typical_wavenumber(film), 1), drift = speed - film->alpha;
    const fw_plane_relation r = fw_plane_relation_of(film, size);
    const fw_polynomial d = fw_sum_of(fw_product_of(r.b, r.b), -4 * r.a, r.c),
                        d_slope = fw_derivative_of(d),
                        left =
                            fw_sum_of(fw_derivative_of(r.b), 2 * r.a, (fw_polynomial){0, {drift}}),
                        condition = fw_sum_of(fw_product_of(d_slope, d_slope), -4,
                                              fw_product_of(fw_product_of(left, left), d));
    double complex roots[FW_MOST_DEGREE];
    int count = 0;
    for (int n = fw_roots_of(&condition, size, roots) - 1; n >= 0; n--) {
        const double complex k = roots[n], root = csqrt(fw_polynomial_at(&d, k));
        const double sign = copysign(
            1, creal(fw_polynomial_at(&left, k) * root * conj(fw_polynomial_at(&d_slope, k))));
        const double complex w = (sign * root - fw_polynomial_at(&r.b, k)) / (2 * r.a);
        if (creal(k) > -1e-6 * cabs(k) && pinches(&r, drift, k, w - drift * k, fastest))
            saddles[count++] = (fw_saddle){k, w + film->alpha * k};
    }
    return count;
}
