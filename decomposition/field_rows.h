/* Fields, row by row, which need not be stored. */
#ifndef FW_DECOMPOSITION_FIELD_ROWS_H
#define FW_DECOMPOSITION_FIELD_ROWS_H

#include "kernel/patch.h"

/* `row` returns local row j of field `which`, in `buffer` or where it already lies. */
typedef struct {
    const double *(*row)(const void *context, int which, int j, double *buffer);
    const void *context;
} fw_rows;

// NOLINTNEXTLINE(readability-non-const-parameter): fw_rows fixes the signature
static inline const double *fw_stored_row(const void *fields, int which, int j, double *buffer) {
    (void)buffer;
    return fw_row(fields, which, j);
}

static inline fw_rows fw_rows_of(const fw_fields *fields) {
    return (fw_rows){fw_stored_row, fields};
}

#endif
