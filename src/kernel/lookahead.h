/* The rows that the next block will need, brought into the cache a few at a time during this one.
 * They are too short for the processor to run ahead by itself. */
#ifndef FW_KERNEL_LOOKAHEAD_H
#define FW_KERNEL_LOOKAHEAD_H

#include "kernel/patch.h"
#include "maths/real.h"

enum { FW_LOOKAHEAD_ROWS = 1024 };

typedef struct {
    int count, fetched, per_row;
    const double *rows[FW_LOOKAHEAD_ROWS];
} fw_lookahead;

/* The rows to fetch while one row of this block is worked on. A film without gas needs no more than
 * the `usual` ones, which stay in registers. */
enum { FW_USUAL_ROWS = 4 };
typedef struct {
    const double *usual[FW_USUAL_ROWS], *const *more, *const *end;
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

/* Of at least one row. */
FW_INLINE fw_prefetches fw_prefetches_of(const double *const *rows, int count) {
    if (count < FW_USUAL_ROWS)
        return (fw_prefetches){{*rows, *rows, *rows, *rows}, rows + 1, rows + count};
    return (fw_prefetches){
        {rows[0], rows[1], rows[2], rows[3]}, rows + FW_USUAL_ROWS, rows + count};
}

/* Once all are fetched, the last row again. */
FW_INLINE fw_prefetches fw_next_prefetches(fw_lookahead *ahead) {
    const int left = ahead->count - ahead->fetched,
              count = left < ahead->per_row ? left : ahead->per_row;
    if (left == 0)
        return fw_prefetches_of(ahead->rows + ahead->count - 1, 1);
    ahead->fetched += count;
    return fw_prefetches_of(ahead->rows + ahead->fetched - count, count);
}

FW_INLINE void fw_fetch_column(fw_prefetches prefetches, ptrdiff_t i) {
    FW_UNROLLED
    for (int k = 0; k < FW_USUAL_ROWS; k++)
        fw_prefetch_for_later(prefetches.usual[k] + i);
    if (__builtin_expect(prefetches.more < prefetches.end, false))
        for (const double *const *row = prefetches.more; row < prefetches.end; row++)
            fw_prefetch_for_later(*row + i);
}

#endif
