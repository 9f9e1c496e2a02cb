#include "setup/aliasing.h"

#include "resolution/shortest_waves.h"
#include "setup/load.h"

/* Two samples a wave are the least, and the shortest wave is only an estimate. */
static fw_sampling judge(double wave, double unit, double step) {
    return (fw_sampling){2.4 * step * unit > wave, wave, wave / (4 * unit)};
}

/* Nothing says how short the waves of an input file are, so they may be any that the cells resolve.
 */
static fw_sampling judge_stride(const fw_case *setup, double wave, double cell, fw_picks picks) {
    const bool has_file = setup->input_files[FW_INITIAL_INPUT] ||
                          setup->input_files[FW_GAS_INPUT] || setup->input_files[FW_INLET_INPUT];
    return picks.stride > 1 && picks.count > 1
               ? judge(has_file ? fmin(wave, 12 * cell) : wave, cell, picks.stride)
               : (fw_sampling){false};
}

fw_aliasing fw_aliasing_of(const fw_case *setup) {
    const fw_problem problem = fw_case_problem(setup);
    const fw_selection cells = setup->output.cells;
    const bool has_stations = setup->output.stations.count > 0;
    fw_shortest_waves shortest;
    fw_error reported_by_the_run;
    if ((cells.x.stride == 1 && cells.z.stride == 1 && !has_stations) ||
        fw_expect_waves(&problem, &shortest, &reported_by_the_run) != FW_OK)
        return (fw_aliasing){0};
    double cell = 0;
    for (int k = 0; k < cells.x.count; k++)
        cell = fmax(cell, fw_cell_size(&setup->grid, fw_picked_cell(cells.x, k)));
    return (fw_aliasing){judge_stride(setup, shortest.along_x, cell, cells.x),
                         judge_stride(setup, shortest.along_z, setup->grid.dz, cells.z),
                         has_stations && !fw_is_chosen(setup, "output.station_every")
                             ? judge(shortest.period, 1, setup->output.station_every)
                             : (fw_sampling){false}};
}
