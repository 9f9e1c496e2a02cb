/* A plane gas jet that impinges on the film: the published fits of its pressure and shear.
 * docs/wiping.md gives the formulas and says how sure they are. */
#ifndef FW_MODEL_JET_H
#define FW_MODEL_JET_H

#include "model/case_data.h"

/* The jet at one z and t. */
typedef struct fw_jet_state {
    double near_share; /* of the near-field profile; the rest is the far one */
    double position, peak_pressure, pressure_width, peak_shear, shear_width;
    double nozzle_pressure;                 /* NaN if not given */
    double ratio;                           /* stand-off over slot; NaN if either is not given */
    const struct fw_measured_jet *measured; /* if not NULL, it gives the shapes */
} fw_jet_state;

/* A jet from a file, at mid-span. It is one allocation. */
typedef struct fw_measured_jet {
    fw_jet_state state;
    int count;
    double values[]; /* `count` offsets from the jet, then as many pressures and shears */
} fw_measured_jet;

/* Pressure (even) and shear (odd) over their peaks, at s widths from the jet. */
double fw_jet_pressure_shape(fw_jet_profile profile, double s);
double fw_jet_shear_shape(fw_jet_profile profile, double s);

/* Where those shapes have kinks. */
#define FW_FAR_SHEAR_REACH 5.0
#define FW_NEAR_SHEAR_REACH 1.73
#define FW_NEAR_SHEAR_END 104.15

/* At `offset` from the jet. */
double fw_jet_pressure(const fw_jet_state *jet, double offset);
double fw_jet_gradient(const fw_jet_state *jet, double offset);
double fw_jet_shear(const fw_jet_state *jet, double offset);

/* Whether the fit that the case asks for is published for this ratio. */
bool fw_jet_in_range(const fw_case *setup, const fw_jet_state *jet);

/* "near", "far" or "blend". */
const char *fw_jet_profile_name(const fw_jet_state *jet);

enum { FW_JET_INPUTS = 7 };

typedef struct {
    const fw_case *setup;
    fw_formula inputs[FW_JET_INPUTS];
    unsigned uses;
    double z, t; /* of `state` */
    fw_jet_state state;
} fw_jet;

/* The variables that any of its keys use. */
unsigned fw_jet_uses(const fw_case *setup);

fw_status fw_jet_open(fw_jet *jet, const fw_case *setup, fw_error *error);
void fw_jet_close(fw_jet *jet);

/* Brings jet->state to z and t. Refuses inputs that make no jet there. */
fw_status fw_jet_move(fw_jet *jet, double z, double t, fw_error *error);

/* Sets jet.near_share, which all of the above need. */
fw_status fw_jet_find_blend(fw_case *setup, fw_error *error);

/* The jet at mid-span and t = 0. */
fw_status fw_jet_at_start(const fw_case *setup, fw_jet_state *state, fw_error *error);

#endif
