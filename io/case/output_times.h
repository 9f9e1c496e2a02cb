/* How many records and probe samples a case asks for. */
#ifndef FW_IO_CASE_OUTPUT_TIMES_H
#define FW_IO_CASE_OUTPUT_TIMES_H

#include <stdint.h>

#include "io/case/case.h"

/* Of the whole run. */
int64_t fw_record_count(const fw_case *setup);
int64_t fw_probe_sample_count(const fw_case *setup);

/* Of all the probes' samples and their times. */
double fw_probe_bytes(const fw_case *setup);

#endif
