/* The probes of a result as CSV: time, then a column for each; in SI if there is a fluid. */
#ifndef FW_ANALYSIS_PROBE_TABLE_H
#define FW_ANALYSIS_PROBE_TABLE_H

#include "analysis/study.h"

fw_status fw_write_probe_table(const fw_study *study, const char *path, fw_error *error);

#endif
