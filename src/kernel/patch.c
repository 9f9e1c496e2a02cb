#include "kernel/patch.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

#include "kernel/runge_kutta.h"
#include "maths/integers.h"

enum { CACHE_LINE = 64 };

/* Fields have room to slide by a place for each stage but the last. */
enum { PLACES = FW_STAGES - 1 };

/* Whether, with rows so many cache lines apart, a block falls into few of a cache's sets. Even
 * strides do that to a column in the first level; those near a power of two do it to close rows in
 * the second. */
static bool crowds_the_cache(ptrdiff_t lines) {
    enum { SETS = 512, BLOCK_LINES = 12, CLOSE_ROWS = 4 };
    for (ptrdiff_t apart = lines; apart <= CLOSE_ROWS * lines; apart += lines)
        if (apart > SETS / 2 && (apart + BLOCK_LINES) % SETS < 2 * BLOCK_LINES)
            return true;
    return lines % 2 == 0;
}

fw_patch fw_patch_make(const fw_grid *grid, int first_x, int first_z, int nx, int nz) {
    fw_patch patch = {.first_x = first_x, .first_z = first_z, .nx = nx, .nz = nz};
    patch.ghost_rows = fw_is_3d(grid) ? FW_GHOSTS : 0;
    patch.fields = fw_is_3d(grid) ? FW_FIELDS : FW_QZ;

    ptrdiff_t lines = ((ptrdiff_t)nx + FW_PAD - 1) / FW_PAD + 1 + PLACES;
    while (patch.ghost_rows > 0 && crowds_the_cache(lines))
        lines++;
    patch.stride = lines * FW_PAD;
    patch.origin = patch.ghost_rows * patch.stride + FW_PAD;
    patch.size = (nz + (2 + PLACES) * patch.ghost_rows) * patch.stride;
    return patch;
}

fw_region fw_region_within(fw_region region, fw_region bounds) {
    const int first = fw_greater(region.first, bounds.first),
              top = fw_greater(region.top, bounds.top);
    return (fw_region){first,
                       fw_lesser(region.first + region.width, bounds.first + bounds.width) - first,
                       top, fw_lesser(region.top + region.rows, bounds.top + bounds.rows) - top};
}

fw_status fw_allocate_aligned(double **memory, size_t count, fw_error *error) {
    const size_t bytes = count * sizeof(double);
    const bool large = bytes >= FW_HUGE_PAGE;
    void *block = NULL;
    if (posix_memalign(&block, large ? FW_HUGE_PAGE : CACHE_LINE, bytes) != 0)
        return FW_NO_MEMORY(error);
#ifdef MADV_HUGEPAGE
    if (large) /* a tile touches a new small page on every row */
        madvise(block, bytes, MADV_HUGEPAGE);
#endif
    *memory = memset(block, 0, bytes);
    return FW_OK;
}

fw_status fw_fields_allocate(fw_fields *fields, const fw_patch *patch, int count, bool uniform_in_z,
                             fw_error *error) {
    fields->size = uniform_in_z ? patch->stride : patch->size;
    fields->stride = uniform_in_z ? 0 : patch->stride;
    FW_TRY(fw_allocate_aligned(&fields->allocation,
                               (size_t)(count * fields->size + (ptrdiff_t)(1 + PLACES) * FW_PAD),
                               error));
    fields->memory = fields->allocation + FW_PAD;
    fields->origin = fields->memory + (uniform_in_z ? FW_PAD : patch->origin);
    return FW_OK;
}

fw_fields fw_fields_slid(const fw_fields *fields, const fw_patch *patch, int places) {
    const ptrdiff_t offset = places * (patch->ghost_rows * patch->stride + FW_PAD);
    return (fw_fields){NULL, fields->memory + offset, fields->origin + offset, fields->size,
                       fields->stride};
}

void fw_fields_free(fw_fields *fields) {
    free(fields->allocation);
    *fields = (fw_fields){0};
}
