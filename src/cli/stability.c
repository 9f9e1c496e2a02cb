#include <math.h>

#include "analysis/stability.h"
#include "cli/command.h"
#include "model/model.h"
#include "problem/flat_gas.h"
#include "stability/absolute.h"

static void print_table(const invocation *call, const fw_case *setup, const fw_theory *theory,
                        double k_most, double kz) {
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
        const double complex a = theory->temporal(&with, k, kz),
                             b = theory->temporal(&without, k, kz),
                             own = setup->film.capillarity ? a : b;
        say(call, "\n%10.4g %12.5g %12.5g %12.5g %12.5g", k, cimag(a), creal(a) / k, cimag(b),
            creal(b) / k);
        if (si->known)
            say(call, " %12.5g %12.5g %12.5g", 2e3 * M_PI / k * si->x, cimag(own) / si->t,
                creal(own) / k * si->u);
    }
    say(call, "\n\n");
}

static double neutral_speed(const fw_theory *theory, fw_film film, double cutoff) {
    film.capillarity = 1;
    return creal(theory->temporal(&film, cutoff, 0)) / cutoff;
}

/* Gives whether the film is absolutely unstable. */
static bool report_impulse(const invocation *call, const fw_case *setup, const fw_theory *theory) {
    const fw_scales *si = &setup->scales;
    const double growth = fw_absolute_growth(theory, &setup->film);
    const fw_fronts fronts = fw_front_speeds(theory, &setup->film);
    const bool has_fronts = isfinite(fronts.low + fronts.high);
    report_scaled(call, "absolute_growth", growth, 1 / si->t, "1/s");
    const bool absolute = isfinite(growth) ? growth > 0 : fronts.low * fronts.high < 0;
    if (setup->film.capillarity &&
        (isnan(growth) || (!has_fronts && isfinite(fw_fastest_wavenumber(theory, &setup->film)))))
        fw_warn(adviser_of(call),
                "no saddle was found for the %s; try the other --theory, or see "
                "with `filmwave run` what an impulse does",
                isnan(growth) ? "growth at a fixed point" : "speeds of the fronts");
    if (isfinite(growth) || has_fronts)
        report_flag(call, "absolute", absolute);
    else
        report_number(call, "absolute", NAN, NULL);
    report_pair(call, "front_speeds", fronts.low, fronts.high, si->u, "m/s");
    return absolute;
}

static void report_figures(const invocation *call, const fw_case *setup, const fw_theory *theory,
                           double k, double kz) {
    const fw_film *film = &setup->film;
    const fw_scales *si = &setup->scales;
    const double fastest = film->capillarity ? fw_fastest_wavenumber(theory, film) : NAN;
    const double cutoff = fw_neutral_wavenumber(theory, film);
    report_text(call, "theory", theory->name);
    report_text(call, "model", fw_model_names[film->model]);
    report_number(call, "delta", film->delta, NULL);
    report_scaled(call, "h0", film->h0, si->h, "m");
    report_flag(call, "capillarity", film->capillarity);
    report_scaled(call, "k_cutoff", film->capillarity ? cutoff : NAN, 1 / si->x, "1/m");
    report_scaled(call, "k_fastest", fastest, 1 / si->x, "1/m");
    report_scaled(call, "growth_fastest", cimag(theory->temporal(film, fastest, 0)), 1 / si->t,
                  "1/s");
    report_scaled(call, "neutral_speed",
                  film->eta > 0 && isfinite(cutoff) ? neutral_speed(theory, *film, cutoff)
                                                    : fw_kinematic_speed(film),
                  si->u, "m/s");
    if (!film->capillarity)
        report_number(call, "k_cutoff_with_tension", cutoff, NULL);
    if (!isnan(k)) {
        const double complex omega = theory->temporal(film, k, kz);
        report_scaled(call, "omega_r", creal(omega), 1 / si->t, "1/s");
        report_scaled(call, "omega_i", cimag(omega), 1 / si->t, "1/s");
        report_scaled(call, "phase_speed", creal(omega) / k, si->u, "m/s");
    }
    const bool absolute = report_impulse(call, setup, theory);
    if (setup->inlet.frequency > 0) {
        const double complex forced =
            absolute ? NAN + NAN * I : theory->spatial(film, setup->inlet.frequency, kz);
        if (absolute)
            fw_warn(adviser_of(call),
                    "the film oscillates by itself, so a wave from the inlet has no rate of decay");
        report_scaled(call, "inlet_wavenumber", creal(forced), 1 / si->x, "1/m");
        report_scaled(call, "decay_rate", fw_decay_of(film, forced), 1 / si->x, "1/m");
    }
    if (film->zeta < 0 && film->capillarity) { /* rivulets: waves across the flow alone */
        const double rivulet = sqrt(-film->zeta / 2);
        report_scaled(call, "rivulet_spacing", 2 * M_PI / rivulet, si->x, "m");
        report_scaled(call, "rivulet_growth", cimag(theory->temporal(film, 0, rivulet)), 1 / si->t,
                      "1/s");
    }
}

static fw_status read_theory(const invocation *call, const fw_case *setup, const fw_theory **theory,
                             fw_error *error) {
    const char *name = option_text(call, "theory");
    *theory =
        name && fw_same_word(name, fw_exact_theory.name) ? &fw_exact_theory : &fw_model_theory;
    if (name && !fw_same_word(name, (*theory)->name))
        return FW_REFUSE(error,
                         "--theory: '%.40s' is not a theory; use model or orr-sommerfeld, and "
                         "film.model to choose the model",
                         name);
    if (*theory == &fw_exact_theory && setup->film.epsilon == 0)
        return FW_REFUSE_KEY(setup, "film.epsilon", error,
                             "Orr-Sommerfeld needs it above 0; set it, or give a [fluid]");
    return FW_OK;
}

/* Dimensionless, or with a unit such as 1/m. */
static fw_status read_wavenumber(const invocation *call, const char *name, const fw_case *setup,
                                 double *k, fw_error *error) {
    return option_quantity(call, name, FW_WAVENUMBER, &setup->scales, k, error);
}

static void advise_on_settling(fw_adviser to, const fw_case *setup, const fw_problem *problem) {
    const double settled = fw_settled_thickness(problem);
    if (isnan(settled))
        fw_warn(to, "under this shear no flat film carries the inlet's flow rate, so these "
                    "figures, for film.h0, hold only with boundary.x = periodic");
    else if (fabs(settled / setup->film.h0 - 1) > 1e-3)
        fw_warn(to,
                "these figures are for film.h0, but behind an inlet the shear takes the film to "
                "%s; run the case to measure that film's waves, or set boundary.x = periodic",
                fw_say(&setup->message_units, FW_THICKNESS, settled).chars);
}

/* Orr-Sommerfeld is solved without gas. */
static fw_film film_for(fw_adviser to, const fw_case *setup, const fw_theory *theory) {
    if (theory == &fw_exact_theory) {
        if (fw_has_gas(setup))
            fw_warn(to, "linear stability is of the flat film at film.h0, and Orr-Sommerfeld's is "
                        "without the gas; --theory model takes in a uniform one");
        return setup->film;
    }
    const fw_problem problem = fw_case_problem(setup);
    const fw_flat_gas flat = fw_flat_gas_of(&problem);
    if (flat.varies)
        fw_warn(to, "linear stability is of the flat film at film.h0, without the gas that varies "
                    "in space or time, or that shears along z");
    if (flat.is_rough)
        fw_warn(to, "linear stability leaves out a gas formula that has a jump, a corner or no "
                    "value at film.h0; smooth it, as with tanh, or run the case");
    if (flat.film.shear != 0 && setup->boundary.x == FW_X_INLET && !flat.varies)
        advise_on_settling(to, setup, &problem);
    return flat.film;
}

static fw_status stability_of(const invocation *call, const fw_case *given, fw_error *error) {
    double k = NAN, kz = 0, k_most = NAN;
    fw_case with_gas = *given;
    const fw_case *setup = &with_gas;
    fw_stability_range range = {.delta_most = fmax(200, 1.25 * setup->film.delta)};
    FW_TRY(read_theory(call, setup, &range.theory, error));
    if (range.theory == &fw_exact_theory) /* its coarse map must still show the case itself */
        range.delta_most = 2 * setup->film.delta;
    FW_TRY(read_wavenumber(call, "k", setup, &k, error));
    FW_TRY(read_wavenumber(call, "kz", setup, &kz, error));
    FW_TRY(read_wavenumber(call, "k-max", setup, &k_most, error));
    FW_TRY(option_quantity(call, "delta-max", FW_PURE, NULL, &range.delta_most, error));
    if (k_most <= 0 || range.delta_most <= 0)
        return FW_REFUSE(error, "--k-max and --delta-max must be greater than 0");
    fw_advise_on_sweep(adviser_of(call), given, "stability");
    with_gas.film = film_for(adviser_of(call), given, range.theory);
    fw_film highest = setup->film;
    highest.delta = range.delta_most;
    range.k_most = isnan(k_most) ? 1.1 * fw_typical_wavenumber(&highest) : k_most;
    if (option_text(call, "output"))
        FW_TRY(fw_write_stability(setup, range, option_text(call, "output"), error));
    if (!call->json)
        print_table(call, setup, range.theory,
                    isnan(k_most) ? 1.5 * fw_typical_wavenumber(&setup->film) : k_most, kz);
    report_figures(call, setup, range.theory, k, kz);
    return FW_OK;
}

static fw_status stability(const invocation *call, const fw_settings *settings, fw_error *error) {
    return with_case(call, settings, FW_FOR_FILM, stability_of, error);
}

const command stability_command = {
    .name = "stability",
    .operands = "[CASE] [section.key=value ...]",
    .purpose = "linear stability of the flat film",
    .most_files = 1,
    .takes_overrides = true,
    .runs = ON_FIRST_RANK,
    .options = {{"theory", "T",
                 "model, the default, or orr-sommerfeld: the Navier-Stokes equations"},
                {"k", "K", "also give omega at this wavenumber"},
                {"kz", "KZ", "spanwise wavenumber of the table, --k and the inlet's wave"},
                {"output", "F.nc", "write the curves, the (k, delta) map and the oblique waves"},
                {"k-max", "K", "largest wavenumber"},
                {"delta-max", "D", "largest delta of the map"}},
    .act_on = stability,
};
