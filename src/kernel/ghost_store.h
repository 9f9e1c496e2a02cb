/* A copy of the ghost cells of a 3-D state, and of nothing else. */
#ifndef FW_KERNEL_GHOST_STORE_H
#define FW_KERNEL_GHOST_STORE_H

#include "kernel/patch.h"

typedef struct {
    const fw_patch *patch;
    double *values;
} fw_ghost_store;

/* In doubles. */
size_t fw_ghost_store_size(const fw_patch *patch);

fw_status fw_ghost_store_allocate(fw_ghost_store *store, const fw_patch *patch, fw_error *error);
void fw_ghost_store_free(fw_ghost_store *store);

void fw_ghosts_save(const fw_ghost_store *store, const fw_fields *state);

/* Puts back those that lie in `region`. */
void fw_ghosts_restore(const fw_ghost_store *store, const fw_fields *state, fw_region region);

#endif
