#include "io/case/output_times.h"

#include "maths/instants.h"

int64_t fw_record_count(const fw_case *setup) {
    if (isnan(setup->output.every))
        return setup->time.end > 0 ? 2 : 1;
    const int64_t ticks = fw_ticks_reached(setup->time.end, setup->output.every);
    return ticks + !fw_reached(fw_tick(ticks - 1, setup->output.every), setup->time.end);
}

int64_t fw_probe_sample_count(const fw_case *setup) {
    return setup->output.probes.count > 0
               ? fw_ticks_reached(setup->time.end, setup->output.probe_every)
               : 0;
}

double fw_probe_bytes(const fw_case *setup) {
    return 8.0 * (double)fw_probe_sample_count(setup) * (setup->output.probes.count + 1);
}
