/* Finding the cell to blame once a run has broken down. */
#include <math.h>

#include "zone/zone.h"

typedef struct {
    double score, x, z, h, qx;
} suspect;

/* The cell with the highest score, the same on every rank. */
static suspect find(const fw_zone *zone, const fw_fields *film,
                    double (*score)(double h, double qx, double qz)) {
    const fw_patch *patch = &zone->domain.patch;
    const fw_grid *grid = &zone->problem.grid;
    suspect worst = {.score = -INFINITY};
    for (int j = 0; j < patch->nz; j++)
        for (int i = 0; i < patch->nx; i++) {
            const double h = fw_row(film, FW_H, j)[i], qx = fw_row(film, FW_QX, j)[i];
            const double here = score(h, qx, patch->fields > FW_QZ ? fw_row(film, FW_QZ, j)[i] : 0);
            if (here > worst.score)
                worst = (suspect){
                    here,
                    fw_cell_x(grid, patch->first_x + i) + fw_zone_drifted(zone, zone->clock.time),
                    fw_cell_z(grid, patch->first_z + j), h, qx + zone->problem.drift * h};
        }
    struct {
        double score;
        int rank;
    } owner = {worst.score, zone->domain.rank};
    MPI_Allreduce(MPI_IN_PLACE, &owner, 1, MPI_DOUBLE_INT, MPI_MAXLOC, zone->domain.comm);
    MPI_Bcast(&worst, sizeof worst / sizeof(double), MPI_DOUBLE, owner.rank, zone->domain.comm);
    return worst;
}

/* Thin or fast cells set the step. */
static double stiffness(double h, double qx, double qz) {
    return 1 / (h * h) + hypot(qx, qz) / h;
}

static double brokenness(double h, double qx, double qz) {
    return h > 0 && isfinite(h + stiffness(h, qx, qz)) ? stiffness(h, qx, qz) : INFINITY;
}

static fw_status describe(const fw_zone *zone, suspect cell, fw_error *error) {
    const fw_problem *problem = &zone->problem;
    fw_error_append(
        error, " at %s (h = %s, qx = %s); ",
        fw_say_place(&problem->message_units, cell.x, fw_is_3d(&problem->grid) ? cell.z : NAN, NAN)
            .chars,
        fw_say(&problem->message_units, FW_THICKNESS, cell.h).chars,
        fw_say(&problem->message_units, FW_FLOW_RATE, cell.qx).chars);
    const double stable = fw_stable_step(problem, zone->clock.extremes);
    if (problem->time.step > stable)
        fw_error_append(error, "time.step = %s is above the stable %s: lower or remove it",
                        fw_say_in(&problem->time.step_unit, problem->time.step).chars,
                        fw_say_in(&problem->time.step_unit, stable).chars);
    else if (isnan(problem->time.step) && problem->time.cfl > 1 &&
             problem->scheme.name != FW_HIGH_ORDER)
        fw_error_append(error, "lower time.cfl below 1");
    else
        fw_error_append(error, "refine the grid or lower time.cfl; if the film really dries or "
                               "breaks there, the model does not hold");
    return FW_BREAKDOWN;
}

fw_status fw_report_breakdown(const fw_zone *zone, const fw_fields *film, double time,
                              fw_error *error) {
    const suspect cell = find(zone, film, brokenness);
    fw_error_set(error, "the solution broke down at t = %s, step %.0f: %s",
                 fw_say(&zone->problem.message_units, FW_TIME, time).chars, zone->clock.steps + 1,
                 cell.h <= 0 ? "h <= 0" : "it is not finite (NaN)");
    return describe(zone, cell, error);
}

fw_status fw_report_collapse(const fw_zone *zone, double step, fw_error *error) {
    fw_error_set(error,
                 "the solution broke down at t = %s, step %.0f: the step has collapsed to %s",
                 fw_say(&zone->problem.message_units, FW_TIME, zone->clock.time).chars,
                 zone->clock.steps + 1, fw_say(&zone->problem.message_units, FW_TIME, step).chars);
    return describe(zone, find(zone, &zone->state, stiffness), error);
}
