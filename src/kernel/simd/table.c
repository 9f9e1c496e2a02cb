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

const fw_kernel FW_PER_ISA(fw_kernel) = {.name = FW_KERNEL_NAME,
                                         .models = {FW_MODELS(ADDRESS)},
                                         .two_step = FW_PER_ISA(fw_two_step),
                                         .capillary = FW_PER_ISA(fw_capillary),

                                         .add_waiting = add_waiting,
                                         .curve = FW_PER_ISA(fw_curve),
                                         .derivative = FW_PER_ISA(fw_derivative),
                                         .scale = FW_PER_ISA(fw_scale)};
