/* How many records and samples a case asks for. */
#ifndef FW_IO_CASE_OUTPUT_TIMES_H
#define FW_IO_CASE_OUTPUT_TIMES_H

#include <stdint.h>

#include "io/case/case.h"

/* Of the whole run. */
int64_t fw_record_count(const fw_case *setup);
int64_t fw_probe_sample_count(const fw_case *setup);

int64_t fw_station_samples_by(const fw_case *setup, double time);

/* Of all the samples and their times. */
double fw_probe_bytes(const fw_case *setup);
double fw_station_bytes(const fw_case *setup);

/* Of one value in a record, a statistic or a station's sample. */
static inline double fw_value_bytes(const fw_case *setup) {
    return setup->output.precision == FW_SINGLE ? 4 : 8;
}

#endif
