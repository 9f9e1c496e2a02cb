#include "forecast/scaling_model.h"

#include <math.h>

static int exchanges_per_step(const fw_case *setup) {
    return setup->scheme.name == FW_HIGH_ORDER ? 3 : 1 + fw_has_own_pressure(&setup->film);
}

fw_machine fw_assumed_machine(const fw_case *setup) {
    /* Between what the AVX2 and the AVX-512 kernel do on a recent core. */
    const double sweeps_per_second = fw_is_3d(&setup->grid) ? 200e6 : 550e6;
    return (fw_machine){sweeps_per_second / exchanges_per_step(setup), 2e-6, 1e9};
}

double fw_predicted_step_seconds(const fw_case *setup, fw_layout layout, fw_machine machine) {
    const fw_patch patch = fw_layout_largest(&setup->grid, layout);
    const int sides = 2 * (layout.ranks_x > 1) + 2 * (layout.ranks_z > 1);
    const double bytes = 8 * patch.fields * fw_layout_ghosts(&setup->grid, layout);
    return fw_layout_work(&setup->grid, layout) / machine.cell_rate +
           exchanges_per_step(setup) * (sides * machine.latency + bytes / machine.bandwidth) +
           ceil(log2((double)layout.ranks_x * layout.ranks_z)) * machine.latency;
}

double fw_predicted_efficiency(const fw_case *setup, fw_layout layout, fw_machine machine) {
    return fw_predicted_step_seconds(setup, (fw_layout){1, 1}, machine) /
           (fw_predicted_step_seconds(setup, layout, machine) * layout.ranks_x * layout.ranks_z);
}

int fw_ranks_that_pay(const fw_case *setup, fw_machine machine) {
    fw_grid free_grid = setup->grid;
    free_grid.ranks_x = free_grid.ranks_z = 0;
    fw_layout layout;
    fw_error too_many;
    int ranks = 1;
    while (ranks < 1 << 29 &&
           fw_layout_choose(&free_grid, 2 * ranks, &layout, &too_many) == FW_OK &&
           fw_predicted_efficiency(setup, layout, machine) >= FW_PAYING_EFFICIENCY)
        ranks *= 2;
    return ranks;
}
