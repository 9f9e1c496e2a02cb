#include "forecast/scaling_model.h"

#include <math.h>

#include "zone/schedule.h"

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

static double reduction_seconds(fw_layout whole, fw_machine machine) {
    const double ranks = (double)whole.ranks_x * whole.ranks_z;
    return ranks > 1 ? fmax(2, ceil(log2(ranks))) * machine.latency : 0;
}

static double exchange_seconds(const fw_grid *grid, fw_layout layout, fw_machine machine) {
    const double bytes =
        8 * fw_layout_largest(grid, layout).fields * fw_layout_ghosts(grid, layout);
    return bytes > 0 ? machine.latency + bytes / machine.bandwidth : 0;
}

/* On `layout`, which is `whole` or a part of it. */
static double step_seconds(const fw_problem *problem, fw_layout layout, fw_layout whole,
                           fw_machine machine) {
    const fw_patch patch = fw_layout_largest(&problem->grid, layout);
    const bool overlaps = fw_schedule_for(problem, layout) == &fw_overlapped_schedule;
    const double work = fw_layout_work(&problem->grid, layout) / machine.cell_rate *
                        (overlaps ? overlap_cost : 1),
                 stage = overlaps ? work / FW_STAGES : 0,
                 exchange = fmax(0, exchange_seconds(&problem->grid, layout, machine) -
                                        stage * interior_share(problem, layout, &patch)),
                 hidden = overlaps && !fw_moves_with_wall(problem) ? stage + exchange : 0;
    return work + exchanges_per_step(problem) * exchange +
           fmax(0, reduction_seconds(whole, machine) - hidden);
}

/* What a round takes beyond its steps. */
static double round_seconds(const fw_zones *zones, fw_layout whole, fw_machine machine) {
    const fw_problem *far = &zones->of[FW_FAR];
    const fw_layout layout = fw_zone_layout(zones, FW_FAR, whole);
    const fw_patch patch = fw_layout_largest(&far->grid, layout);
    const int transfers = 1 + zones->has[FW_NEAR], agreements = zones->has[FW_NEAR] ? 6 : 2;
    const double columns = fmin(far->strip.cells_per_step, patch.nx) + zones->band,
                 sent = whole.ranks_x == 1
                            ? 0
                            : transfers * (1 + log2(whole.ranks_x)) * machine.latency +
                                  8 * patch.fields * patch.nz * columns / machine.bandwidth;
    return sent + exchange_seconds(&far->grid, layout, machine) +
           agreements * reduction_seconds(whole, machine);
}

double fw_predicted_seconds(const fw_forecast *forecast, fw_layout layout, fw_machine machine) {
    const fw_zones *zones = &forecast->zones;
    double seconds = 0;
    for (int k = 0; k < FW_ZONES; k++) {
        fw_machine own = machine;
        own.cell_rate = isnan(machine.cell_rate) ? forecast->of[k].cell_rate : machine.cell_rate;
        if (zones->has[k])
            seconds += fmax(forecast->of[k].expected_steps, 1e-9) *
                       (step_seconds(&zones->of[k], fw_zone_layout(zones, k, layout), layout, own) +
                        (k == FW_FAR ? round_seconds(zones, layout, own) : 0));
    }
    return seconds;
}

double fw_predicted_efficiency(const fw_forecast *forecast, fw_layout layout, fw_machine machine) {
    return fw_predicted_seconds(forecast, (fw_layout){1, 1}, machine) /
           (fw_predicted_seconds(forecast, layout, machine) * layout.ranks_x * layout.ranks_z);
}

int fw_ranks_that_pay(const fw_grid *grid, const fw_forecast *forecast, fw_machine machine) {
    fw_grid free_grid = *grid;
    free_grid.ranks_x = free_grid.ranks_z = 0;
    fw_layout layout;
    fw_error too_many;
    int ranks = 1;
    while (ranks < 1 << 29 &&
           fw_layout_choose(&free_grid, fw_parts_of(&forecast->zones), 2 * ranks, &layout,
                            &too_many) == FW_OK &&
           fw_predicted_efficiency(forecast, layout, machine) >= FW_PAYING_EFFICIENCY)
        ranks *= 2;
    return ranks;
}
