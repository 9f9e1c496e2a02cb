/* The knife model of jet wiping: no inertia and no surface tension. With G = 1 - p_x, a flat film
 * on the moving substrate carries q = G h^3/3 + tx h^2/2 - h. The least that any x lets pass upward
 * is the flow rate. */
#ifndef FW_JET_KNIFE_H
#define FW_JET_KNIFE_H

#include "jet/jet.h"

typedef struct {
    double rate;   /* negative: upward. -2/3 without a jet */
    double offset; /* of the choking point from the jet */
} fw_knife;

fw_knife fw_knife_solve(const fw_jet_state *jet);

/* The thin or the thick (run-back) film that carries `rate` under gravity G and this shear. */
double fw_knife_thickness(double rate, double gravity, double shear, bool thick);

/* The film at `offset` from the jet: thin above the choking point, thick below it. */
double fw_knife_profile(const fw_jet_state *jet, fw_knife knife, double offset);

#endif
