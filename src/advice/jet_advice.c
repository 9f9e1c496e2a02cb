#include "advice/jet_advice.h"

#include <stdio.h>

#include "advice/advice.h"
#include "grid/grading.h"
#include "jet/knife.h"
#include "resolution/grid_choice.h"
#include "setup/load.h"
#include "zone/steady.h"

fw_word fw_say_coating(const fw_case *setup, double coating) {
    const fw_scales *si = &setup->scales;
    fw_word word;
    snprintf(word.chars, sizeof word.chars, si->known ? "%.4g g/m2" : "%.4g",
             si->known ? fw_coat_weight(si, coating) : coating);
    return word;
}

void fw_advise_on_coating(fw_adviser to, const fw_case *setup, double coating, double knife) {
    if (fabs(coating / knife - 1) > 0.3)
        fw_warn(
            to,
            "the coating of %s is %.0f %% from the knife model's %s: inertia or surface tension "
            "rules it here, and no measurement supports either figure that far apart; calibrate "
            "against your line, or use a stronger jet",
            fw_say_coating(setup, coating).chars, 100 * fabs(coating / knife - 1),
            fw_say_coating(setup, knife).chars);
    else if (coating != knife && coating > 0.4)
        fw_warn(to,
                "the jet leaves %.0f %% of all that the strip can lift, and so weak a jet allows "
                "several steady films; use a stronger one",
                150 * coating);
}

void fw_advise_on_other_gas(fw_adviser to, const fw_case *setup, const char *command) {
    if ((setup->input_files[FW_GAS_INPUT] && !setup->jet.start.measured) ||
        !fw_expression_is_zero(&setup->gas.pressure) || !fw_expression_is_zero(&setup->gas.shear_x))
        fw_warn(to,
                "`%s` uses only [jet], or else a steady gas.file with a peak of "
                "pressure, and ignores other gas",
                command);
}

void fw_advise_on_factor(fw_adviser to, const fw_case *setup) {
    if (setup->wipe.factor != 1)
        fw_warn(to,
                "wipe.factor multiplies only the coatings that `wipe` gives, so this one is the "
                "model's own; multiply it by %.4g to compare the two",
                setup->wipe.factor);
}

void fw_advise_on_nozzle(fw_adviser to, const fw_case *setup, double pressure) {
    const double choking = 90e3; /* Pa above the atmosphere, for air */
    if (setup->scales.known && pressure * fw_scale_of(&setup->scales, FW_PRESSURE) > choking)
        fw_warn(to,
                "a nozzle pressure of %.3g kPa chokes the jet, and the fits are for jets below 90 "
                "kPa; check its unit, or calibrate against your line",
                1e-3 * pressure * fw_scale_of(&setup->scales, FW_PRESSURE));
}

/* The noise in the pressure's slope beside the jet, over the steepest slope within it. */
static double noise_in_slope(const fw_measured_jet *jet) {
    const double *x = jet->values, *p = x + jet->count, width = jet->state.pressure_width;
    double sum = 0;
    int count = 0;
    for (int i = 1; i + 1 < jet->count; i++)
        if (fabs(x[i]) > 3 * width && fabs(x[i]) < 10 * width && x[i + 1] - x[i - 1] < width) {
            sum +=
                fabs((p[i + 1] - p[i]) / (x[i + 1] - x[i]) - (p[i] - p[i - 1]) / (x[i] - x[i - 1]));
            count++;
        }
    return count > 0 ? sum / count * width / jet->state.peak_pressure : 0;
}

static void on_jet_at_start(fw_adviser to, const fw_case *setup) {
    const fw_jet_state *jet = &setup->jet.start;
    fw_advise_on_nozzle(to, setup, jet->nozzle_pressure);
    if (jet->ratio < 1)
        fw_warn(to,
                "jet.standoff is only %.2g of jet.slot, which leaves no room for a jet; check "
                "their units",
                jet->ratio);
    const double noise = jet->measured ? noise_in_slope(jet->measured) : 0;
    if (noise > 0.02)
        fw_warn(to,
                "the pressure of gas.file is noisy, and the film feels its slope, which is about "
                "%.0f %% off; smooth it, or the coating comes out too thin",
                100 * noise);
    if (jet->measured && fw_jet_shear(jet, jet->shear_width) < 0 &&
        fw_jet_shear(jet, -jet->shear_width) > 0)
        fw_warn(to, "the shear of gas.file points towards the jet; if it is the wall's force on "
                    "the gas, as some CFD programs write, change its sign");
}

static bool on_fit(fw_adviser to, const fw_problem *problem, fw_jet_range *range) {
    const fw_survey survey = fw_survey_of(problem);
    fw_error reported_elsewhere;
    if (fw_find_jet_range(&problem->jet, &survey, problem->time.end, range, &reported_elsewhere) !=
        FW_OK)
        return false;
    if (!isnan(range->stray_ratio))
        fw_warn(to,
                "jet.standoff reaches %.3g slots, outside the range of the %s; jet.profile picks "
                "the fit",
                range->stray_ratio,
                problem->jet.start.profile == FW_JET_FAR ? "far-field fit (above 8)"
                                                         : "near-field fit (up to 8)");
    return true;
}

static void on_cells(fw_adviser to, const fw_case *setup, const fw_jet_range *jet) {
    const double cell = fmax(fw_size_at(&setup->grid, jet->highest + jet->narrowest),
                             fw_size_at(&setup->grid, jet->lowest + jet->narrowest)),
                 needed = fw_cell_at_foot(&setup->film, jet);
    if (cell > 1.6 * needed)
        fw_warn(to,
                "the jet's half-width is only %.1f cells, and the coating needs about %.0f; %s, or "
                "leave the grid to filmwave",
                jet->narrowest / cell, jet->narrowest / needed, fw_how_to_refine(setup));
}

/* By the steady films under this jet, with the case's lower end and with none. */
static bool on_domain(fw_adviser to, const fw_problem *problem, const fw_jet_state *jet,
                      double endless, double enough) {
    const double below = problem->grid.length_x - jet->position;
    double rate = NAN;
    fw_error none;
    if (below > 0.9 * enough)
        return false;
    if (below > 2 * jet->pressure_width)
        fw_steady_rate(&(fw_steady_task){problem, *jet, below}, &rate, &none);
    const double change = fabs(rate / endless - 1);
    if (change < 0.007) /* a run has other cells at its end, so this leaves a margin */
        return false;
    char amount[80] = "may change the coating";
    if (!isnan(change))
        snprintf(amount, sizeof amount, "changes the coating by about %.2g %%", 100 * change);
    fw_warn(
        to,
        "the domain ends %s below the jet, which %s; raise grid.length_x to %s, or leave it out",
        fw_say_roughly(&problem->message_units, FW_LENGTH, below).chars, amount,
        fw_say_roughly(&problem->message_units, FW_LENGTH, jet->position + enough).chars);
    return true;
}

void fw_advise_on_jet(fw_adviser to, const fw_case *setup) {
    const fw_problem problem = fw_case_problem(setup);
    fw_jet_range range;
    on_jet_at_start(to, setup);
    if (!on_fit(to, &problem, &range) || setup->purpose != FW_FOR_RUN)
        return;
    on_cells(to, setup, &range);
    fw_advise_on_factor(to, setup);
    if (setup->boundary.x != FW_X_OPEN)
        return;
    const fw_jet_state *jets[] = {&range.weakest, &range.strongest};
    bool warned = false;
    for (int k = 0; k < (fw_jet_uses(&setup->jet) ? 2 : 1) && !warned; k++) {
        double rate = NAN;
        fw_error none;
        fw_steady_rate(&(fw_steady_task){&problem, *jets[k], NAN}, &rate, &none);
        if (k == 0)
            fw_advise_on_coating(to, setup, -rate, -fw_knife_solve(jets[k]).rate);
        warned = on_domain(to, &problem, jets[k], rate, fw_reach_below(&setup->film, &range));
    }
}

void fw_advise_on_earlier_jet(fw_adviser to, const fw_case *setup) {
    const fw_jet_state *jet = &setup->jet.start;
    const fw_nozzle *nozzle = setup->jet.nozzle;
    if (nozzle && jet->profile == FW_JET_AUTOMATIC &&
        (jet->ratio < 12 || nozzle->standoff.uses || nozzle->slot.uses))
        fw_warn(to, "an earlier release began this run, and below a stand-off of 12 slots its "
                    "jet.profile = automatic may have been another jet; if its coating differs "
                    "from this release's, "
                    "start again with --overwrite");
}
