/* The rows that the next block will need, brought into the cache a few at a time during this one.
 * They are too short for the processor to run ahead by itself. */
#ifndef FW_KERNEL_LOOKAHEAD_H
#define FW_KERNEL_LOOKAHEAD_H

#include "kernel/patch.h"
#include "model/real.h"

enum { FW_LOOKAHEAD_ROWS = 1024 };

typedef struct {
    int count, fetched, per_row;
    const double *rows[FW_LOOKAHEAD_ROWS];
} fw_lookahead;

/* The rows to fetch while one row of this block is worked on. */
typedef struct {
    const double *const *first, *const *end;
} fw_prefetches;

/* GCC drops a call that does nothing but prefetch, unless it is forced inline. */
FW_INLINE void fw_prefetch_for_later(const double *cell) {
    __builtin_prefetch(cell, 0, 2); /* into the second level of the cache */
}

/* Adds a region of each of `count` fields from `first`. The last cell of each row is asked for at
 * once: rows that enter a new page stall the processor far less together than one by one. */
static inline void fw_lookahead_add(fw_lookahead *ahead, const fw_fields *fields, int first,
                                    int count, fw_region region) {
    if (fields->stride == 0 || ahead->count + count * region.rows > FW_LOOKAHEAD_ROWS)
        return;
    for (int field = first; field < first + count; field++)
        for (int j = region.top; j < region.top + region.rows; j++) {
            const double *row = fw_row(fields, field, j) + region.first;
            fw_prefetch_for_later(row + region.width - 1);
            ahead->rows[ahead->count++] = row;
        }
}

static inline fw_prefetches fw_next_prefetches(fw_lookahead *ahead) {
    const int first = ahead->fetched, left = ahead->count - first;
    ahead->fetched += left < ahead->per_row ? left : ahead->per_row;
    return (fw_prefetches){ahead->rows + first, ahead->rows + ahead->fetched};
}

FW_INLINE void fw_fetch_column(fw_prefetches prefetches, ptrdiff_t i) {
    for (const double *const *row = prefetches.first; row < prefetches.end; row++)
        fw_prefetch_for_later(*row + i);
}

#endif
