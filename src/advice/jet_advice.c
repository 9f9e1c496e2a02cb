#include "advice/jet_advice.h"

#include <stdio.h>

#include "advice/advice.h"
#include "grid/grading.h"
#include "jet/knife.h"
#include "resolution/grid_choice.h"
#include "setup/load.h"
#include "solver/steady.h"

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
    if (!on_fit(to, &problem, &range) || setup->purpose != FW_FOR_RUN)
        return;
    on_cells(to, setup, &range);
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
    if (jet->profile == FW_JET_AUTOMATIC && jet->ratio < 12)
        fw_warn(to, "an earlier release began this run, and below a stand-off of 12 slots its "
                    "jet.profile = automatic may have been another jet; if the coating steps here, "
                    "start again with --overwrite");
}
