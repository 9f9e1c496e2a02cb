/* The entry points of one instruction set's kernel. */
#include "kernel/simd/gather.h"

#define QUOTED(name) #name
#define NAME_OF(isa) QUOTED(isa)

FW_INLINE void measure_patch(const fw_sweep *sweep, terms with) {
    extremes found = no_extremes();
    for (int j = 0; j < sweep->patch->nz; j++)
        measure_row(sweep, j, (tile){0, sweep->patch->nx}, with, &found);
    report_extremes(&found, sweep->extremes);
}

static void measure(const fw_sweep *sweep) {
    FW_SPECIALISE(measure_patch, sweep, false);
}

const fw_kernel FW_PER_ISA(fw_kernel) = {
    NAME_OF(FW_ISA), FW_PER_ISA(fw_high_order), FW_PER_ISA(fw_two_step),  FW_PER_ISA(fw_capillary),
    measure,         FW_PER_ISA(fw_curve),      FW_PER_ISA(fw_derivative)};
