/* The thickness at one point, for a probe. */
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
    return x < solver->hand_over ? fw_far_thickness(&solver->far, x, j, t)
                                 : near_thickness(solver->near, x, j, t);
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
