#include <math.h>

#include "analysis/stability.h"
#include "cli/command.h"
#include "model/dispersion.h"

static void print_table(const invocation *call, const fw_case *setup, double k_most, double kz) {
    enum { ROWS = 16 };
    const fw_scales *si = &setup->scales;
    fw_film with = setup->film, without = setup->film;
    with.capillarity = 1;
    without.capillarity = 0;
    say(call, "%10s %25s %25s", "", "with surface tension", "without surface tension");
    say(call, "%s\n%10s %12s %12s %12s %12s",
        si->known ? "                  in SI, as in the case" : "", "k", "growth", "speed",
        "growth", "speed");
    if (si->known)
        say(call, " %12s %12s %12s", "length mm", "growth 1/s", "speed m/s");
    for (int row = 1; row <= ROWS; row++) {
        const double k = k_most * row / ROWS;
        const double complex a = fw_temporal_mode(&with, k, kz),
                             b = fw_temporal_mode(&without, k, kz),
                             own = setup->film.capillarity ? a : b;
        say(call, "\n%10.4g %12.5g %12.5g %12.5g %12.5g", k, cimag(a), creal(a) / k, cimag(b),
            creal(b) / k);
        if (si->known)
            say(call, " %12.5g %12.5g %12.5g", 2e3 * M_PI / k * si->x, cimag(own) / si->t,
                creal(own) / k * si->u);
    }
    say(call, "\n\n");
}

static void report_figures(const invocation *call, const fw_case *setup, double k, double kz) {
    const fw_film *film = &setup->film;
    const fw_scales *si = &setup->scales;
    const double fastest = film->capillarity ? fw_fastest_wavenumber(film) : NAN;
    report_number(call, "delta", film->delta, NULL);
    report_scaled(call, "h0", film->h0, si->h, "m");
    report_flag(call, "capillarity", film->capillarity);
    report_scaled(call, "k_cutoff", film->capillarity ? fw_cutoff_wavenumber(film) : NAN, 1 / si->x,
                  "1/m");
    report_scaled(call, "k_fastest", fastest, 1 / si->x, "1/m");
    report_scaled(call, "growth_fastest", cimag(fw_temporal_mode(film, fastest, 0)), 1 / si->t,
                  "1/s");
    report_scaled(call, "neutral_speed", fw_kinematic_speed(film), si->u, "m/s");
    if (!film->capillarity)
        report_number(call, "k_cutoff_with_tension", fw_cutoff_wavenumber(film),
                      "without it every wave grows, the shorter the faster");
    if (!isnan(k)) {
        const double complex omega = fw_temporal_mode(film, k, kz);
        report_scaled(call, "omega_r", creal(omega), 1 / si->t, "1/s");
        report_scaled(call, "omega_i", cimag(omega), 1 / si->t, "1/s");
        report_scaled(call, "phase_speed", creal(omega) / k, si->u, "m/s");
    }
    if (setup->inlet.frequency > 0) {
        report_scaled(call, "inlet_wavenumber",
                      creal(fw_spatial_mode(film, setup->inlet.frequency, kz)), 1 / si->x, "1/m");
        report_scaled(call, "decay_rate", fw_spatial_decay(film, setup->inlet.frequency, kz),
                      1 / si->x, "1/m");
    }
}

static fw_status stability_of(const invocation *call, const fw_case *setup, fw_error *error) {
    fw_advise_on_units(adviser_of(call), setup);
    double k = NAN, kz = 0, delta_most = fmax(200, 1.25 * setup->film.delta), k_most = NAN;
    FW_TRY(option_quantity(call, "k", FW_PURE, NULL, &k, error));
    FW_TRY(option_quantity(call, "kz", FW_PURE, NULL, &kz, error));
    FW_TRY(option_quantity(call, "k-max", FW_PURE, NULL, &k_most, error));
    FW_TRY(option_quantity(call, "delta-max", FW_PURE, NULL, &delta_most, error));
    if (k_most <= 0 || delta_most <= 0)
        return FW_REFUSE(error, "--k-max and --delta-max must be greater than 0");
    fw_film highest = setup->film;
    highest.delta = delta_most;
    if (option_text(call, "output"))
        FW_TRY(fw_write_stability(setup,
                                  isnan(k_most) ? 1.1 * fw_cutoff_wavenumber(&highest) : k_most,
                                  delta_most, option_text(call, "output"), error));
    print_table(call, setup, isnan(k_most) ? 1.5 * fw_cutoff_wavenumber(&setup->film) : k_most, kz);
    report_figures(call, setup, k, kz);
    return FW_OK;
}

static fw_status stability(invocation *call, fw_error *error) {
    return with_case(call, FW_FOR_FILM, stability_of, error);
}

const command stability_command = {
    .name = "stability",
    .operands = "[CASE] [section.key=value ...]",
    .purpose = "linear stability of the flat film",
    .most_files = 1,
    .takes_overrides = true,
    .runs = ON_FIRST_RANK,
    .options = {{"k", "K", "also give omega at this wavenumber"},
                {"kz", "KZ", "spanwise wavenumber of the table, --k and the inlet's wave"},
                {"output", "F.nc", "write the curves, the (k, delta) map and the oblique waves"},
                {"k-max", "K", "largest wavenumber"},
                {"delta-max", "D", "largest delta of the map"}},
    .act = stability,
};
