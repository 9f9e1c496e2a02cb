#include "kernel/caches.h"

#include <unistd.h>

#include "kernel/kernel.h"

fw_caches fw_caches_found(void) {
    fw_caches found = {0};
#ifdef _SC_LEVEL2_CACHE_SIZE
    found = (fw_caches){sysconf(_SC_LEVEL1_DCACHE_SIZE), sysconf(_SC_LEVEL2_CACHE_SIZE)};
#endif
    return found.first > 0 && found.second > 0 ? found : (fw_caches){32 << 10, 512 << 10};
}

static int multiple_within(long value, int unit, int least, int most) {
    return value < least ? least : value > most ? most : (int)(value / unit * unit);
}

/* The work on a row touches about 32 doubles a cell, which may fill half of the first level. Half
 * of the second holds the block's workspace, its planes, and those of the next block. With
 * fewer rows than the least, the halo costs more than the cache saves. */
fw_block_shape fw_block_for(fw_caches caches, int planes) {
    enum { ROW_VALUES = 32, WORKSPACE_VALUES = 6, LAG = (FW_STAGES - 1) * FW_GHOSTS };
    const long size = sizeof(double);
    const int width = multiple_within(caches.first / 2 / (ROW_VALUES * size), FW_PAD,
                                      FW_LEAST_WIDTH, FW_BLOCK_WIDTH);
    const long row_bytes = size * (WORKSPACE_VALUES * width + planes * (2 * width + 3 * FW_PAD));
    return (fw_block_shape){width, multiple_within(caches.second / 2 / row_bytes - LAG,
                                                   FW_ROWS_AT_ONCE, FW_LEAST_ROWS, FW_BLOCK_ROWS)};
}
