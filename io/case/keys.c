#include "io/case/keys.h"

#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "base/text.h"
#include "model/model.h"

/* Each list follows the order of its enum in the headers. */
static const char *const configurations[] = {"moving", "falling", NULL};
static const char *const boundaries_x[] = {"inlet", "periodic", "open", NULL};
static const char *const frames[] = {"automatic", "fixed", "strip", NULL};
static const char *const unit_systems[] = {"dimensionless", "si", NULL};
static const char *const boundaries_z[] = {"periodic", "wall", "open", NULL};
static const char *const perturbations[] = {"flow-rate", "both", "thickness", NULL};
static const char *const schemes[] = {"high-order", "blended", "lax-wendroff", "lax-friedrichs",
                                      NULL};
static const char *const limiters[] = {"minmod", "van-albada-1", "van-albada-2", "van-leer",
                                       "koren",  "hcus",         "hquick",       NULL};
static const char *const low_fluxes[] = {"local", "published", NULL};
static const char *const jet_profiles[] = {"far", "near", "automatic", NULL};
static const char *const precisions[] = {"double", "single", NULL};
static const char *const outputs[] = {"h", "qx", "qz", "surface_velocity", "wall_shear", NULL};

enum { X = FW_USES_X, Z = FW_USES_Z, T = FW_USES_T, H = FW_USES_H };

/* Most keys have the name of their member. */
#define KEY(member) KEY_AT(#member, member)
#define KEY_AT(key, member) .name = (key), .offset = offsetof(fw_case, member), .kind
#define JET(member) .acts = FW_IN_JET, KEY_AT("jet." #member, nozzle.member)

// clang-format off
const fw_key fw_keys[] = {
    {KEY(film.configuration) = FW_CHOICE, "a substrate that moves up (towards -x), or a fixed wall",
     .fallback = "moving", .choices = configurations},
    {KEY(film.model) = FW_CHOICE, "the paper's integral model, or the weighted-residual one, which agrees with Navier-Stokes on small waves",
     .fallback = "integral", .choices = fw_model_names},
    {KEY(film.angle) = FW_NUMBER, "of the wall from the horizontal, in degrees; above 90 the film hangs under it",
     .fallback = "90", .quantity = FW_ANGLE},
    {KEY(film.epsilon) = FW_NUMBER, "film parameter; refused when there is a fluid. At 0 the second-order terms drop out",
     .derived = "from the fluid, else 0", .sign = FW_NOT_NEGATIVE, .most = 100},
    {KEY(film.delta) = FW_NUMBER, "reduced Reynolds number; refused when there is a fluid",
     .derived = "from the fluid", .sign = FW_POSITIVE, .most = 1e9},
    {KEY(film.h0) = FW_NUMBER, "flat-film thickness; with a unit on a falling film it sets the scales",
     .derived = "1 on a falling film; with a [jet], the knife model's coating", .quantity = FW_THICKNESS, .sign = FW_POSITIVE, .most = 1e3},
    {KEY(film.speed) = FW_NUMBER, "the substrate's speed, or twice the surface speed of a falling film; sets the scales",
     .quantity = FW_SPEED, .sign = FW_POSITIVE},
    {KEY(film.reynolds) = FW_NUMBER, "the scales of speed and thickness multiplied, over the kinematic viscosity; sets the scales in place of film.speed. On a falling film this is 3 q/nu: "
     "three times a laboratory's Re", .sign = FW_POSITIVE},
    {KEY(film.flow_rate) = FW_NUMBER, "q, per width; sets a falling film's scales", .quantity = FW_WETTING_RATE, .sign = FW_POSITIVE},
    {KEY(film.capillarity) = FW_SWITCH, "surface tension in the equations", .fallback = "on"},

    {KEY(fluid.name) = FW_CHOICE, "a known fluid; the next three keys override its properties",
     .choices = fw_fluid_names},
    {KEY(fluid.density) = FW_NUMBER, "density", .quantity = FW_DENSITY, .sign = FW_POSITIVE},
    {KEY(fluid.viscosity) = FW_NUMBER, "kinematic or dynamic viscosity, as its unit says",
     .quantity = FW_KINEMATIC_VISCOSITY, .sign = FW_POSITIVE},
    {KEY(fluid.surface_tension) = FW_NUMBER, "surface tension", .quantity = FW_TENSION, .sign = FW_POSITIVE},

    {KEY(grid.length_x) = FW_NUMBER, "length along gravity", .derived = "with a [jet], as far below it as the coating needs",
     .quantity = FW_LENGTH, .sign = FW_POSITIVE, .most = 1e12},
    {KEY(grid.cells_x) = FW_INTEGER, "cells along x, 4 or more, all of one size", .derived = "automatic", .sign = FW_POSITIVE, .most = 1e8},
    {KEY(grid.spacing_x) = FW_FIELD, "size of the cells along x, in place of grid.cells_x", .derived = "automatic",
     .quantity = FW_LENGTH, .variables = X, .sign = FW_POSITIVE},
    {KEY(grid.refine_x) = FW_NUMBER, "divides that size, given or automatic", .fallback = "1", .sign = FW_POSITIVE},
    {KEY(grid.length_z) = FW_NUMBER, "width of the strip", .derived = "2-D: 1",
     .quantity = FW_LENGTH, .sign = FW_POSITIVE, .most = 1e12},
    {KEY(grid.cells_z) = FW_INTEGER, "cells along z, or automatic; 1 is a 2-D run", .fallback = "1", .may_be_automatic = true, .sign = FW_POSITIVE, .most = 1e8},
    {KEY_AT("grid.frame", frame) = FW_CHOICE, "fixed: the cells stand still. strip: most of them move with the wall. automatic: strip where that is valid and pays",
     .fallback = "automatic", .choices = frames},
    {KEY(grid.ranks_x) = FW_INTEGER, "ranks along x", .derived = "automatic",
     .sign = FW_NOT_NEGATIVE, .most = 1e8, .may_change = true},
    {KEY(grid.ranks_z) = FW_INTEGER, "ranks along z", .derived = "automatic",
     .sign = FW_NOT_NEGATIVE, .most = 1e8, .may_change = true},

    {KEY(strip.start) = FW_NUMBER, "in the strip's frame, the highest x of the cells that move with the wall", .derived = "clear of inlet, jet and gas",
     .quantity = FW_LENGTH, .sign = FW_POSITIVE},
    {KEY(strip.cells_per_step) = FW_NUMBER, "the most cells that the wall moves in one step of those", .derived = "automatic", .sign = FW_POSITIVE, .most = 1000},
    {KEY(strip.refinement) = FW_INTEGER, "divides the cells that stand still, unless they are graded", .derived = "automatic", .sign = FW_POSITIVE, .most = 64},

    {KEY(boundary.x) = FW_CHOICE, "the ends; an inlet lies upstream, and its other end is open",
     .derived = "inlet; with a [jet], open", .choices = boundaries_x},
    {KEY(boundary.z) = FW_CHOICE, "the sides", .fallback = "periodic", .choices = boundaries_z},

    {KEY(initial.h) = FW_FIELD, "thickness at t = 0", .derived = "h0; with a [jet], the knife model's film",
     .quantity = FW_THICKNESS, .variables = X | Z, .acts = FW_AT_START},
    {KEY(initial.qx) = FW_FIELD, "flow rate along x at t = 0", .derived = "h^3/3 + alpha h",
     .quantity = FW_FLOW_RATE, .variables = X | Z | H, .acts = FW_AT_START},
    {KEY(initial.qz) = FW_FIELD, "flow rate along z at t = 0", .derived = "0",
     .quantity = FW_FLOW_RATE, .variables = X | Z | H, .acts = FW_AT_START, .only_3d = true},
    {KEY_AT("initial.noise", initial.noise.size) = FW_NUMBER, "standard deviation of band-limited noise on the first h, relative to it",
     .fallback = "0", .sign = FW_NOT_NEGATIVE},
    {KEY_AT("initial.noise_wavelength", initial.noise.wavelength) = FW_NUMBER, "shortest wavelength in that noise, along x and z",
     .fallback = "4", .quantity = FW_LENGTH, .sign = FW_POSITIVE},
    {KEY_AT("initial.seed", initial.noise.seed) = FW_INTEGER, "picks that noise", .fallback = "0", .sign = FW_NOT_NEGATIVE, .most = INT_MAX},
    {KEY_AT("initial.file", input_files[FW_INITIAL_INPUT]) = FW_INPUT_PATH, "start from the last record of a NetCDF file, interpolated to this grid"},

    {KEY(inlet.frequency) = FW_NUMBER, "f in the signal s = amplitude shape(z) sin(2 pi f t)",
     .fallback = "0", .quantity = FW_FREQUENCY, .sign = FW_NOT_NEGATIVE},
    {KEY(inlet.amplitude) = FW_NUMBER, "relative amplitude of the signal", .fallback = "0"},
    {KEY(inlet.shape) = FW_FIELD, "spanwise shape of the signal", .fallback = "1", .variables = Z, .acts = FW_AT_INLET},
    {KEY(inlet.signal) = FW_FIELD, "a formula in place of s", .variables = Z | T, .acts = FW_AT_INLET},
    {KEY_AT("inlet.file", input_files[FW_INLET_INPUT]) = FW_INPUT_PATH, "table or NetCDF file of a signal against time and z; shape(z) times it is added to s"},
    {KEY(inlet.noise) = FW_NUMBER, "standard deviation of band-limited noise added to s",
     .fallback = "0", .sign = FW_NOT_NEGATIVE},
    {KEY(inlet.seed) = FW_INTEGER, "picks the noise", .fallback = "1", .sign = FW_NOT_NEGATIVE, .most = INT_MAX},
    {KEY(inlet.noise_frequency) = FW_NUMBER, "highest frequency in the noise",
     .fallback = "0.25", .quantity = FW_FREQUENCY, .sign = FW_POSITIVE, .most = 1e6},
    {KEY(inlet.noise_wavelength) = FW_NUMBER, "shortest spanwise wavelength in the noise",
     .fallback = "4", .quantity = FW_LENGTH, .sign = FW_POSITIVE},
    {KEY(inlet.perturb) = FW_CHOICE, "what s changes. flow-rate: qx = q0 (1 + s), and h stays h0. both: that qx, and the "
     "h of the flat film that carries it. thickness: h = h0 (1 + s), and that flat film's qx", .fallback = "flow-rate", .choices = perturbations},

    {KEY(gas.pressure) = FW_FIELD, "gas pressure on the film", .derived = "0", .quantity = FW_PRESSURE, .variables = X | Z | T | H,
     .acts = FW_IN_GAS},
    {KEY(gas.shear_x) = FW_FIELD, "gas shear along x", .derived = "0", .quantity = FW_SHEAR, .variables = X | Z | T | H,
     .acts = FW_IN_GAS},
    {KEY(gas.shear_z) = FW_FIELD, "gas shear along z; ignored in 2-D", .derived = "0", .quantity = FW_SHEAR, .variables = X | Z | T | H,
     .acts = FW_IN_GAS, .only_3d = true},
    {KEY_AT("gas.file", input_files[FW_GAS_INPUT]) = FW_INPUT_PATH, "table or NetCDF file of pressure, shear_x and shear_z, added to the formulas"},
    {KEY(gas.shift) = FW_NUMBER, "added to the x of gas.file", .fallback = "0", .quantity = FW_LENGTH},
    {KEY(gas.period) = FW_NUMBER, "repeat gas.file with this period", .quantity = FW_TIME, .sign = FW_POSITIVE},

    {JET(position) = FW_FIELD, "x of a wiping jet; `wipe` does not need it", .quantity = FW_LENGTH, .variables = Z | T},
    {JET(nozzle_pressure) = FW_FIELD, "gauge pressure in the nozzle", .quantity = FW_PRESSURE,
     .variables = Z | T, .sign = FW_NOT_NEGATIVE},
    {JET(slot) = FW_FIELD, "width of the nozzle's slot", .quantity = FW_LENGTH, .variables = Z | T, .sign = FW_POSITIVE},
    {JET(standoff) = FW_FIELD, "distance from nozzle to strip", .quantity = FW_LENGTH,
     .variables = Z | T, .sign = FW_POSITIVE},
    {JET(profile) = FW_CHOICE, "which fits; automatic is far down to a stand-off of 6.5 slots, and follows near's trends below that",
     .fallback = "automatic", .choices = jet_profiles},
    {JET(peak_pressure) = FW_FIELD, "pressure under the jet", .derived = "from the fit",
     .quantity = FW_PRESSURE, .variables = Z | T, .sign = FW_NOT_NEGATIVE},
    {JET(half_width) = FW_FIELD, "distance at which the pressure has halved", .derived = "from the fit",
     .quantity = FW_LENGTH, .variables = Z | T, .sign = FW_POSITIVE},
    {JET(peak_shear) = FW_FIELD, "scale of the shear beside the jet", .derived = "from the fit",
     .quantity = FW_SHEAR, .variables = Z | T, .sign = FW_NOT_NEGATIVE},

    {KEY(wipe.factor) = FW_NUMBER, "a line's calibration: it multiplies the coatings that `wipe` gives, and changes no run", .fallback = "1",
     .sign = FW_POSITIVE, .most = 100, .may_change = true},

    {KEY(scheme.name) = FW_CHOICE, "the default scheme, or one of the paper's", .fallback = "high-order", .choices = schemes},
    {KEY(scheme.limiter) = FW_CHOICE, "limiter of the blended scheme", .fallback = "minmod", .choices = limiters},
    {KEY(scheme.low_flux) = FW_CHOICE, "low-order flux of the paper's schemes", .fallback = "local", .choices = low_fluxes},

    {KEY(time.end) = FW_NUMBER, "when the run ends", .quantity = FW_TIME, .sign = FW_NOT_NEGATIVE, .most = 1e12, .may_change = true},
    {KEY(time.cfl) = FW_NUMBER, "the step as a share of the stable one; the default scheme takes at most 1", .derived = "0.95; the paper's schemes: 0.8, or 0.3 with the published flux",
     .sign = FW_POSITIVE, .most = 100},
    {KEY(time.step) = FW_NUMBER, "a fixed step in place of the automatic one", .quantity = FW_TIME, .sign = FW_POSITIVE},
    {KEY(time.max_step) = FW_NUMBER, "upper limit of the automatic step", .derived = "resolves the forcing",
     .quantity = FW_TIME, .sign = FW_POSITIVE},
    {KEY(time.wall_limit) = FW_DURATION, "checkpoint and exit 85 before this much wall clock has passed",
     .fallback = "never", .quantity = FW_WALL_CLOCK, .sign = FW_POSITIVE, .may_change = true},

    {KEY(output.file) = FW_STRING, "the result, relative to the working directory", .derived = "case name + .nc", .may_change = true},
    {KEY(output.every) = FW_NUMBER, "interval of records, from t = 0; the last state is always written",
     .derived = "time.end", .quantity = FW_TIME, .sign = FW_POSITIVE, .may_change = true},
    {KEY(output.from) = FW_NUMBER, "no records before this time", .fallback = "0",
     .quantity = FW_TIME, .sign = FW_NOT_NEGATIVE, .may_change = true},
    {KEY(output.window_x) = FW_RANGE, "two positions: records and statistics hold only the cells between them",
     .derived = "all", .quantity = FW_LENGTH},
    {KEY(output.window_z) = FW_RANGE, "the same along z", .derived = "all", .quantity = FW_LENGTH},
    {KEY(output.stride_x) = FW_INTEGER, "records and statistics hold every nth cell along x",
     .fallback = "1", .sign = FW_POSITIVE, .most = 1e9},
    {KEY(output.stride_z) = FW_INTEGER, "the same along z", .fallback = "1", .sign = FW_POSITIVE, .most = 1e9},
    {KEY(output.statistics_from) = FW_NUMBER, "from this time, gather minimum, maximum, mean and deviation of h at every step",
     .quantity = FW_TIME, .sign = FW_NOT_NEGATIVE},
    {KEY_AT("output.units", output.si) = FW_CHOICE, "of the result's variables; si needs a fluid",
     .fallback = "dimensionless", .choices = unit_systems},
    {KEY(output.probes) = FW_POINTS, "points whose h is recorded: x, x, ... at mid-span, or (x, z), (x, z), ...",
     .quantity = FW_LENGTH},
    {KEY(output.probe_every) = FW_NUMBER, "interval of probe samples", .derived = "inlet period / 32, else 0.1",
     .quantity = FW_TIME, .sign = FW_POSITIVE},
    {KEY(output.stations) = FW_LENGTHS, "positions along x at which h is recorded across the whole width",
     .quantity = FW_LENGTH},
    {KEY(output.station_every) = FW_NUMBER, "interval of the stations' samples", .derived = "resolves the waves",
     .quantity = FW_TIME, .sign = FW_POSITIVE},
    {KEY(output.fields) = FW_CHOICES, "what a record holds", .fallback = "h qx qz", .choices = outputs},
    {KEY(output.precision) = FW_CHOICE, "of records, statistics and stations; single halves the file", .fallback = "double", .choices = precisions},
    {KEY(output.hints) = FW_STRING, "MPI-IO hints, such as striping_factor=16 striping_unit=4194304", .may_change = true},

    {KEY(analysis.band) = FW_RANGE, "the shortest and longest wavelength of waviness, at the stations",
     .quantity = FW_LENGTH, .sign = FW_POSITIVE, .may_change = true},

    {KEY(checkpoint.every) = FW_DURATION, "wall clock between checkpoints; never also drops the one at the end",
     .fallback = "00:15:00", .quantity = FW_WALL_CLOCK, .sign = FW_POSITIVE, .may_change = true},

    {KEY(campaign.directory) = FW_STRING, "folder of a campaign's results", .derived = "case name", .may_change = true},
    {KEY(campaign.ranks_per_member) = FW_INTEGER, "ranks that share one member",
     .fallback = "1", .sign = FW_POSITIVE, .most = 1e8, .may_change = true},
};
// clang-format on

const int fw_key_count = FW_COUNT(fw_keys);
_Static_assert(FW_COUNT(fw_keys) <= FW_MOST_KEYS, "too many keys");

const fw_key *fw_key_find(const char *name) {
    for (int k = 0; k < fw_key_count; k++)
        if (strcasecmp(fw_keys[k].name, name) == 0)
            return &fw_keys[k];
    return NULL;
}

static const char *after_section(const char *name) {
    const char *dot = strchr(name, '.');
    return dot ? dot + 1 : name;
}

static bool is_part_of(const char *name, const fw_key *key) {
    const char *own = after_section(name), *other = after_section(key->name);
    return strncasecmp(name, key->name, (size_t)(other - key->name)) == 0 && strlen(own) > 2 &&
           strcasestr(other, own);
}

/* A jet's angle or a gas's density is not the film's. */
static bool is_of_gas(const char *name) {
    return strncasecmp(name, "jet.", 4) == 0 || strncasecmp(name, "gas.", 4) == 0;
}

/* A slip of the fingers, or the right key in the wrong section; else NULL. */
static const fw_key *nearest_key(const char *name) {
    const char *own = after_section(name);
    const fw_key *nearest = NULL;
    int least = INT_MAX;
    for (const fw_key *key = fw_keys; key < fw_keys + fw_key_count; key++) {
        const char *other = after_section(key->name);
        const int distance = fw_edit_distance(name, key->name) + 3 * fw_edit_distance(own, other);
        if (fw_is_slip(own, other) && distance < least &&
            (is_of_gas(key->name) || !is_of_gas(name))) {
            least = distance;
            nearest = key;
        }
    }
    return nearest;
}

fw_hint fw_key_hint(const char *name) {
    const size_t section = (size_t)(after_section(name) - name);
    fw_error hint = {""};
    for (const fw_key *key = fw_keys; key < fw_keys + fw_key_count; key++)
        if (is_part_of(name, key))
            fw_error_append(&hint, "%s%s", *hint.message ? " or " : "did you mean ", key->name);
    if (!*hint.message && nearest_key(name))
        fw_error_set(&hint, "did you mean %s", nearest_key(name)->name);
    const bool guessed = *hint.message;
    if (guessed)
        fw_error_append(&hint, "? ");
    for (const fw_key *key = fw_keys; !guessed && section > 0 && key < fw_keys + fw_key_count;
         key++) {
        if (strncasecmp(name, key->name, section) != 0)
            continue;
        if (!*hint.message)
            fw_error_set(&hint, "[%.*s] has %s", (int)section - 1, key->name, key->name + section);
        else
            fw_error_append(&hint, ", %s", key->name + section);
    }
    fw_hint whole;
    snprintf(whole.chars, sizeof whole.chars, "%.400s%s`filmwave keys` lists them all",
             hint.message, *hint.message && !guessed ? "; " : "");
    return whole;
}

double fw_key_number(const fw_case *setup, const char *name) {
    const fw_key *key = fw_key_find(name);
    if (!key)
        return NAN;
    const void *member = fw_key_member(key, setup);
    switch (key->kind) {
    case FW_NUMBER:
    case FW_DURATION:
        return *(const double *)member;
    case FW_INTEGER:
    case FW_SWITCH:
        return *(const int *)member;
    case FW_FIELD:
        return ((const fw_expression *)member)->text ? ((const fw_expression *)member)->value : NAN;
    default:
        return NAN;
    }
}
