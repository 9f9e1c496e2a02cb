/* The thickness between the cells and within the last step, for probes and stations. */
#include <string.h>

#include "grid/grading.h"
#include "maths/periodic_interpolation.h"
#include "solver/solver.h"

/* The cell centre at or before a position, and the share of the next one. Within half a cell of an
 * edge that is not periodic, the last cell's value holds. */
static int locate(double index, int cells, bool periodic, double *share) {
    index = periodic ? index : fmin(fmax(index, 0), cells - 1);
    const double before = floor(index + 1e-9);
    *share = index - before < 1e-9 ? 0 : index - before;
    return fw_wrap((int)before, cells);
}

/* NaN unless this rank's columns hold x. */
static double near_thickness(const fw_zone *zone, double x, int j, double t) {
    const fw_grid *grid = &zone->problem.grid;
    double right;
    const int i = locate(fw_index_at(grid, x), grid->cells_x, zone->domain.periodic_x, &right) -
                  zone->domain.patch.first_x;
    if (i < 0 || i >= zone->domain.patch.nx)
        return NAN;
    const double h = fw_thickness_within_step(zone, i, j, t);
    return h + right * (fw_thickness_within_step(zone, i + 1, j, t) - h);
}

static double along_row(const fw_solver *solver, double x, int j, double t) {
    if (x >= solver->hand_over)
        return near_thickness(solver->near, x, j, t);
    double h;
    return fw_far_thickness(&solver->far, x, (fw_cell_range){j, j + 1}, t, &h) ? h : NAN;
}

double fw_solver_thickness_at(const fw_solver *solver, double x, double z, double t) {
    const fw_problem *problem = &solver->problem;
    const fw_domain *domain = &fw_zone_of(solver, x < solver->hand_over ? FW_FAR : FW_NEAR)->domain;
    double above;
    const int j = locate(z / problem->grid.dz - 0.5, problem->grid.cells_z,
                         problem->boundary.z == FW_Z_PERIODIC, &above) -
                  domain->patch.first_z;
    if (domain->is_copy || j < 0 || j >= domain->patch.nz)
        return 0;
    const double low = along_row(solver, x, j, t),
                 high = above > 0 ? along_row(solver, x, j + 1, t) : low;
    return isnan(low) ? 0 : low + above * (high - low);
}

/* By the cubic through four cells, which is as far as the ghost cells reach. */
static void near_thickness_across(const fw_zone *zone, double x, double t, double *h) {
    const fw_grid *grid = &zone->problem.grid;
    const fw_patch *patch = &zone->domain.patch;
    double s;
    const int cell = locate(fw_index_at(grid, x), grid->cells_x, zone->domain.periodic_x, &s),
              i = cell - patch->first_x;
    const bool at_end = !zone->domain.periodic_x && (cell < 1 || cell + 2 >= grid->cells_x);
    const double bend = at_end ? 0 : s * (s - 1) / 6,
                 weights[] = {bend * (2 - s), 0, s - 3 * s * bend, bend * (s + 1)};
    for (int j = 0; j < patch->nz && i >= 0 && i < patch->nx; j++) {
        const double middle = fw_thickness_within_step(zone, i, j, t);
        double rise = 0;
        for (int k = 0; k < FW_COUNT(weights); k++)
            if (weights[k] != 0)
                rise += weights[k] * (fw_thickness_within_step(zone, i - 1 + k, j, t) - middle);
        h[j] = middle + rise;
    }
}

void fw_solver_thickness_across(const fw_solver *solver, double x, double t, double *h) {
    const fw_zone *zone = fw_zone_of(solver, x < solver->hand_over ? FW_FAR : FW_NEAR);
    const int rows = zone->domain.patch.nz;
    memset(h, 0, (size_t)rows * sizeof *h);
    if (zone->domain.is_copy)
        return;
    if (zone == solver->near)
        near_thickness_across(zone, x, t, h);
    else
        fw_far_thickness(&solver->far, x, (fw_cell_range){0, rows}, t, h);
}
