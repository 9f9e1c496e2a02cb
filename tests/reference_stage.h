/* One stage of the default scheme, written plainly. See reference_stage.c. */
#ifndef FW_TESTS_REFERENCE_STAGE_H
#define FW_TESTS_REFERENCE_STAGE_H

#include "kernel/kernel.h"

/* What the stage makes of h, qx and qz in cell (i, j). */
void reference_stage(const fw_stage *stage, int i, int j, double result[FW_FIELDS]);

#endif
