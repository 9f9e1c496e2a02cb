/* Differences on six cells. They leave out their divisors, which factors.h folds into others. */
#ifndef FW_KERNEL_SIMD_STENCIL_H
#define FW_KERNEL_SIMD_STENCIL_H

#include "maths/real.h"

/* Cells -2 to 3. */
typedef struct {
    fw_real at[6];
} stencil;

/* Around the high face of the cell at `cells`, which lies on a vector's boundary. */
FW_INLINE stencil along_x(const double *cells) {
    return (stencil){{FW_LOAD_SHIFTED(cells, -2), FW_LOAD_SHIFTED(cells, -1), fw_load_once(cells),
                      FW_LOAD_SHIFTED(cells, 1), FW_LOAD_SHIFTED(cells, 2),
                      FW_LOAD_SHIFTED(cells, 3)}};
}

/* For a stencil that is used more than once. */
FW_INLINE stencil in_registers(stencil f) {
    return (stencil){{fw_in_register(f.at[0]), fw_in_register(f.at[1]), fw_in_register(f.at[2]),
                      fw_in_register(f.at[3]), fw_in_register(f.at[4]), fw_in_register(f.at[5])}};
}

/* Fourth-order central differences around at[2]: derivatives on a unit grid, times these. */
enum { FIRST_DIVISOR = 12, SECOND_DIVISOR = 12, THIRD_DIVISOR = 8 };

FW_INLINE fw_real first_difference(stencil f) {
    return fw_axpy(8, f.at[3] - f.at[1], f.at[0] - f.at[4]);
}
FW_INLINE fw_real second_difference(stencil f) {
    return fw_axpy(-30, f.at[2], fw_axpy(16, f.at[1] + f.at[3], -(f.at[0] + f.at[4])));
}
FW_INLINE fw_real third_difference(fw_real before, stencil f) {
    return fw_axpy(-13, f.at[3] - f.at[1], fw_axpy(-8, f.at[0] - f.at[4], before - f.at[5]));
}

#endif
