#include "kernel/ghost_store.h"

#include <stdlib.h>

size_t fw_ghost_store_size(const fw_patch *patch) {
    return (size_t)FW_FIELDS * 2 * FW_GHOSTS *
           ((size_t)patch->nx + FW_GHOSTS + FW_GHOSTS + patch->nz);
}

fw_status fw_ghost_store_allocate(fw_ghost_store *store, const fw_patch *patch, fw_error *error) {
    store->patch = patch;
    return fw_allocate_aligned(&store->values, fw_ghost_store_size(patch), error);
}

void fw_ghost_store_free(fw_ghost_store *store) {
    free(store->values);
    store->values = NULL;
}

/* The store holds the four sides of the frame in turn, each field by field and row by row. */
static void copy(const fw_ghost_store *store, const fw_fields *state, fw_region region,
                 bool saving) {
    const int nx = store->patch->nx, nz = store->patch->nz, wide = nx + 2 * FW_GHOSTS;
    const fw_region sides[] = {{-FW_GHOSTS, wide, -FW_GHOSTS, FW_GHOSTS},
                               {-FW_GHOSTS, wide, nz, FW_GHOSTS},
                               {-FW_GHOSTS, FW_GHOSTS, 0, nz},
                               {nx, FW_GHOSTS, 0, nz}};
    double *plane = store->values;
    for (int k = 0; k < FW_COUNT(sides); k++) {
        const fw_region side = sides[k], part = fw_region_within(region, side);
        for (int field = 0; field < FW_FIELDS; field++, plane += (ptrdiff_t)side.width * side.rows)
            for (int j = part.top; part.width > 0 && j < part.top + part.rows; j++) {
                double *cells = fw_row(state, field, j) + part.first,
                       *stored = plane + (ptrdiff_t)(j - side.top) * side.width +
                                 (part.first - side.first);
                const double *from = saving ? cells : stored;
                double *to = saving ? stored : cells;
                for (int i = 0; i < part.width; i++)
                    to[i] = from[i];
            }
    }
}

void fw_ghosts_save(const fw_ghost_store *store, const fw_fields *state) {
    const fw_patch *patch = store->patch;
    copy(store, state,
         (fw_region){-FW_GHOSTS, patch->nx + 2 * FW_GHOSTS, -FW_GHOSTS, patch->nz + 2 * FW_GHOSTS},
         true);
}

void fw_ghosts_restore(const fw_ghost_store *store, const fw_fields *state, fw_region region) {
    copy(store, state, region, false);
}
