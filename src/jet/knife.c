#include "jet/knife.h"

#include <math.h>

#include "maths/search.h"

static double rate_of(double h, double gravity, double shear) {
    return (gravity * h / 3 + shear / 2) * h * h - h;
}

/* The film that carries the most upward; infinite where there is no limit. */
static double choking_thickness(double gravity, double shear) {
    const double divisor = shear + sqrt(shear * shear + 4 * gravity);
    return divisor > 0 ? 2 / divisor : INFINITY;
}

static double capacity(double offset, const void *jet) {
    const double gravity = 1 - fw_jet_gradient(jet, offset), shear = fw_jet_shear(jet, offset);
    return -rate_of(choking_thickness(gravity, shear), gravity, shear);
}

/* The film chokes below the jet, where pressure and shear both push it down and G >= 1. */
fw_knife fw_knife_solve(const fw_jet_state *jet) {
    enum { SAMPLES = 160 };
    const double spacing = 8 * fmax(jet->pressure_width, jet->shear_width) / SAMPLES;
    double best = 0, least = INFINITY;
    for (int k = 1; k <= SAMPLES; k++) {
        const double here = capacity(k * spacing, jet);
        if (here < least) {
            least = here;
            best = k * spacing;
        }
    }
    best = fw_minimise_by_thirds(capacity, jet, best - spacing, best + spacing, 1e-7 * spacing);
    return (fw_knife){-capacity(best, jet), best};
}

typedef struct {
    double rate, gravity, shear;
} flow;

static bool carries_more(double h, void *context) {
    const flow *wanted = context;
    return rate_of(h, wanted->gravity, wanted->shear) > wanted->rate;
}

/* The flow rate falls monotonically from either side to the choking thickness. */
double fw_knife_thickness(double rate, double gravity, double shear, bool thick) {
    const double choking = choking_thickness(gravity, shear);
    fw_bracket start = {thick ? 2 * choking : 0, fmin(choking, 1e3)};
    while (thick && start.holds < 1e3 && rate_of(start.holds, gravity, shear) < rate)
        start.holds *= 2;
    return fw_bisect(carries_more, &(flow){rate, gravity, shear}, start, 64, 0).fails;
}

double fw_knife_profile(const fw_jet_state *jet, fw_knife knife, double offset) {
    const double gravity = 1 - fw_jet_gradient(jet, offset);
    const bool thick = offset > knife.offset;
    /* Noise in a measured pressure may outweigh gravity, which no run-back could follow. */
    return fw_knife_thickness(knife.rate, thick ? fmax(gravity, 0.5) : gravity,
                              fw_jet_shear(jet, offset), thick);
}
