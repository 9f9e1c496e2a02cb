#include "zone/jet_line.h"

#include <stdio.h>

#include "grid/grading.h"

static void widen(fw_grid_choice *choice, double share, double below_x) {
    const fw_grid_choice even = *choice;
    snprintf(choice->spacing, sizeof choice->spacing, "sqrt(%.180s^2 + (%g*max(0, %g - x))^2)",
             even.spacing, share, below_x);
}

fw_status fw_jet_line_open(fw_jet_line *line, const fw_steady_task *task, fw_upper_strip above,
                           double refinement, fw_error *error) {
    const fw_film *liquid = &task->problem->film;
    const fw_message_units *units = &task->problem->message_units;
    fw_jet jet = fw_fixed_jet(task->jet);
    jet.start.position = above.length;
    const fw_jet_range range = fw_range_of(&jet.start);
    line->choice.length =
        above.length + (isnan(task->below) ? fw_reach_below(liquid, &range) : task->below);
    fw_grade_round_jet(liquid, &range, fw_cell_at_foot(liquid, &range), above.cell, &line->choice);
    if (above.widening > 0)
        widen(&line->choice, above.widening, above.length - 12 * jet.start.pressure_width);
    line->grid = (fw_grid){.length_x = line->choice.length,
                           .length_z = 1,
                           .dz = 1,
                           .cells_z = 1,
                           .refine_x = refinement,
                           .spacing_x = {line->choice.spacing, "the steady film's grid", FW_USES_X,
                                         .message_units = units}};
    FW_TRY(fw_grade(&line->grid, false, error));
    fw_problem problem =
        fw_problem_make(liquid, &line->grid, (fw_boundaries){.x = FW_X_OPEN}, &jet, units);
    if (!isnan(task->below))
        problem.end_slope = task->problem->end_slope;
    FW_TRY(fw_zone_open(MPI_COMM_SELF, &problem, (fw_layout){1, 1}, &line->zone, error));
    return fw_zone_start(line->zone, error);
}

void fw_jet_line_close(fw_jet_line *line) {
    fw_zone_free(line->zone);
    fw_grading_free(&line->grid);
}
