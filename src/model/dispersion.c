#include "model/dispersion.h"

#include <math.h>

double complex fw_temporal_mode(const fw_film *film, double kx, double kz) {
    const double h2 = film->h0 * film->h0, delta = film->delta, k2 = kx * kx + kz * kz;
    const double complex b = -0.8 * delta * h2 * kx + 3 * I / h2;
    const double complex c =
        2.0 / 15 * delta * h2 * h2 * kx * kx - film->capillarity * film->h0 * k2 * k2 - 3 * I * kx;
    /* The form of the quadratic formula that does not cancel for long waves. */
    const double complex root = csqrt(b * b - 4 * delta * c);
    const double complex q = -0.5 * (creal(conj(b) * root) >= 0 ? b + root : b - root);
    const double complex first = q / delta, second = c / q;
    return film->alpha * kx + (cimag(first) > cimag(second) ? first : second);
}

/* Newton's correction to k as a root of the relation. */
static double complex correction(const fw_film *film, double omega, double complex k, double kz) {
    const double h2 = film->h0 * film->h0, alpha = film->alpha,
                 tension = film->capillarity * film->h0;
    const double complex w = omega - alpha * k, k2 = k * k + kz * kz;
    const double complex value =
        film->delta * (w * w - 0.8 * h2 * k * w + 2.0 / 15 * h2 * h2 * k * k) +
        3 * I * (w - h2 * k) / h2 - tension * k2 * k2;
    const double complex slope =
        film->delta * (-2 * alpha * w - 0.8 * h2 * (w - alpha * k) + 4.0 / 15 * h2 * h2 * k) -
        3 * I * (alpha + h2) / h2 - 4 * tension * k2 * k;
    return value / slope;
}

double complex fw_spatial_mode(const fw_film *film, double frequency, double kz) {
    enum { STAGES = 400, ITERATIONS = 40 };
    const double omega = 2 * M_PI * frequency;
    double complex k = 0, change = omega / STAGES / fw_kinematic_speed(film);
    for (int stage = 1; stage <= STAGES; stage++) {
        const double share = (double)stage / STAGES;
        const double complex previous = k;
        k += change;
        for (int iteration = 0;; iteration++) {
            const double complex step = correction(film, share * omega, k, share * kz);
            k -= step;
            if (cabs(step) <= 1e-12 * cabs(k))
                break;
            if (iteration == ITERATIONS)
                return NAN + NAN * I;
        }
        change = k - previous;
    }
    return k;
}

double fw_spatial_decay(const fw_film *film, double frequency, double kz) {
    return copysign(1, fw_kinematic_speed(film)) * cimag(fw_spatial_mode(film, frequency, kz));
}

double fw_cutoff_wavenumber(const fw_film *film) {
    return sqrt(film->delta * film->h0 * film->h0 * film->h0 / 3);
}

double fw_fastest_wavenumber(const fw_film *film) {
    fw_film tense = *film;
    tense.capillarity = 1;
    double low = 0, high = fw_cutoff_wavenumber(film);
    while (high - low > 1e-9 * high) { /* the growth rate has one maximum */
        const double left = low + (high - low) / 3, right = high - (high - low) / 3;
        if (cimag(fw_temporal_mode(&tense, left, 0)) < cimag(fw_temporal_mode(&tense, right, 0)))
            low = left;
        else
            high = right;
    }
    return (low + high) / 2;
}
