/* A plane gas jet that impinges on the film: the published fits of its pressure and shear.
 * docs/wiping.md gives the formulas and says how sure they are. */
#ifndef FW_JET_JET_H
#define FW_JET_JET_H

#include "formula/formula.h"

typedef enum { FW_JET_FAR, FW_JET_NEAR, FW_JET_AUTOMATIC } fw_jet_profile;

/* A jet as its user describes it, in formulas of z and t. The last three replace a fit. */
typedef struct {
    fw_expression position, nozzle_pressure, slot, standoff;
    fw_expression peak_pressure, half_width, peak_shear;
    int profile; /* fw_jet_profile */
} fw_nozzle;

/* Its formulas. */
typedef enum {
    FW_JET_POSITION,
    FW_JET_NOZZLE_PRESSURE,
    FW_JET_PEAK_PRESSURE,
    FW_JET_PEAK_SHEAR,
    FW_JET_SLOT,
    FW_JET_STANDOFF,
    FW_JET_HALF_WIDTH,
    FW_JET_INPUTS
} fw_jet_input;

const fw_expression *fw_nozzle_input(const fw_nozzle *nozzle, fw_jet_input which);

/* The jet at one z and t. It depends on the nozzle there and then, and on nothing else. */
typedef struct {
    fw_jet_profile profile;
    double position, peak_pressure, pressure_width, peak_shear, shear_width;
    double nozzle_pressure;                 /* NaN if not given */
    double ratio;                           /* stand-off over slot; NaN if either is not given */
    const struct fw_measured_jet *measured; /* if not NULL, it gives the shapes */
    double inputs[FW_JET_INPUTS];           /* of a nozzle; NaN for those that are not given */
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

/* In slots. Nearer than this, the automatic profile follows only the near fit's trends. */
#define FW_CORE_LENGTH 6.5

/* Where those shapes have kinks. */
#define FW_FAR_SHEAR_REACH 5.0
#define FW_NEAR_SHEAR_REACH 1.73
#define FW_NEAR_SHEAR_END 104.15

/* At `offset` from the jet. */
double fw_jet_pressure(const fw_jet_state *jet, double offset);
double fw_jet_gradient(const fw_jet_state *jet, double offset);
double fw_jet_shear(const fw_jet_state *jet, double offset);

/* Whether its fit is published for its ratio. */
bool fw_jet_in_range(const fw_jet_state *jet);

/* "near", "far" or "blend". */
const char *fw_jet_profile_name(const fw_jet_state *jet);

/* The jet at every z and t. Zeroed, there is none. */
typedef struct {
    bool present;
    const fw_nozzle *nozzle;      /* NULL if the jet is `start` everywhere and always */
    double epsilon;               /* of the film: it relates the scales of pressure and shear */
    fw_jet_state start;           /* at mid-span and t = 0 */
    double powers[FW_JET_INPUTS]; /* by which its inputs follow the one that fw_jet_with changes */
} fw_jet;

/* The nozzle must outlive the jet. Refuses one that makes no jet at the start. */
fw_status fw_jet_of_nozzle(fw_jet *jet, const fw_nozzle *nozzle, double epsilon, double mid_span,
                           fw_error *error);

static inline fw_jet fw_fixed_jet(fw_jet_state state) {
    return (fw_jet){.present = true, .start = state};
}

/* The variables that it depends on. */
unsigned fw_jet_uses(const fw_jet *jet);

/* The jet of a nozzle as in `state`, but for one input and those that follow it. */
fw_jet_state fw_jet_with(const fw_jet *jet, const fw_jet_state *state, fw_jet_input which,
                         double value);

/* Evaluates a jet, and remembers the last answer. */
typedef struct {
    const fw_jet *jet;
    fw_formula inputs[FW_JET_INPUTS];
    unsigned uses;
    double z, t; /* of `state` */
    fw_jet_state state;
} fw_jet_cursor;

fw_status fw_jet_open(fw_jet_cursor *cursor, const fw_jet *jet, fw_error *error);
void fw_jet_close(fw_jet_cursor *cursor);

/* Brings cursor->state to z and t. Refuses inputs that make no jet there. */
fw_status fw_jet_move(fw_jet_cursor *cursor, double z, double t, fw_error *error);

#endif
