/* Along a ray x = v t, an impulse grows as the wave at the saddle d omega/dk = v of complex k does.
 * The fastest real wave is that of its own group speed, and the saddle is followed from it. */
#include "stability/absolute.h"

#include "stability/theory.h"

typedef struct {
    double complex k, omega, slope;
} saddle;

/* By Newton's method; k becomes NaN if that fails. */
static void move_to_ray(const fw_film *film, double speed, saddle *s) {
    for (int iteration = 0; iteration < 30; iteration++) {
        const double nudge = 1e-3 * cabs(s->k);
        const double complex before = fw_plane_mode(film, s->k - nudge, s->omega),
                             after = fw_plane_mode(film, s->k + nudge, s->omega),
                             bend = (before - 2 * s->omega + after) / (nudge * nudge);
        s->slope = (after - before) / (2 * nudge);
        const double complex full = (speed - s->slope) / bend,
                             step = full * fmin(1, 0.2 * cabs(s->k) / cabs(full));
        s->k += step;
        s->omega = fw_plane_mode(film, s->k, s->omega + s->slope * step);
        if (cabs(step) < 1e-6 * cabs(s->k))
            return;
    }
    s->k = s->omega = NAN + NAN * I;
}

double fw_absolute_growth(const fw_film *film) {
    enum { RAYS = 100 };
    const double k = film->capillarity ? fw_fastest_wavenumber(&fw_model_theory, film) : NAN;
    saddle s = {k, fw_temporal_mode(film, k, 0)};
    const double group_speed = creal(fw_temporal_mode(film, 1.001 * k, 0) - s.omega) / (0.001 * k);
    for (int ray = RAYS - 1; ray >= 0; ray--) {
        const double speed = group_speed * ray / RAYS;
        move_to_ray(film, speed, &s);
        /* Past the packet's front it only falls, and other saddles may take over. */
        if (ray > 0 && cimag(s.omega - speed * s.k) < -10 * cimag(fw_temporal_mode(film, k, 0)))
            return cimag(s.omega - speed * s.k);
    }
    return cimag(s.omega);
}
