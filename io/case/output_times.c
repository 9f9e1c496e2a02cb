#include "io/case/output_times.h"

#include "maths/instants.h"

int64_t fw_record_count(const fw_case *setup) {
    const double every = setup->output.every, from = setup->output.from;
    if (isnan(every))
        return setup->time.end > 0 && from == 0 ? 2 : 1;
    const int64_t ticks = fw_ticks_reached(setup->time.end, every),
                  up_to_from = fw_ticks_reached(from, every),
                  skipped = up_to_from - fw_reached(fw_tick(up_to_from - 1, every), from);
    return ticks - skipped + !fw_reached(fw_tick(ticks - 1, every), setup->time.end);
}

int64_t fw_station_samples_by(const fw_case *setup, double time) {
    return setup->output.stations.count > 0 ? fw_ticks_reached(time, setup->output.station_every)
                                            : 0;
}

double fw_station_bytes(const fw_case *setup) {
    return (double)fw_station_samples_by(setup, setup->time.end) *
           (16 + fw_value_bytes(setup) * setup->output.stations.count * setup->grid.cells_z);
}

int64_t fw_probe_sample_count(const fw_case *setup) {
    return setup->output.probes.count > 0
               ? fw_ticks_reached(setup->time.end, setup->output.probe_every)
               : 0;
}

double fw_probe_bytes(const fw_case *setup) {
    return 8.0 * (double)fw_probe_sample_count(setup) * (setup->output.probes.count + 1);
}
