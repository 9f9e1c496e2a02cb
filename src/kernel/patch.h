/* One rank's part of the grid, and how fields on it lie in memory.
 *
 * x is contiguous. Each row starts on a cache line and is padded on both sides, so the kernels work
 * in whole vectors; the first FW_GHOSTS cells of the padding are ghost cells, and the rest holds
 * nothing. A 2-D patch has no ghost rows. */
#ifndef FW_KERNEL_PATCH_H
#define FW_KERNEL_PATCH_H

#include <stddef.h>

#include "model/case_data.h"

enum { FW_GHOSTS = 3, FW_PAD = 8 };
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

/* Several fields in one allocation. */
typedef struct {
    double *memory;
    double *origin; /* cell (0, 0) of the first field */
    ptrdiff_t size, stride;
} fw_fields;

/* Zeroed. Fields that are `uniform_in_z` store one row, which stands for every j. */
fw_status fw_fields_allocate(fw_fields *fields, const fw_patch *patch, int count, bool uniform_in_z,
                             fw_error *error);
void fw_fields_free(fw_fields *fields);

/* Cell 0 of local row j. */
static inline double *fw_row(const fw_fields *fields, int field, int j) {
    return fields->origin + field * fields->size + j * fields->stride;
}

/* Zeroed memory on a cache line, to be released with free(). */
fw_status fw_allocate_aligned(double **memory, size_t count, fw_error *error);

#endif
