#include "forecast/scaling_model.h"

#include <math.h>

#include "solver/schedule.h"

/* Of the rim's own halos and the third copy; up to 1.2 where the copies outgrow the caches. */
static const double overlap_cost = 1.1;

static int exchanges_per_step(const fw_problem *problem) {
    return problem->scheme.name == FW_HIGH_ORDER ? FW_STAGES
                                                 : 1 + fw_has_own_pressure(&problem->film);
}

/* Of the rank with the most neighbours. */
static double interior_share(const fw_problem *problem, fw_layout layout, const fw_patch *patch) {
    const bool ring_x = problem->boundary.x == FW_X_PERIODIC,
               ring_z = problem->boundary.z == FW_Z_PERIODIC;
    const fw_edge x[] = {layout.ranks_x > 1 ? FW_EDGE_SHARED : FW_EDGE_OPEN,
                         layout.ranks_x > 2 - ring_x ? FW_EDGE_SHARED : FW_EDGE_OPEN},
                  z[] = {layout.ranks_z > 1 ? FW_EDGE_SHARED : FW_EDGE_OPEN,
                         layout.ranks_z > 2 - ring_z ? FW_EDGE_SHARED : FW_EDGE_OPEN};
    const fw_region interior = fw_interior(patch, x, z);
    return (double)interior.width * interior.rows / patch->nx / patch->nz;
}

double fw_predicted_step_seconds(const fw_problem *problem, fw_layout layout, fw_machine machine) {
    const fw_patch patch = fw_layout_largest(&problem->grid, layout);
    const bool overlaps = fw_schedule_for(problem, layout) == &fw_overlapped_schedule;
    const double ranks = (double)layout.ranks_x * layout.ranks_z,
                 work = fw_layout_work(&problem->grid, layout) / machine.cell_rate *
                        (overlaps ? overlap_cost : 1),
                 stage = overlaps ? work / FW_STAGES : 0,
                 bytes = 8 * patch.fields * fw_layout_ghosts(&problem->grid, layout);
    if (ranks == 1)
        return work;
    const double exchange = fmax(0, machine.latency + bytes / machine.bandwidth -
                                        stage * interior_share(problem, layout, &patch));
    return work + exchanges_per_step(problem) * exchange +
           fmax(0,
                fmax(2, ceil(log2(ranks))) * machine.latency - (overlaps ? stage + exchange : 0));
}

double fw_predicted_efficiency(const fw_problem *problem, fw_layout layout, fw_machine machine) {
    return fw_predicted_step_seconds(problem, (fw_layout){1, 1}, machine) /
           (fw_predicted_step_seconds(problem, layout, machine) * layout.ranks_x * layout.ranks_z);
}

int fw_ranks_that_pay(const fw_problem *problem, fw_machine machine) {
    fw_grid free_grid = problem->grid;
    free_grid.ranks_x = free_grid.ranks_z = 0;
    fw_layout layout;
    fw_error too_many;
    int ranks = 1;
    while (ranks < 1 << 29 &&
           fw_layout_choose(&free_grid, 2 * ranks, &layout, &too_many) == FW_OK &&
           fw_predicted_efficiency(problem, layout, machine) >= FW_PAYING_EFFICIENCY)
        ranks *= 2;
    return ranks;
}
