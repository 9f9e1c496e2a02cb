/* The entry points of one instruction set's kernel. */
#include "kernel/simd/gather.h"

FW_INLINE void measure_patch(const fw_sweep *sweep, terms with) {
    extremes found = no_extremes();
    for (int j = 0; j < sweep->patch->nz; j++)
        measure_row(sweep, j, (tile){0, sweep->patch->nx}, with, &found);
    report_extremes(&found, sweep->extremes);
}

static void measure(const fw_sweep *sweep) {
    FW_SPECIALISE(sweep, false, measure_patch, sweep);
}

const fw_kernel FW_PER_ISA(fw_kernel) = {
    FW_KERNEL_NAME, FW_PER_ISA(fw_high_order), FW_PER_ISA(fw_two_step),  FW_PER_ISA(fw_capillary),
    measure,        FW_PER_ISA(fw_curve),      FW_PER_ISA(fw_derivative)};
