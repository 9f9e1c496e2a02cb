/* A validated, dimensionless case. keys.c says what each key means; src/setup/ fills the case, and
 * everything else only reads it. A number whose key is not set is NaN, a count 0, a string NULL. */
#ifndef FW_IO_CASE_CASE_H
#define FW_IO_CASE_CASE_H

#include "filmwave/case.h"
#include "grid/selection.h"
#include "model/scales.h"
#include "problem/problem.h"

typedef enum { FW_DOUBLE, FW_SINGLE } fw_precision;

/* Bit positions in output.fields. */
typedef enum {
    FW_OUT_H,
    FW_OUT_QX,
    FW_OUT_QZ,
    FW_OUT_SURFACE_VELOCITY,
    FW_OUT_WALL_SHEAR
} fw_output_group;

enum { FW_MOST_STATIONS = 64 };

/* A plain list of lengths uses only x. */
typedef struct {
    struct {
        double x, z;
    } * at;
    int count;
} fw_points;

/* What a case is loaded for. Each needs fewer keys than the one before. */
typedef enum {
    FW_FOR_RUN,
    FW_FOR_FILM,    /* no grid, end time or jet's position */
    FW_FOR_KNIFE,   /* nor delta or h0 */
    FW_FOR_PRESSURE /* nor the nozzle pressure, which is to be found */
} fw_purpose;

typedef enum { FW_INITIAL_INPUT, FW_GAS_INPUT, FW_INLET_INPUT, FW_INPUTS } fw_input_kind;

struct fw_case {
    /* The keys, with their defaults filled in. */
    fw_film film;
    struct {
        int name;
        double density, viscosity, surface_tension;
    } fluid;
    fw_grid grid;
    int frame; /* fw_frame; for a run, never automatic */
    fw_strip_rules strip;
    fw_boundaries boundary;
    struct {
        fw_expression h, qx, qz;
        fw_initial_noise noise;
    } initial;
    fw_inlet_signal inlet;
    struct {
        fw_expression pressure, shear_x, shear_z;
        double period, shift;
    } gas;
    char *input_files[FW_INPUTS];
    fw_nozzle nozzle; /* the keys of [jet] */
    struct {
        double factor;
    } wipe;
    fw_scheme scheme;
    struct {
        double end, cfl, step, max_step, wall_limit;
    } time;
    struct {
        char *file, *hints;
        double every, from, statistics_from, probe_every, station_every;
        fw_points probes, stations, window_x, window_z;
        int stride_x, stride_z;
        fw_selection cells; /* that follow from those */
        int fields;
        int precision; /* fw_precision */
        int si;
    } output;
    struct {
        fw_points band;
    } analysis;
    struct {
        double every;
    } checkpoint;
    struct {
        char *directory;
        int ranks_per_member;
    } campaign;

    /* What the user wrote. */
    struct fw_settings *settings;
    struct fw_usage *usages; /* per key: how it was given its unit */
    fw_purpose purpose;

    /* What follows from the keys. */
    fw_scales scales;
    fw_message_units message_units;
    fw_jet jet;                    /* of the nozzle, or of gas.file */
    fw_measured_jet *measured_jet; /* a steady gas.file that could wipe the film; else NULL */
    bool chooses_cells_z;
    char *frame_reason;
    char *grid_reason;              /* why filmwave chose the grid; NULL if the user did */
    const fw_expression *too_sharp; /* a formula whose finest shapes that grid ignores */
    char *text;                     /* INI text that reruns the case */
};

/* Of wavelengths; NaN for none. */
typedef struct {
    double shortest, longest;
} fw_band;

/* So many of its longest waves must pass a station: the filter spoils three quarters of one at each
 * end. */
#define FW_WAVES_FOR_WAVINESS 2.5

static inline fw_band fw_band_of(const fw_case *setup) {
    const fw_points *ends = &setup->analysis.band;
    return ends->count == 2 ? (fw_band){ends->at[0].x, ends->at[1].x} : (fw_band){NAN, NAN};
}

/* FW_USES_* of its formulas. */
static inline unsigned fw_gas_uses(const fw_case *setup) {
    return setup->gas.pressure.uses | setup->gas.shear_x.uses | setup->gas.shear_z.uses;
}

static inline bool fw_has_gas(const fw_case *setup) {
    return setup->jet.present || setup->input_files[FW_GAS_INPUT] ||
           !fw_expression_is_zero(&setup->gas.pressure) ||
           !fw_expression_is_zero(&setup->gas.shear_x) ||
           !fw_expression_is_zero(&setup->gas.shear_z);
}

#endif
