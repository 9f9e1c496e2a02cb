#include "model/knife.h"

#include <math.h>

static double rate_of(double h, double gravity, double shear) {
    return (gravity * h / 3 + shear / 2) * h * h - h;
}

/* The film that carries the most upward; infinite where there is no limit. */
static double choking_thickness(double gravity, double shear) {
    const double divisor = shear + sqrt(shear * shear + 4 * gravity);
    return divisor > 0 ? 2 / divisor : INFINITY;
}

static double capacity(const fw_jet_state *jet, double offset) {
    const double gravity = 1 - fw_jet_gradient(jet, offset), shear = fw_jet_shear(jet, offset);
    return -rate_of(choking_thickness(gravity, shear), gravity, shear);
}

/* The film chokes below the jet, where pressure and shear both push it down and G >= 1. */
fw_knife fw_knife_solve(const fw_jet_state *jet) {
    enum { SAMPLES = 160 };
    const double spacing = 8 * fmax(jet->pressure_width, jet->shear_width) / SAMPLES;
    double best = 0, least = INFINITY;
    for (int k = 1; k <= SAMPLES; k++) {
        const double here = capacity(jet, k * spacing);
        if (here < least) {
            least = here;
            best = k * spacing;
        }
    }
    double low = best - spacing, high = best + spacing;
    while (high - low > 1e-7 * spacing) {
        const double left = low + (high - low) / 3, right = high - (high - low) / 3;
        if (capacity(jet, left) < capacity(jet, right))
            high = right;
        else
            low = left;
    }
    return (fw_knife){-capacity(jet, low), low};
}

double fw_knife_thickness(double rate, double gravity, double shear, bool thick) {
    const double choking = choking_thickness(gravity, shear);
    /* The flow rate is above `rate` at `outer`, and falls monotonically to or below it at `inner`.
     */
    double outer = thick ? 2 * choking : 0, inner = fmin(choking, 1e3);
    while (thick && rate_of(outer, gravity, shear) < rate)
        outer *= 2;
    for (int halving = 0; halving < 64; halving++) {
        const double middle = (outer + inner) / 2;
        *(rate_of(middle, gravity, shear) > rate ? &outer : &inner) = middle;
    }
    return inner;
}

double fw_knife_profile(const fw_jet_state *jet, fw_knife knife, double offset) {
    return fw_knife_thickness(knife.rate, 1 - fw_jet_gradient(jet, offset),
                              fw_jet_shear(jet, offset), offset > knife.offset);
}
