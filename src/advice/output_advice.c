/* Warnings about samples that cannot show the waves. */
#include "advice/advice.h"
#include "io/case/settings.h"
#include "io/case/usage.h"
#include "resolution/need.h"
#include "setup/aliasing.h"
#include "setup/load.h"

static void on_sponge(fw_adviser to, const fw_case *setup, const char *key,
                      const fw_points *points) {
    const fw_grid *grid = &setup->grid;
    const fw_problem problem = fw_case_problem(setup);
    const fw_cell_range clear = fw_cells_clear_of_sponges(&problem);
    /* Cells that move with the wall have theirs beyond the domain. */
    const bool at_start = clear.first > 0 && setup->frame != FW_FRAME_STRIP;
    for (int k = 0; k < points->count && setup->scheme.name == FW_HIGH_ORDER; k++) {
        const double x = points->at[k].x;
        if ((at_start && x < fw_cell_x(grid, clear.first - 1)) ||
            (clear.end < grid->cells_x && x > fw_cell_x(grid, clear.end))) {
            fw_warn(to,
                    "%s: the one at x = %s lies in the sponge before the domain's end, which damps "
                    "the waves; move it, or lengthen the domain",
                    key, fw_say_as(setup, key, x).chars);
            return;
        }
    }
}

static void on_aliasing(fw_adviser to, const fw_case *setup) {
    const fw_aliasing found = fw_aliasing_of(setup);
    for (int axis = 0; axis < 2; axis++) {
        const fw_sampling stride = axis == 0 ? found.stride_x : found.stride_z;
        if (stride.aliases)
            fw_warn(to,
                    "output.stride_%c aliases waves of %s, so the records will show longer ones "
                    "that are not there; the values at stations and in statistics stay right. To "
                    "keep the waves, "
                    "lower it to %.0f",
                    "xz"[axis], fw_say_roughly(&setup->message_units, FW_LENGTH, stride.wave).chars,
                    fmax(1, floor(stride.advised)));
    }
    if (found.stations.aliases)
        fw_warn(to,
                "output.station_every aliases waves with a period of %s, so the stations will give "
                "no waviness or spectra; lower it to %s, or leave it out",
                fw_say_roughly(&setup->message_units, FW_TIME, found.stations.wave).chars,
                fw_say_roughly(&setup->message_units, FW_TIME, found.stations.advised).chars);
}

static void on_band(fw_adviser to, const fw_case *setup) {
    const double needed =
        FW_WAVES_FOR_WAVINESS * fw_band_of(setup).longest / fw_carrying_speed(&setup->film);
    if (setup->output.stations.count == 0)
        fw_warn(to, "analysis.band has no effect without output.stations");
    else if (setup->time.end - fmax(setup->output.statistics_from, 0) < needed)
        fw_warn(to,
                "analysis.band: too little film will pass the stations for its longest wave; let "
                "time.end lie %s or more after output.statistics_from",
                fw_say_roughly(&setup->message_units, FW_TIME, needed).chars);
}

void fw_advise_on_output(fw_adviser to, const fw_case *setup) {
    on_sponge(to, setup, "output.probes", &setup->output.probes);
    on_sponge(to, setup, "output.stations", &setup->output.stations);
    on_aliasing(to, setup);
    if (setup->analysis.band.count > 0)
        on_band(to, setup);
    if (setup->output.stations.count == 0 && !isnan(setup->output.station_every))
        fw_warn(to, "output.station_every has no effect without output.stations");
    if (!fw_is_3d(&setup->grid) && (setup->output.window_z.count > 0 || setup->output.stride_z > 1))
        fw_warn(to, "output.window_z and output.stride_z have no effect in a 2-D run");
    if (setup->output.statistics_from > setup->time.end)
        fw_warn(to, "output.statistics_from lies after time.end, so no statistics are gathered");
}
