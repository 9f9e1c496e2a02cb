/* What a formula can do within a box of x, z and t, by interval arithmetic. Unlike samples, this
 * cannot miss a short pulse. */
#ifndef FW_FORMULA_ENCLOSURE_H
#define FW_FORMULA_ENCLOSURE_H

#include <stdbool.h>
#include <stdint.h>

#include "formula/lattice.h"
#include "formula/postfix.h"

typedef struct {
    fw_interval x, z, t;
    bool smallest; /* the grid resolves nothing within it, so neither is a pole there resolved */
} fw_box;

typedef struct {
    double low, high;
    double slope;      /* bounds |d/dt|, jumps aside */
    double frequency;  /* bounds the angular frequency of its smooth parts */
    uint64_t switches; /* the side that each jump and kink is on; "undecided" is a side too */
    bool timed;        /* it changes with t, other than by jumps */
    bool spatial;      /* it differs from place to place within the box */
    bool travels;      /* it may have a jump or kink whose time depends on the place */
} fw_enclosure;

/* `stack` has room for as many values as the formula has instructions. */
fw_enclosure fw_enclose(const fw_postfix *formula, const fw_box *box, fw_enclosure *stack);

#endif
