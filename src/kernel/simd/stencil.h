/* Differences on seven cells. They leave out their divisors, which factors.h folds into others. */
#ifndef FW_KERNEL_SIMD_STENCIL_H
#define FW_KERNEL_SIMD_STENCIL_H

#include "maths/real.h"

/* A cell, and those one, two and three places before and after it. What is not used is not loaded.
 */
typedef struct {
    fw_real before[3], here, after[3];
} stencil;

/* Of the values at(-3) to at(3). */
#define STENCIL_OF(at, ...)                                                     \
    ((stencil){{at(__VA_ARGS__, -1), at(__VA_ARGS__, -2), at(__VA_ARGS__, -3)}, \
               at(__VA_ARGS__, 0),                                              \
               {at(__VA_ARGS__, 1), at(__VA_ARGS__, 2), at(__VA_ARGS__, 3)}})

/* Around the cell at `cells`, which lies on a vector's boundary. */
FW_INLINE stencil along_x(const double *cells) {
    return STENCIL_OF(FW_LOAD_SHIFTED, cells);
}

/* For a stencil that is used more than once. */
FW_INLINE stencil in_registers(stencil f) {
    return (stencil){
        {fw_in_register(f.before[0]), fw_in_register(f.before[1]), fw_in_register(f.before[2])},
        fw_in_register(f.here),
        {fw_in_register(f.after[0]), fw_in_register(f.after[1]), fw_in_register(f.after[2])}};
}

FW_INLINE fw_real rise(stencil f, int reach) {
    return f.after[reach - 1] - f.before[reach - 1];
}
FW_INLINE fw_real around(stencil f, int reach) {
    return f.after[reach - 1] + f.before[reach - 1];
}

/* Sixth-order central differences: derivatives on a unit grid, times these. */
#define FIRST_DIVISOR 60.0
#define SECOND_DIVISOR 90.0
#define THIRD_DIVISOR (240.0 / 7)

FW_INLINE fw_real first_difference(stencil f) {
    return fw_axpy(45, rise(f, 1), fw_axpy(-9, rise(f, 2), rise(f, 3)));
}
FW_INLINE fw_real second_difference(stencil f) {
    return fw_axpy(-245, f.here,
                   fw_axpy(135, around(f, 1), fw_axpy(-13.5, around(f, 2), around(f, 3))));
}
/* `widest` is the rise from four places before to four after. */
FW_INLINE fw_real third_difference(stencil f, fw_real widest) {
    return fw_axpy(-488.0 / 7, rise(f, 1),
                   fw_axpy(338.0 / 7, rise(f, 2), fw_axpy(-72.0 / 7, rise(f, 3), widest)));
}

#endif
