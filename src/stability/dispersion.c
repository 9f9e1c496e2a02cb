#include "stability/dispersion.h"

#include "maths/search.h"
#include "model/model.h"

/* In W = omega - alpha kx, from the constant term up. */
typedef struct {
    double complex of[4];
} cubic;

/* What the flat film makes of the model's constants: see model/model.h. */
typedef struct {
    double m;                           /* its mean velocity past the wall */
    double friction, driving;           /* the force of a change in r, and in h */
    double along, across, drift, slope; /* of inertia */
} flat_film;

static flat_film flat_film_of(const fw_film *film) {
    const fw_model *model = fw_model_of(film);
    const double h = film->h0, d = film->shear * h, m = h * h / 3 + d / 2,
                 feedback = h * h * film->shear_slope, lag = model->shear_lag * feedback;
    return (flat_film){m,
                       model->force_share / (h * h / 3),
                       3 * model->force_share * (1 + film->shear / h + film->shear_slope / 2),
                       model->inertia.along * m + model->sheared.along * d - lag,
                       model->inertia.across * m + model->sheared.across * d - lag,
                       model->inertia.drift * m + model->sheared.drift * d,
                       model->inertia.slope * m * m -
                           (model->sheared.slope_m * m + model->sheared.slope_d * d) * d -
                           (model->sheared.rise_m * m + model->sheared.rise_d * d) * feedback};
}

/* The two momentum equations are
 *
 *     (a - i delta W) r + b s = x h        c r + (d - i delta W) s = z h
 *
 * and the mass balance is W h = kx r + kz s. A plane wave has no s, which leaves a quadratic. */
static cubic relation(const fw_film *film, double complex kx, double kz) {
    const fw_model *model = fw_model_of(film);
    const flat_film flat = flat_film_of(film);
    const double h = film->h0, m = flat.m, delta = film->delta, eta = film->eta,
                 share = model->force_share;
    const double complex xx = kx * kx, xz = kx * kz, inertia = I * delta,
                         pressure =
                             -I * share * h * (film->zeta + film->capillarity * (xx + kz * kz));
    const double complex a = flat.friction + inertia * flat.along * kx +
                             eta * (model->viscous.along * xx + model->viscous.across * kz * kz),
                         x = flat.driving + pressure * kx + inertia * flat.slope * kx -
                             eta * m *
                                 (model->viscous.h_along * xx + model->viscous.h_across * kz * kz);
    if (kz == 0)
        return (cubic){{-kx * x, a, -I * delta, 0}};
    const double complex c = eta * model->viscous.mixed * xz, b = c + inertia * flat.across * kz,
                         d = flat.friction + inertia * flat.drift * kx +
                             eta * (model->viscous.along * kz * kz + model->viscous.across * xx),
                         z = pressure * kz - eta * m * model->viscous.h_mixed * xz;
    return (cubic){{-kx * (d * x - b * z) - kz * (a * z - c * x),
                    a * d - b * c + I * delta * (kx * x + kz * z), -I * delta * (a + d),
                    -delta * delta}};
}

static double complex value_of(cubic p, double complex w) {
    return ((p.of[3] * w + p.of[2]) * w + p.of[1]) * w + p.of[0];
}

/* An oblique wave's third mode only swirls, and always decays. This divides it out. */
static cubic without_swirl(const fw_film *film, cubic p, double kx, double kz) {
    const fw_model *model = fw_model_of(film);
    const flat_film flat = flat_film_of(film);
    double complex w =
        flat.drift * kx -
        I * (flat.friction + film->eta * model->viscous.across * (kx * kx + kz * kz)) / film->delta;
    for (int iteration = 0; iteration < 50; iteration++) {
        const double complex step =
            value_of(p, w) / ((3 * p.of[3] * w + 2 * p.of[2]) * w + p.of[1]);
        if (!(cabs(step) > 1e-15 * cabs(w)) ||
            cabs(value_of(p, w - step)) >= 1e3 * cabs(value_of(p, w)))
            break;
        w -= step;
    }
    return (cubic){{-p.of[0] / w, p.of[2] + p.of[3] * w, p.of[3], 0}};
}

/* The less stable root, or the one nearer `guess` if that is a number. */
static double complex root_of(cubic p, double complex guess) {
    /* The form of the quadratic formula that does not cancel for long waves. */
    const double complex b = p.of[1], root = csqrt(b * b - 4 * p.of[2] * p.of[0]);
    const double complex q = -0.5 * (creal(conj(b) * root) >= 0 ? b + root : b - root);
    const double complex first = q / p.of[2], second = p.of[0] / q;
    if (isnan(creal(guess)))
        return cimag(first) > cimag(second) ? first : second;
    return cabs(first - guess) < cabs(second - guess) ? first : second;
}

double complex fw_plane_mode(const fw_film *film, double complex k, double complex guess) {
    return film->alpha * k + root_of(relation(film, k, 0), guess - film->alpha * k);
}

/* From their values round a circle. */
fw_plane_relation fw_plane_relation_of(const fw_film *film, double k) {
    enum { POWERS = 5 };
    fw_plane_relation found = {relation(film, k, 0).of[2], {2}, {4}};
    for (int n = 0; n < POWERS; n++) {
        const double complex at = k * cexp(2 * M_PI * I * n / POWERS);
        const cubic here = relation(film, at, 0);
        double complex weight = 1.0 / POWERS;
        for (int power = 0; power < POWERS; power++, weight /= at) {
            found.b.of[power] += power <= found.b.degree ? weight * here.of[1] : 0;
            found.c.of[power] += weight * here.of[0];
        }
    }
    return found;
}

double complex fw_temporal_mode(const fw_film *film, double kx, double kz) {
    const cubic whole = relation(film, kx, kz);
    return film->alpha * kx + root_of(kz == 0 ? whole : without_swirl(film, whole, kx, kz), NAN);
}

static double complex residual(const fw_film *film, double omega, double complex k, double kz) {
    return value_of(relation(film, k, kz), omega - film->alpha * k);
}

double complex fw_spatial_mode_near(const fw_film *film, double frequency, double kz,
                                    double complex k) {
    enum { ITERATIONS = 40 };
    const double omega = 2 * M_PI * frequency;
    for (int iteration = 0; iteration <= ITERATIONS; iteration++) {
        const double complex here = residual(film, omega, k, kz), nudge = 1e-7 * k;
        const double complex step = here * nudge / (residual(film, omega, k + nudge, kz) - here);
        k -= step;
        if (cabs(step) <= 1e-12 * cabs(k))
            return k;
    }
    return NAN + NAN * I;
}

double complex fw_spatial_mode(const fw_film *film, double frequency, double kz) {
    enum { STAGES = 400 };
    double complex k = 0, change = 2 * M_PI * frequency / STAGES / fw_kinematic_speed(film);
    for (int stage = 1; stage <= STAGES && !isnan(creal(k)); stage++) {
        const double share = (double)stage / STAGES;
        const double complex previous = k;
        k = fw_spatial_mode_near(film, share * frequency, share * kz, k + change);
        change = k - previous;
    }
    return k;
}

/* A neutral wave's speed makes the relation's viscous part vanish; this is the rest, as the k^2
 * that surface tension would need to balance it. */
static double neutral_square(const fw_film *film, double k) {
    const fw_model *model = fw_model_of(film);
    const flat_film flat = flat_film_of(film);
    const double viscous = film->eta * k * k,
                 speed = (flat.driving - viscous * flat.m * model->viscous.h_along) /
                         (flat.friction + viscous * model->viscous.along);
    return film->delta * (speed * (speed - flat.along) + flat.slope) /
               (model->force_share * film->h0) -
           film->zeta;
}

static bool grows(double k, void *film) {
    return neutral_square(film, k) > k * k;
}

double fw_cutoff_wavenumber(const fw_film *film) {
    const fw_bracket start = {0, sqrt(neutral_square(film, 0))};
    const double k = fw_bisect(grows, (void *)film, start, 60, 0).fails;
    return k > 0 ? k : NAN;
}
