/* The streaming bound: a loop that only reads and writes the arrays that the stages of a step
 * read and write, laid out and allocated as the solver's are. Prints cell-steps per second.
 *
 *     stream CELLS_X CELLS_Z STEPS */
#include <stdio.h>
#include <stdlib.h>

#include "base/stopwatch.h"
#include "kernel/patch.h"
#include "kernel/runge_kutta.h"

#ifdef __x86_64__
#define WIDEST __attribute__((target_clones("avx512f", "avx2", "default")))
#else
#define WIDEST
#endif

WIDEST static void first_stage(const double *restrict state, double *restrict work, size_t count) {
    for (size_t k = 0; k < count; k++)
        work[k] = 0.5 * state[k] + 1;
}

WIDEST static void later_stage(const double *restrict state, double *restrict work, size_t count) {
    for (size_t k = 0; k < count; k++)
        work[k] = 0.25 * work[k] + state[k];
}

int main(int argc, char **argv) {
    if (argc != 4) {
        fputs("usage: stream CELLS_X CELLS_Z STEPS\n", stderr);
        return FW_BAD_INPUT;
    }
    const fw_grid grid = {.cells_x = (int)strtol(argv[1], NULL, 10),
                          .cells_z = (int)strtol(argv[2], NULL, 10)};
    const long steps = strtol(argv[3], NULL, 10);
    const fw_patch patch = fw_patch_make(&grid, 0, 0, grid.cells_x, grid.cells_z);
    const size_t count = (size_t)patch.fields * (size_t)fw_cell_count(&grid);
    fw_fields copies[2];
    fw_error error;
    for (int k = 0; k < 2; k++)
        if (fw_fields_allocate(&copies[k], &patch, patch.fields, false, &error) != FW_OK) {
            fprintf(stderr, "%s\n", error.message);
            return FW_IO_FAILURE;
        }
    const double start = fw_now();
    for (long step = 0; step < steps; step++) {
        const double *state = copies[step % 2].memory;
        double *work = copies[1 - step % 2].memory;
        first_stage(state, work, count);
        for (int k = 1; k < FW_STAGES; k++)
            later_stage(state, work, count);
    }
    printf("%.6g\n", fw_cell_count(&grid) * (double)steps / (fw_now() - start));
    return copies[0].memory[0] >= 0 ? FW_OK : FW_BREAKDOWN;
}
