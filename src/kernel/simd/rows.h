/* What the stages have in common. This folder is compiled once per instruction set, with FW_ISA
 * naming it and FW_LANES its width; high_order.c also once per model, with FW_MODEL naming that. */
#ifndef FW_KERNEL_SIMD_ROWS_H
#define FW_KERNEL_SIMD_ROWS_H

#include "kernel/kernel.h"

#ifndef FW_MODEL
#define FW_MODEL integral
#define FW_MODEL_HEADER "model/equations/integral.h"
#endif
#include FW_MODEL_HEADER

#define FW_PER_ISA(name) FW_JOIN_EXPANDED(name, FW_ISA)

void FW_PER_ISA(fw_two_step)(const fw_stage *stage);
void FW_PER_ISA(fw_capillary)(const fw_stage *stage);
void FW_PER_ISA(fw_curve)(const fw_curve *curve, const fw_curve_row *row, double *values);
void FW_PER_ISA(fw_scale)(const double *values, double factor, int count, double *scaled);
void FW_PER_ISA(fw_derivative)(const double *values, ptrdiff_t stride, double spacing,
                               const double *per_size, int count, double *slopes);

/* The ghost cells, rounded up to whole vectors. */
enum { HALO = (FW_GHOSTS + FW_LANES - 1) / FW_LANES * FW_LANES };

/* Where column 0 lies in a working row. */
enum { MARGIN = 2 * FW_PAD };

/* A part of a stage that is compiled on its own, with all the registers to itself. */
#define FW_SEPARATE static __attribute__((noinline))

/* Constants wherever a stage is inlined, so that each kind of run gets a loop of its own. */
typedef struct {
    bool spanwise, gas, capillary, graded;
    bool gentle; /* see blend.h */
} active_terms;

FW_INLINE int fields_of(active_terms terms) {
    return terms.spanwise ? FW_FIELDS : FW_QZ;
}

/* Calls function(..., terms) with the stage's own terms. Builds that need not be fast save the
 * compiler's time by leaving them variable, which gives the same bits. */
#ifdef FW_UNSPECIALISED
enum { FW_SPECIALISED = false };
#define FW_SPECIALISE(stage, capillary, function, ...) \
    function(__VA_ARGS__,                              \
             (active_terms){(stage)->patch->ghost_rows > 0, (stage)->gas != NULL, capillary})
#else
enum { FW_SPECIALISED = true };
#define FW_SPECIALISE(stage, capillary, function, ...)                      \
    do {                                                                    \
        if ((stage)->patch->ghost_rows && (stage)->gas)                     \
            function(__VA_ARGS__, (active_terms){true, true, capillary});   \
        else if ((stage)->patch->ghost_rows)                                \
            function(__VA_ARGS__, (active_terms){true, false, capillary});  \
        else if ((stage)->gas)                                              \
            function(__VA_ARGS__, (active_terms){false, true, capillary});  \
        else                                                                \
            function(__VA_ARGS__, (active_terms){false, false, capillary}); \
    } while (0)
#endif

/* Columns first to first + width - 1 of the patch. */
typedef struct {
    int first, width;
} tile;

FW_INLINE tile tile_from(const fw_patch *patch, int first) {
    const int left = patch->nx - first;
    return (tile){first, left < FW_TILE ? left : FW_TILE};
}

FW_INLINE double *tile_row(const fw_fields *fields, int field, int j, tile t) {
    return fw_row(fields, field, j) + t.first;
}

FW_INLINE const double *column_row(const fw_stage *stage, int which, tile t) {
    return tile_row(&stage->columns->rows, which, 0, t);
}

/* A working row. */
typedef double row_buffer[FW_TILE_ROW];

FW_INLINE fw_real row_load(const double *row, ptrdiff_t i) {
    return fw_load(row + MARGIN + i);
}
FW_INLINE void row_store(double *row, ptrdiff_t i, fw_real value) {
    fw_store(row + MARGIN + i, value);
}

/* One row of the gas; all NULL without it. */
typedef struct {
    const double *gradient_x, *gradient_z, *shear_x, *shear_z;
} gas_row;

FW_INLINE gas_row gas_in_row(const fw_stage *stage, int j, tile t, active_terms terms) {
    const fw_gas_fields *gas = stage->gas;
    if (!terms.gas)
        return (gas_row){0};
    return (gas_row){tile_row(&gas->gradient_x, 0, j, t), tile_row(&gas->gradient_z, 0, j, t),
                     tile_row(&gas->shear_x, 0, j, t), tile_row(&gas->shear_z, 0, j, t)};
}

FW_INLINE fw_real load_if(bool wanted, const double *row, ptrdiff_t i) {
    return wanted ? fw_load(row + i) : fw_all(0);
}

/* The two velocity profiles of a cell. */
typedef struct {
    fw_profile u, w;
} cell;

FW_INLINE cell cell_of(fw_real h, fw_real inverse_h, fw_real qx, fw_real qz, double alpha,
                       gas_row gas, ptrdiff_t i, active_terms terms) {
    return (cell){
        fw_profile_x_with(h, inverse_h, qx, alpha, load_if(terms.gas, gas.shear_x, i), terms.gas),
        fw_profile_z_with(h, inverse_h, qz, load_if(terms.gas && terms.spanwise, gas.shear_z, i),
                          terms.gas)};
}

/* Gives 1/h of the vector at `h`, and starts that of the next. A turn of the loop ahead, the
 * division does not fill the processor's queues with what waits for it. */
FW_INLINE fw_real take_inverse(fw_real *pending, const double *h) {
    const fw_real inverse_h = *pending;
    *pending = 1 / fw_load(h + FW_LANES);
    return inverse_h;
}

#endif
