/* Warnings about the steps. */
#include <math.h>

#include "advice/advice.h"
#include "strip/plan.h"

void fw_advise_on_step(fw_adviser to, const fw_problem *problem,
                       const double extremes[FW_EXTREMES]) {
    const double stable = fw_stable_step(problem, extremes);
    if (problem->time.step > stable && fw_wanted_step(problem, extremes) > stable)
        fw_warn(to, "time.step = %s is above the stable step, about %s; the run may break down",
                fw_say_in(&problem->time.step_unit, problem->time.step).chars,
                fw_say_in(&problem->time.step_unit, stable).chars);
}

void fw_advise_on_steps_taken(fw_adviser to, const fw_step_planner *planner) {
    const fw_problem *problem = planner->problem;
    if (isfinite(planner->outrun_step))
        fw_warn(to,
                "time.step exceeded the stable step, which was at times only %s, so the result may "
                "hold growing "
                "errors; lower time.step, or give time.max_step in its place",
                fw_say_in(&problem->time.step_unit, planner->outrun_step).chars);
    for (const fw_scan *scan = planner->scans.of; scan < planner->scans.of + planner->scans.count;
         scan++)
        if (scan->blind || fw_scan_travels(scan, problem->time.end))
            fw_warn(
                to,
                "%s: %s, so the run cannot promise a short pulse's impulse to 1 %%; keep "
                "time.max_step below a hundredth of the shortest pulse",
                scan->expression->origin,
                scan->blind
                    ? "its jumps in time cannot be located"
                    : "it has a jump or kink that comes at different times in different places");
    if (planner->unresolved && isnan(planner->needed_step))
        fw_warn(to,
                "%s: it has jumps or kinks in time, and the paper's schemes cannot promise their "
                "impulse to 1 %%; use scheme.name = high-order, or keep time.max_step below a "
                "hundredth of "
                "the shortest pulse",
                planner->unresolved);
    else if (planner->unresolved)
        fw_warn(
            to,
            "%s: it changes too fast for time.step, so the run cannot promise its impulse to 1 %%; "
            "lower that to %s, or give time.max_step in its place",
            planner->unresolved, fw_say_in(&problem->time.step_unit, planner->needed_step).chars);
}

/* Only one zone takes a fixed step, and meets all the forcing. */
static const fw_zone *first_zone(const fw_solver *solver) {
    return solver->near ? solver->near : solver->far.zone;
}

void fw_advise_before_steps(fw_adviser to, const fw_solver *solver) {
    fw_advise_on_step(to, &first_zone(solver)->problem, first_zone(solver)->clock.extremes);
}

void fw_advise_after_steps(fw_adviser to, const fw_solver *solver) {
    const fw_zone *far = solver->far.zone;
    fw_advise_on_steps_taken(to, &first_zone(solver)->planner);
    if (far && solver->near && far->clock.thickest_ever > 1.5 * FW_THICKEST_ON_STRIP)
        fw_warn(
            to,
            "the film has been as thick as %s, and such waves run against the wall, which the "
            "strip's frame does not allow for; set grid.frame = fixed",
            fw_say(&solver->problem.message_units, FW_THICKNESS, far->clock.thickest_ever).chars);
}
