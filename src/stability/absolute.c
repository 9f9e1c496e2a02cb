/* Orr-Sommerfeld has endless saddles. Those that count continue the weighted model's. */
#include "stability/absolute.h"

#include "maths/search.h"
#include "model/model.h"
#include "stability/saddles.h"

typedef struct {
    const fw_theory *theory;
    fw_film guide;     /* whose model finds the saddles */
    double k, fastest; /* the guide's fastest wave, and its growth; NaN and 0 without one */
} impulse;

static impulse impulse_on(const fw_theory *theory, const fw_film *film) {
    impulse on = {theory, *film};
    on.guide.model = theory == &fw_exact_theory ? FW_MODEL_weighted : film->model;
    on.k = fw_fastest_wavenumber(&fw_model_theory, &on.guide);
    on.fastest = fmax(0, cimag(fw_temporal_mode(&on.guide, on.k, 0)));
    return on;
}

static fw_saddle fastest_of(const fw_saddle *saddles, int count, double speed) {
    fw_saddle best = {NAN + NAN * I, NAN + NAN * I};
    for (int n = 0; n < count; n++)
        if (isnan(cimag(best.omega)) ||
            fw_growth_on_ray(saddles[n], speed) > fw_growth_on_ray(best, speed))
            best = saddles[n];
    return best;
}

/* The one that grows fastest along the ray. Only the guide's best can be Orr-Sommerfeld's. */
static fw_saddle leading_saddle(const impulse *on, double speed) {
    fw_saddle saddles[FW_MOST_DEGREE];
    const int count = fw_pinching_saddles(&on->guide, speed, on->fastest, saddles);
    const fw_saddle best = fastest_of(saddles, count, speed);
    if (on->theory != &fw_exact_theory)
        return best;
    const double growth = fw_growth_on_ray(best, speed);
    int kept = 0;
    for (int n = 0; n < count; n++)
        if (fw_growth_on_ray(saddles[n], speed) >= growth - 0.3 * (fabs(growth) + on->fastest))
            saddles[kept++] = fw_exact_saddle(&on->guide, speed, saddles[n]);
    return fastest_of(saddles, kept, speed);
}

double fw_absolute_growth(const fw_theory *theory, const fw_film *film) {
    if (!film->capillarity)
        return NAN;
    const impulse on = impulse_on(theory, film);
    return cimag(leading_saddle(&on, 0).omega);
}

static bool grows_along(double speed, void *on) {
    return fw_growth_on_ray(leading_saddle(on, speed), speed) > 0;
}

/* A packet may split in two, so the search comes from outside. */
static double model_front(impulse *on, double middle, double reach) {
    enum { RAYS = 100 };
    int ray = RAYS;
    while (ray > 0 && !grows_along(middle + reach * ray / RAYS, on))
        ray--;
    const fw_bracket start = {middle + reach * ray / RAYS, middle + reach * (ray + 1) / RAYS};
    return fw_bisect(grows_along, on, start, 30, 0).holds;
}

/* Between the guide's front and a ray where Orr-Sommerfeld's growth has the other sign. `outwards`
 * is the packet's width, in that direction. */
static double exact_front(const impulse *on, double speed, double outwards) {
    double growth = fw_growth_on_ray(leading_saddle(on, speed), speed), other = speed,
           other_growth = growth;
    for (double way = copysign(0.003, growth); other_growth * growth > 0; way *= 3) {
        if (fabs(way) > 0.4)
            return NAN;
        speed = other;
        growth = other_growth;
        other += way * outwards;
        other_growth = fw_growth_on_ray(leading_saddle(on, other), other);
    }
    for (int iteration = 0; iteration < 3 && growth != other_growth; iteration++) {
        const double between = speed + (other - speed) * growth / (growth - other_growth),
                     there = fw_growth_on_ray(leading_saddle(on, between), between);
        if (there * growth > 0) {
            speed = between;
            growth = there;
        } else if (!isnan(there)) {
            other = between;
            other_growth = there;
        }
    }
    return speed + (other - speed) * growth / (growth - other_growth);
}

fw_fronts fw_front_speeds(const fw_theory *theory, const fw_film *film) {
    const impulse on = impulse_on(theory, film);
    if (!film->capillarity || isnan(on.k))
        return (fw_fronts){NAN, NAN};
    impulse guide = impulse_on(&fw_model_theory, &on.guide);
    const double h = film->h0, k = on.k,
                 middle = creal(fw_temporal_mode(&on.guide, 1.001 * k, 0) -
                                fw_temporal_mode(&on.guide, 0.999 * k, 0)) /
                          (0.002 * k),
                 reach = 2 * fabs(middle - film->alpha) + h * (h + fabs(film->shear)) +
                         30 * on.fastest / k;
    const fw_fronts found = {model_front(&guide, middle, -reach),
                             model_front(&guide, middle, reach)};
    const double width = found.high - found.low;
    return theory == &fw_exact_theory ? (fw_fronts){exact_front(&on, found.low, -width),
                                                    exact_front(&on, found.high, width)}
                                      : found;
}
