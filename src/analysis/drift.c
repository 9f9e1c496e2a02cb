/* A run starts from the knife model's film, and its coating takes a while to settle. That drift is
 * no ripple. A cheap 2-D march under the jet of the start says how large it is. */
#include <math.h>

#include "analysis/analysis.h"
#include "maths/interpolation.h"
#include "setup/load.h"
#include "zone/steady.h"

static double coating_at(const fw_settling *course, double t) {
    const int k = fw_interval_of(course->time, FW_SETTLING_TIMES, t);
    const double share = (t - course->time[k]) / (course->time[k + 1] - course->time[k]);
    return course->coating[k] +
           fmin(fmax(share, 0), 1) * (course->coating[k + 1] - course->coating[k]);
}

static double range_between(const fw_settling *course, double from, double to) {
    double low = fmin(coating_at(course, from), coating_at(course, to)),
           high = fmax(coating_at(course, from), coating_at(course, to));
    for (int k = 0; k < FW_SETTLING_TIMES; k++)
        if (course->time[k] > from && course->time[k] < to) {
            low = fmin(low, course->coating[k]);
            high = fmax(high, course->coating[k]);
        }
    return high - low;
}

void fw_analyze_drift(const fw_study *study, fw_analysis *analysis) {
    const fw_case *setup = study->setup;
    if (!setup || !setup->jet.present || setup->initial.h.text ||
        setup->input_files[FW_INITIAL_INPUT])
        return;
    const fw_problem problem = fw_case_problem(setup);
    const fw_steady_task task = {&problem, problem.jet.start,
                                 problem.grid.length_x - problem.jet.start.position};
    const double on_the_way =
        study->jet - 3 * task.jet.pressure_width - study->x[study->window.first];
    fw_settling course;
    fw_error unknown;
    if (task.below < 3 * task.jet.pressure_width ||
        fw_follow_settling(&task, &course, &unknown) != FW_OK)
        return;
    if (!isnan(study->statistics_from))
        analysis->drift = range_between(&course, study->statistics_from - on_the_way,
                                        study->statistics_to - on_the_way);
    analysis->unsettled = range_between(&course, fw_study_end(study) - on_the_way, INFINITY) /
                          course.coating[FW_SETTLING_TIMES - 1];
}
