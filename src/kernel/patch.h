/* One rank's part of the grid, and how fields on it lie in memory.
 *
 * x is contiguous. Each row starts on a cache line and is padded on both sides, so the kernels work
 * in whole vectors; the first FW_GHOSTS cells of the padding are ghost cells, and the rest holds
 * nothing. A 2-D patch has no ghost rows. */
#ifndef FW_KERNEL_PATCH_H
#define FW_KERNEL_PATCH_H

#include <stddef.h>

#include "grid/grid.h"

enum { FW_GHOSTS = 4, FW_PAD = 8 };
enum { FW_H, FW_QX, FW_QZ, FW_FIELDS };

typedef struct {
    int first_x, first_z; /* global index of local cell (0, 0) */
    int nx, nz;
    int ghost_rows;
    int fields;       /* a 2-D state leaves out qz */
    ptrdiff_t stride; /* from one row to the next */
    ptrdiff_t origin; /* from the start of a field's memory to cell (0, 0) */
    ptrdiff_t size;   /* from one field to the next */
} fw_patch;

fw_patch fw_patch_make(const fw_grid *grid, int first_x, int first_z, int nx, int nz);

/* `width` columns from `first` in `rows` rows from `top`, by local index. */
typedef struct {
    int first, width, top, rows;
} fw_region;

/* What two regions share; its width or rows are not positive if that is nothing. */
fw_region fw_region_within(fw_region region, fw_region bounds);

/* Several fields in one allocation. */
typedef struct {
    double *allocation; /* NULL in a view */
    double *memory;     /* where the first field starts */
    double *origin;     /* cell (0, 0) of the first field */
    ptrdiff_t size, stride;
} fw_fields;

/* Zeroed. Fields that are `uniform_in_z` store one row, which stands for every j. */
fw_status fw_fields_allocate(fw_fields *fields, const fw_patch *patch, int count, bool uniform_in_z,
                             fw_error *error);
void fw_fields_free(fw_fields *fields);

static inline void fw_fields_swap(fw_fields *a, fw_fields *b) {
    const fw_fields first = *a;
    *a = *b;
    *b = first;
}

/* A view of the same memory, some places further on. A place is a stencil's reach: the ghost
 * rows and FW_PAD columns. A stage that writes one place before its input, row after row and left
 * to right, overwrites only cells that it has done with. */
fw_fields fw_fields_slid(const fw_fields *fields, const fw_patch *patch, int places);

/* Cell 0 of local row j. */
static inline double *fw_row(const fw_fields *fields, int field, int j) {
    return fields->origin + field * fields->size + j * fields->stride;
}

enum { FW_HUGE_PAGE = 2 << 20 }; /* bytes */

/* Zeroed memory on a cache line, to be released with free(). */
fw_status fw_allocate_aligned(double **memory, size_t count, fw_error *error);

#endif
