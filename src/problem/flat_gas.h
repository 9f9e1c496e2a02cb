/* The part of a problem's gas that linear theory can take in. Not collective. */
#ifndef FW_PROBLEM_FLAT_GAS_H
#define FW_PROBLEM_FLAT_GAS_H

#include "problem/problem.h"

/* The film, with the pressure and the shear along x that are formulas of h alone or constants. A
 * pressure that rises with h acts as an incline does. The flags say what gas is left out. */
typedef struct {
    fw_film film;
    bool varies;   /* in space or time, or it shears along z */
    bool is_rough; /* it has a jump, a corner or no value at h0 */
} fw_flat_gas;

fw_flat_gas fw_flat_gas_of(const fw_problem *problem);

/* The same film as waves of a tenth of h0 feel it, which takes in a rough gas too. */
fw_film fw_film_under_waves(const fw_problem *problem);

/* An inlet gives the flow rate of h0 without gas. This is the nearest thickness that carries that
 * rate under a shear of h alone; NaN if there is none. */
double fw_settled_thickness(const fw_problem *problem);

#endif
