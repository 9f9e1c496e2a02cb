/* What advances the film on one patch, and the choice of instruction set. */
#ifndef FW_KERNEL_KERNEL_H
#define FW_KERNEL_KERNEL_H

#include "jet/curve.h"
#include "kernel/boundary.h"
#include "kernel/caches.h"
#include "kernel/columns.h"
#include "kernel/lookahead.h"
#include "kernel/runge_kutta.h"
#include "kernel/statistics.h"
#include "model/model.h"

/* The gas at one time. Shear includes ghost cells. */
typedef struct {
    fw_fields gradient_x, gradient_z, shear_x, shear_z;
} fw_gas_fields;

/* The gas's rate of change is the sum of weight[m] (at[m] - at[0]), over `count` moments. */
typedef struct {
    int count;
    const fw_gas_fields *at[FW_MOST_STAGE_TIMES];
    double weight[FW_MOST_STAGE_TIMES];
} fw_gas_change;

/* What sets the next step. All are maxima, so that one reduction joins the ranks. */
enum {
    FW_RATE /* 1/dt at a CFL number of 1 */,
    FW_THICKEST,
    FW_MINUS_THINNEST,
    FW_NOT_FINITE,
    FW_EXTREMES
};

/* One stage: to = base + carry (from - base) + weight dt L(from). */
typedef struct {
    const fw_problem *problem;
    const fw_patch *patch;
    const fw_boundary *boundary;
    const fw_columns *columns;
    const fw_gas_fields *gas; /* NULL without gas */
    fw_gas_change gas_change;
    const fw_fields *from;      /* with its ghost cells filled */
    const fw_fields *base, *to; /* the ghost cells of `to` are left undefined */
    double dt, carry, weight;
    bool stiff; /* somewhere, friction is too fast for dt: see simd/stiff_friction.h */
    const fw_statistics *statistics; /* if not NULL, `base` is their newest sample */
    double *extremes;                /* if not NULL, raised to those of `to` */
    double *scratch;                 /* fw_scratch_size doubles, on a cache line */
    fw_block_shape block;
} fw_stage;

/* The rate of wall friction, times h^2. */
static inline double fw_friction(const fw_film *film) {
    return 3 * fw_model_of(film)->force_share / film->delta;
}

/* curve((x - position) / width) at `count` points that do not fall. */
typedef struct {
    double position, width;
    const double *x;
    int count;
} fw_curve_row;

/* Where blocks leave the fluxes through their last row's high faces, for the blocks after them. */
typedef struct {
    double *fluxes; /* FW_FIELDS values for each column of the patch */
    bool is_set;    /* for this block's first row */
} fw_seam;

typedef struct {
    /* A Runge-Kutta stage of the default scheme on one block, which starts on a cache line. `to`
     * may lie one place before `from`. Works through some of `ahead` meanwhile. */
    void (*high_order)(const fw_stage *stage, fw_region block, fw_seam seam, fw_lookahead *ahead);
    /* Only gathers the extremes of `to`. */
    void (*measure)(const fw_stage *stage, fw_region cells);
} fw_model_kernel;

typedef struct {
    const char *name;
    const fw_model_kernel *models[FW_MODEL_COUNT];
    /* A step of the paper's schemes without surface tension; ignores `base`, `carry` and `weight`.
     */
    void (*two_step)(const fw_stage *stage);
    /* Adds the capillary force of the thickness in `to` to its flow rates. */
    void (*capillary)(const fw_stage *stage);
    /* Adds the samples of a batch that is not full. */
    void (*add_waiting)(const fw_statistics *statistics, const fw_patch *patch);
    /* Adds them to row j. It reads up to FW_PAD - 1 values past their end. */
    void (*add_passing)(const fw_fields *statistics, int j, int nx, const fw_passing *passing);
    /* These three read and write up to FW_PAD - 1 values past the end of their rows. The second
     * divides by `spacing`, and multiplies by `per_size` unless that is NULL. */
    void (*curve)(const fw_curve *curve, const fw_curve_row *row, double *values);
    void (*derivative)(const double *values, ptrdiff_t stride, double spacing,
                       const double *per_size, int count, double *slopes);
    void (*scale)(const double *values, double factor, int count, double *scaled);
} fw_kernel;

/* The kernel called `name`, or for NULL or "" the widest that this processor runs. */
fw_status fw_kernel_choose(const char *name, const fw_kernel **kernel, fw_error *error);

/* Stages cross the patch in pieces that keep their working storage in cache: tiles of FW_TILE
 * columns or, for the high-order scheme in 3-D, blocks of at most this size. */
enum { FW_TILE = 256, FW_BLOCK_WIDTH = 96, FW_BLOCK_ROWS = 42 };

/* The work along z takes so many rows together, since neighbours share most of their loads. */
enum { FW_ROWS_AT_ONCE = 6 };

/* A smaller block, or a thinner rim, is mostly halo. */
enum { FW_LEAST_WIDTH = 64, FW_LEAST_ROWS = 3 * FW_ROWS_AT_ONCE };

/* Room for the workspace of simd/block.h, the largest. */
enum {
    FW_TILE_ROW = FW_TILE + 5 * FW_PAD,
    FW_WORKSPACE = 17 * FW_TILE_ROW + 12 * FW_BLOCK_WIDTH * (FW_BLOCK_ROWS + 2 * FW_GHOSTS)
};

#endif
