/* What a core's caches hold, and the blocks that fit them. No result depends on either. */
#ifndef FW_KERNEL_CACHES_H
#define FW_KERNEL_CACHES_H

typedef struct {
    long first, second; /* bytes of data in each level */
} fw_caches;

/* Those of this processor, or common small ones if the system does not tell. */
fw_caches fw_caches_found(void);

typedef struct {
    int width, rows;
} fw_block_shape;

/* For a step that reads or writes so many `planes` of doubles. */
fw_block_shape fw_block_for(fw_caches caches, int planes);

#endif
