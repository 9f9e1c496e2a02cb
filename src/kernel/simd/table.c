/* The entry points of one instruction set's kernel. */
#include "kernel/denormals.h"
#include "kernel/simd/extremes.h"
#include "kernel/simd/sample.h"

FW_INLINE void measure_patch(const fw_sweep *sweep, terms with) {
    extremes found = no_extremes();
    for (int j = 0; j < sweep->patch->nz; j++)
        measure_row(sweep, j, (tile){0, sweep->patch->nx}, with, &found);
    report_extremes(&found, sweep->extremes);
}

static void measure(const fw_sweep *sweep) {
    FW_SPECIALISE(sweep, false, measure_patch, sweep);
}

static void add_waiting(const fw_statistics *statistics, const fw_patch *patch) {
    const tile all = {0, patch->nx};
    const unsigned mode = fw_flush_denormals(); /* as in a sweep */
    for (int j = 0; j < patch->nz; j++)
        add_samples(statistics, statistics->count, waiting_row(statistics, j, all), j, all);
    fw_restore_denormals(mode);
}

const fw_kernel FW_PER_ISA(fw_kernel) = {.name = FW_KERNEL_NAME,
                                         .high_order = FW_PER_ISA(fw_high_order),
                                         .two_step = FW_PER_ISA(fw_two_step),
                                         .capillary = FW_PER_ISA(fw_capillary),
                                         .measure = measure,
                                         .add_waiting = add_waiting,
                                         .curve = FW_PER_ISA(fw_curve),
                                         .derivative = FW_PER_ISA(fw_derivative)};
