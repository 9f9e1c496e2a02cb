/* Chebyshev collocation, and LAPACK's QZ for the eigenvalues. An oblique wave sees the share kx/k
 * of the flow, which is Squire's transformation in a form that holds at kx = 0 too. */
#include "stability/orr_sommerfeld.h"

#include <stdlib.h>

#include "maths/linear_algebra.h"
#include "model/model.h"

enum { MOST = 110, CHECKED_WITH = 13 /* more polynomials */, ORDERS = 5 };

/* A v = c B v, by columns, for the Chebyshev coefficients of phi and the surface's displacement. */
typedef struct {
    int size;
    double complex a[MOST * MOST], b[MOST * MOST];
    double complex speeds[MOST];
} pencil;

typedef struct {
    double complex k, flow; /* k in thicknesses; the share of the flow along it */
    double reynolds;
    double complex restoring; /* cot(angle) + We k^2 */
} wave;

/* t[d][n] is the d-th derivative along y of the n-th polynomial, on 0 < y < 1. */
static void polynomials_at(double y, int count, double t[ORDERS][MOST]) {
    const double x = 2 * y - 1;
    for (int d = 0; d < ORDERS; d++) {
        t[d][0] = d == 0;
        t[d][1] = d == 0 ? x : 2 * (d == 1);
        for (int n = 2; n < count; n++)
            t[d][n] = 2 * x * t[d][n - 1] - t[d][n - 2] + (d > 0 ? 4 * d * t[d - 1][n - 1] : 0);
    }
}

/* Rows of like size keep the eigenvalues accurate. */
static void balance(pencil *p) {
    for (int row = 0; row < p->size; row++) {
        double largest = 0;
        for (int n = 0; n < p->size; n++)
            largest = fmax(largest, fabs(creal(p->a[n * p->size + row])) +
                                        fabs(cimag(p->a[n * p->size + row])));
        for (int n = 0; n < p->size; n++) {
            p->a[n * p->size + row] /= largest;
            p->b[n * p->size + row] /= largest;
        }
    }
}

static void assemble(pencil *p, wave w) {
    const int size = p->size, count = size - 1, interior = count - 4;
    const double complex k2 = w.k * w.k, inertia = I * w.k * w.reynolds;
    double t[ORDERS][MOST], wall[ORDERS][MOST];
    for (int row = 0; row < interior; row++) {
        const double y = (1 + cos(M_PI * (row + 0.5) / interior)) / 2, u = y - y * y / 2;
        polynomials_at(y, count, t);
        for (int n = 0; n < count; n++) {
            const double complex vorticity = t[2][n] - k2 * t[0][n];
            p->a[n * size + row] = t[4][n] - 2 * k2 * t[2][n] + k2 * k2 * t[0][n] -
                                   inertia * w.flow * (u * vorticity + t[0][n]);
            p->b[n * size + row] = -inertia * vorticity;
        }
    }
    enum { NO_FLOW, NO_SLIP, KINEMATIC, TANGENTIAL, NORMAL };
    polynomials_at(0, count, wall);
    polynomials_at(1, count, t);
    for (int n = 0; n < count; n++) {
        double complex *a = &p->a[n * size + interior], *b = &p->b[n * size + interior];
        a[NO_FLOW] = wall[0][n];
        a[NO_SLIP] = wall[1][n];
        a[KINEMATIC] = t[0][n];
        a[TANGENTIAL] = t[2][n] + k2 * t[0][n];
        a[NORMAL] = t[3][n] - (3 * k2 + inertia * w.flow / 2) * t[1][n];
        b[NORMAL] = -inertia * t[1][n];
    }
    double complex *a = &p->a[count * size + interior], *b = &p->b[count * size + interior];
    a[KINEMATIC] = w.flow / 2;
    b[KINEMATIC] = 1;
    a[TANGENTIAL] = -w.flow;
    a[NORMAL] = -I * w.k * w.restoring;
    balance(p);
}

static bool find_speeds(pencil *p, wave w) {
    assemble(p, w);
    return fw_generalised_eigenvalues(p->size, p->a, p->b, p->speeds);
}

static bool has_speed(const pencil *p, double complex c) {
    for (int n = 0; n < p->size; n++)
        if (cabs(p->speeds[n] - c) < 0.01 * fabs(cimag(c)) + 1e-7 * cabs(c))
            return true;
    return false;
}

/* The least stable omega, or the one nearest `target` if that is a number. */
static double complex solve(const fw_film *film, double complex kx, double kz,
                            double complex target) {
    const double h = film->h0, epsilon = film->epsilon;
    const double complex k = kz == 0 ? kx : csqrt(kx * kx + kz * kz);
    if (cabs(k) == 0)
        return 0;
    const wave w = {k * epsilon * h, kx / k, film->delta * h * h * h / epsilon,
                    (film->zeta + film->capillarity * k * k) / epsilon};
    pencil *p = calloc(2, sizeof *p), *finer = p + 1;
    if (!p || !isfinite(cabs(k))) {
        free(p);
        return NAN + NAN * I;
    }
    /* Boundary layers thin as the wave's own Reynolds number grows. */
    const double fastest = 1 + sqrt(cabs(w.restoring) / w.reynolds);
    p->size = (int)fmin(MOST - CHECKED_WITH,
                        15 + 2.5 * pow(cabs(w.k) * w.reynolds * fastest, 0.3) + 2 * cabs(w.k));
    bool solved = find_speeds(p, w);
    /* Short waves have spurious modes of moderate speed, which move as the polynomials grow. */
    const bool checked = cabs(w.k) > 1 || p->size == MOST - CHECKED_WITH;
    finer->size = p->size + CHECKED_WITH;
    solved = solved && (!checked || find_speeds(finer, w));
    double complex best = NAN + NAN * I;
    for (int n = 0; n < p->size && solved; n++) {
        const double complex c = p->speeds[n], omega = film->alpha * kx + k * h * h * c;
        const bool spurious =
            !(cabs(c) < 1e8) || (cimag(c) > 0 && cabs(c) > 2 * fastest + cabs(w.restoring * w.k));
        const bool better = isnan(creal(target)) ? !(cimag(omega) <= cimag(best))
                                                 : !(cabs(omega - target) >= cabs(best - target));
        best = !spurious && better && (!checked || has_speed(finer, c)) ? omega : best;
    }
    free(p);
    return best;
}

double complex fw_exact_temporal_mode(const fw_film *film, double kx, double kz) {
    return solve(film, kx, kz, NAN);
}

double complex fw_exact_plane_mode(const fw_film *film, double complex k, double complex guess) {
    return solve(film, k, 0, guess);
}

/* By the secant method, from the weighted model's mode, which is near. */
double complex fw_exact_spatial_mode(const fw_film *film, double frequency, double kz) {
    fw_film weighted = *film;
    weighted.model = FW_MODEL_weighted;
    const double omega = 2 * M_PI * frequency;
    double complex k = fw_spatial_mode(&weighted, frequency, kz), step = 1e-4 * k,
                   miss = solve(film, k + step, kz, omega) - omega;
    for (int iteration = 0; iteration < 30 && isfinite(cabs(k)); iteration++) {
        const double complex previous = miss;
        miss = solve(film, k, kz, omega) - omega;
        step *= miss / (previous - miss);
        k -= step;
        if (cabs(step) < 1e-8 * cabs(k))
            return k;
    }
    return NAN + NAN * I;
}
