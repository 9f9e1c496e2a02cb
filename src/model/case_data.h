/* A validated, dimensionless case. io/case/keys.c says what each member means; io/ fills it, and
 * everything else only reads it. A number whose key is not set is NaN, a count 0, a string NULL. */
#ifndef FW_MODEL_CASE_DATA_H
#define FW_MODEL_CASE_DATA_H

#include <math.h>

#include "model/formula.h"
#include "model/scales.h"

typedef enum { FW_MOVING, FW_FALLING } fw_configuration;
typedef enum { FW_X_INLET, FW_X_PERIODIC, FW_X_OPEN } fw_boundary_x;
typedef enum { FW_Z_PERIODIC, FW_Z_WALL, FW_Z_OPEN } fw_boundary_z;

typedef enum { FW_PERTURB_RATE, FW_PERTURB_BOTH, FW_PERTURB_THICKNESS } fw_perturbation;
typedef enum { FW_HIGH_ORDER, FW_BLENDED, FW_LAX_WENDROFF, FW_LAX_FRIEDRICHS } fw_scheme_name;
typedef enum {
    FW_MINMOD,
    FW_VAN_ALBADA_1,
    FW_VAN_ALBADA_2,
    FW_VAN_LEER,
    FW_KOREN,
    FW_HCUS,
    FW_HQUICK
} fw_limiter;
typedef enum { FW_LOW_LOCAL, FW_LOW_PUBLISHED } fw_low_flux;
typedef enum { FW_JET_FAR, FW_JET_NEAR, FW_JET_AUTOMATIC } fw_jet_profile;
typedef enum { FW_DOUBLE, FW_SINGLE } fw_precision;

/* Bit positions in output.fields. */
typedef enum {
    FW_OUT_H,
    FW_OUT_QX,
    FW_OUT_QZ,
    FW_OUT_SURFACE_VELOCITY,
    FW_OUT_WALL_SHEAR
} fw_output_group;

typedef struct {
    int configuration; /* fw_configuration */
    int model;         /* its place in FW_MODELS */
    int capillarity;
    double alpha, delta, h0, q0, speed, reynolds, flow_rate;
    double epsilon, angle; /* in degrees */
    double eta, zeta;      /* epsilon^2 and epsilon cot(angle) */
} fw_film;

/* Sets eta and zeta. */
static inline void fw_derive_film(fw_film *film) {
    film->eta = film->epsilon * film->epsilon;
    film->zeta = film->epsilon * tan((90 - film->angle) * (M_PI / 180));
}

/* Whether the surface's shape makes a pressure. */
static inline bool fw_has_own_pressure(const fw_film *film) {
    return film->capillarity || film->zeta != 0;
}

enum { FW_GRID_MARGIN = 5 };

typedef struct {
    double length_x, length_z;
    double dx, dz; /* of the smallest cell */
    int cells_x, cells_z, ranks_x, ranks_z;
    fw_expression spacing_x;
    double refine_x;
    /* Of each cell along x, and of FW_GRID_MARGIN more at each end; NULL unless it is graded. */
    double *centre_x, *size_x;
    char *reason; /* why filmwave chose it; NULL if the user did */
} fw_grid;

typedef struct {
    int x; /* fw_boundary_x */
    int z; /* fw_boundary_z */

} fw_boundaries;

typedef struct {
    int name;     /* fw_scheme_name */
    int limiter;  /* fw_limiter */
    int low_flux; /* fw_low_flux */
} fw_scheme;

typedef struct {
    struct {
        double x, z;
    } * at;
    int count;
} fw_points;

typedef struct fw_case {
    fw_film film;
    struct {
        int name;
        double density, viscosity, surface_tension;
    } fluid;
    fw_scales scales;
    fw_grid grid;
    fw_boundaries boundary;
    struct {
        fw_expression h, qx, qz;
        char *file;
    } initial;
    struct {
        double frequency, amplitude, noise, noise_frequency, noise_wavelength;
        fw_expression shape, signal;
        char *file;
        int seed;
        int perturb; /* fw_perturbation */
    } inlet;
    struct {
        fw_expression pressure, shear_x, shear_z;
        char *file;
        double period, shift;
    } gas;
    struct {
        fw_expression position, nozzle_pressure, slot, standoff, peak_pressure, half_width,
            peak_shear;
        int profile;           /* fw_jet_profile */
        double start_position; /* at mid-span and t = 0 */
        double near_share;     /* of the near-field fit, which holds for the whole run */
        double end_slope;      /* h_x of the run-back where the domain ends */
        const struct fw_jet_state *frozen; /* if not NULL, the jet is this at every z and t */
        struct fw_measured_jet
            *measured; /* a steady gas.file that is a jet; `frozen` then lies in it */
    } jet;
    fw_scheme scheme;
    struct {
        double end, cfl, step, max_step, wall_limit;
    } time;
    struct {
        char *file, *hints;
        double every, statistics_from, probe_every;
        fw_points probes;
        int fields;
        int precision; /* fw_precision */
        int si;
    } output;
    struct {
        double every;
    } checkpoint;
    struct {
        char *directory;
        int ranks_per_member;
    } campaign;

    char *text;                   /* INI text that reruns the case */
    struct fw_settings *settings; /* what the user wrote, and where */
    struct fw_usage *usages;      /* per key: how it was given its unit */
    fw_message_units message_units;
} fw_case;

static inline bool fw_is_3d(const fw_grid *grid) {
    return grid->cells_z > 1;
}
static inline double fw_cell_count(const fw_grid *grid) {
    return (double)grid->cells_x * grid->cells_z;
}
static inline bool fw_is_graded(const fw_grid *grid) {
    return grid->centre_x != NULL;
}
static inline double fw_cell_x(const fw_grid *grid, int i) {
    return fw_is_graded(grid) ? grid->centre_x[FW_GRID_MARGIN + i] : (i + 0.5) * grid->dx;
}
static inline double fw_cell_size(const fw_grid *grid, int i) {
    return fw_is_graded(grid) ? grid->size_x[FW_GRID_MARGIN + i] : grid->dx;
}
static inline double fw_cell_z(const fw_grid *grid, int j) {
    return (j + 0.5) * grid->dz;
}
/* How many cells at an open end of an axis the sponge distorts. Refining keeps its length. */
static inline int fw_sponge_cells(int cells, double refinement) {
    return (int)fmin(floor(cells / 4.0), round(16 * fmax(refinement, 1)));
}

static inline bool fw_has_jet(const fw_case *setup) {
    return setup->jet.position.text || setup->jet.frozen;
}

static inline bool fw_has_gas(const fw_case *setup) {
    return fw_has_jet(setup) || setup->gas.file || !fw_expression_is_zero(&setup->gas.pressure) ||
           !fw_expression_is_zero(&setup->gas.shear_x) ||
           !fw_expression_is_zero(&setup->gas.shear_z);
}

/* The index of the cell that stands at `index` on a periodic axis. */
static inline int fw_wrap(int index, int cells) {
    return (index % cells + cells) % cells;
}

#endif
