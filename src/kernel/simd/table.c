/* The entry points of one instruction set's kernel. */
#include "kernel/denormals.h"

#include "kernel/simd/sample.h"

#define DECLARATION(model) extern const fw_model_kernel FW_PER_ISA(model##_kernel);
#define ADDRESS(model) &FW_PER_ISA(model##_kernel),
FW_MODELS(DECLARATION)

static void add_waiting(const fw_statistics *statistics, const fw_patch *patch) {
    const tile all = {0, patch->nx};
    const unsigned mode = fw_flush_denormals(); /* as in a stage */
    for (int j = 0; j < patch->nz; j++)
        add_samples(statistics, statistics->count, waiting_row(statistics, j, all), j, all);
    fw_restore_denormals(mode);
}

FW_INLINE fw_real passing_value(const fw_passing *passing, int which, int n, int i) {
    return fw_axpy(passing->share_of_step[n], fw_load(passing->change[which] + i + n),
                   fw_load(passing->before[which] + i + n));
}

static void add_passing(const fw_fields *statistics, int j, int nx, const fw_passing *passing) {
    const unsigned mode = fw_flush_denormals();
    for (int i = 0; i < nx; i += FW_LANES) {
        fw_real sums[FW_STATISTICS];
        for (int k = 0; k < FW_STATISTICS; k++)
            sums[k] = fw_load(fw_row(statistics, k, j) + i);
        for (int n = 0; n < passing->count; n++)
            add_sample(sums, passing->samples[n], passing_value(passing, FW_LOWEST, n, i),
                       passing_value(passing, FW_HIGHEST, n, i),
                       passing_value(passing, FW_MEAN, n, i));
        for (int k = 0; k < FW_STATISTICS; k++)
            fw_store(fw_row(statistics, k, j) + i, sums[k]);
    }
    fw_restore_denormals(mode);
}

const fw_kernel FW_PER_ISA(fw_kernel) = {.name = FW_KERNEL_NAME,
                                         .models = {FW_MODELS(ADDRESS)},
                                         .two_step = FW_PER_ISA(fw_two_step),
                                         .capillary = FW_PER_ISA(fw_capillary),
                                         .add_waiting = add_waiting,
                                         .add_passing = add_passing,
                                         .curve = FW_PER_ISA(fw_curve),
                                         .derivative = FW_PER_ISA(fw_derivative),
                                         .scale = FW_PER_ISA(fw_scale)};
