/* The rows that the next block will need, brought into the cache a few at a time during this one.
 * They are too short for the processor to run ahead by itself. */
#ifndef FW_KERNEL_LOOKAHEAD_H
#define FW_KERNEL_LOOKAHEAD_H

#include "kernel/patch.h"

enum { FW_LOOKAHEAD_ROWS = 2048 };

typedef struct {
    int count, width;
    int per_turn;
    const double *rows[FW_LOOKAHEAD_ROWS];
} fw_lookahead;

static inline void fw_prefetch(const double *cell) {
    __builtin_prefetch(cell, 0, 2); /* into the second level, where a block lives */
}

/* Adds a region, as wide as any other, of each of `count` fields. The last cache line of each row
 * is asked for at once: that is where rows enter a new page, and looking pages up stalls the
 * processor far less together than one by one. */
static inline void fw_lookahead_add(fw_lookahead *ahead, const fw_fields *fields, int count,
                                    fw_region region) {
    if (fields->stride == 0 || ahead->count + count * region.rows > FW_LOOKAHEAD_ROWS)
        return;
    ahead->width = (region.width - 1) / FW_PAD * FW_PAD;
    for (int field = 0; field < count; field++)
        for (int j = region.top; j < region.top + region.rows; j++) {
            const double *row = fw_row(fields, field, j) + region.first;
            fw_prefetch(row + ahead->width);
            ahead->rows[ahead->count++] = row;
        }
}

static inline void fw_lookahead_turn(fw_lookahead *ahead) {
    for (int k = 0; k < ahead->per_turn && ahead->count > 0; k++) {
        const double *row = ahead->rows[--ahead->count];
        for (int i = 0; i < ahead->width; i += FW_PAD)
            fw_prefetch(row + i);
    }
}

#endif
