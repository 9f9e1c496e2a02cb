/* The order in which the high-order stages visit a patch: in bands of rows, each from left to right
 * in blocks that fit the cache. Any of these ways gives the same bits. */
#ifndef FW_KERNEL_MARCH_H
#define FW_KERNEL_MARCH_H

#include "kernel/ghost_store.h"
#include "kernel/kernel.h"

/* One stage on the whole patch. */
void fw_march(const fw_kernel *kernel, const fw_sweep *stage);

/* Only the cells within `depth` of the patch's edge, with no statistics. */
void fw_march_rim(const fw_kernel *kernel, const fw_sweep *stage, int depth);

/* A whole step in one pass over memory: each stage follows the one before, a stencil's reach
 * behind. `ghosts` are those of the first two stages' results. */
void fw_march_fused(const fw_kernel *kernel, const fw_sweep stages[FW_STAGES],
                    const fw_ghost_store ghosts[FW_STAGES - 1]);

/* Whether a patch is past the cache, and large beside its rim. */
bool fw_fusing_pays(const fw_case *setup, const fw_patch *patch);

#endif
