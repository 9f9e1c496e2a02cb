/* The disk space that a run needs, and whether it will find it. Not collective. */
#ifndef FW_RUN_DISK_H
#define FW_RUN_DISK_H

#include "io/case/case.h"

double fw_result_bytes(const fw_case *setup);
double fw_checkpoint_bytes(const fw_case *setup);

/* Refuses a run whose files would not fit beside output.file. */
fw_status fw_check_disk(const fw_case *setup, fw_error *error);

#endif
