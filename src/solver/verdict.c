/* How far the cells are to be trusted, over all zones. */
#include "solver/solver.h"

double fw_low_order_share(const fw_solver *solver) {
    fw_variation sum = {0};
    for (int k = 0; k < FW_ZONES; k++)
        if (fw_zone_of(solver, k)) {
            const fw_variation own = fw_variation_of(fw_zone_of(solver, k));
            sum = (fw_variation){sum.all + own.all, sum.low_order + own.low_order};
        }
    return sum.all > 0 ? sum.low_order / sum.all : 0;
}

fw_grid_error fw_solver_grid_error(const fw_solver *solver) {
    const fw_grid_error none = {NAN, NAN}, near = solver->near ? fw_judge_grid(solver->near) : none,
                        far = solver->far.zone ? fw_judge_grid(solver->far.zone) : none;
    /* A wave meets the errors along x one after the other. Those along z are of the same shape. */
    const double along_x = isnan(near.along_x + far.along_x)
                               ? fmax(near.along_x, far.along_x)
                               : 1 - (1 - near.along_x) * (1 - far.along_x);
    return (fw_grid_error){along_x, fmax(near.along_z, far.along_z)};
}
