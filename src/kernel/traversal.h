/* The order in which the high-order stages visit a patch: in bands of rows, each from left to right
 * in blocks that fit the cache. Any of these ways gives the same bits. */
#ifndef FW_KERNEL_TRAVERSAL_H
#define FW_KERNEL_TRAVERSAL_H

#include "kernel/ghost_store.h"
#include "kernel/kernel.h"

/* Cells whose two states, 6 MB, are more than a core's share of most caches. */
enum { FW_CACHED_CELLS = 1 << 17 };

static inline bool fw_is_past_cache(const fw_patch *patch) {
    return patch->ghost_rows > 0 && patch->size > FW_CACHED_CELLS;
}

/* One stage on the whole patch. */
void fw_traverse(const fw_kernel *kernel, const fw_stage *stage);

/* One stage on a part of it, which starts on a cache line. In any order if `to` and `from` do not
 * share memory. */
void fw_traverse_region(const fw_kernel *kernel, const fw_stage *stage, fw_region cells);

/* What is left when whole blocks, if there is room for them, are taken from each side that another
 * rank needs. It may be empty. */
fw_region fw_interior(const fw_patch *patch, const fw_edge x[2], const fw_edge z[2]);

/* Only the cells within `depth` of the patch's edge, with no statistics. It leaves out
 * an open end, whose ghost cells fw_traverse_fused does not take from them. */
void fw_traverse_rim(const fw_kernel *kernel, const fw_stage *stage, int depth);

/* A whole step in one pass over memory: each stage follows the one before, a stencil's reach
 * behind. `ghosts` are those of the results of all stages but the last. */
void fw_traverse_fused(const fw_kernel *kernel, const fw_stage stages[FW_STAGES],
                       const fw_ghost_store ghosts[FW_STAGES - 1]);

/* The doubles to allocate for a stage's scratch. */
size_t fw_scratch_size(const fw_patch *patch);

#endif
