/* Turns the pieces of rows that a line of ranks holds into whole rows, a few on each, and back.
 * Pieces would leave holes in a write, which MPI-IO fills by reading and writing them again. */
#ifndef FW_DECOMPOSITION_WHOLE_ROWS_H
#define FW_DECOMPOSITION_WHOLE_ROWS_H

#include "decomposition/domain.h"
#include "grid/selection.h"

/* Start it zeroed. */
typedef struct {
    MPI_Comm line; /* the ranks that share this one's rows */
    int ranks, mine, cells;
    int *table; /* their widths, then room for the counts of an exchange */
    double *pieces;
    double *values; /* the whole rows */
} fw_whole_rows;

/* For up to `most` rows at once, of these columns. Collective; false on all ranks if one has no
 * memory. */
bool fw_whole_rows_open(fw_whole_rows *rows, const fw_domain *domain, fw_picks columns, int most);
void fw_whole_rows_close(fw_whole_rows *rows);

/* Of `count` rows, rank k of the line gets those from this one to that of rank k + 1. */
static inline int fw_first_whole_row(const fw_whole_rows *rows, int count, int k) {
    return (int)((int64_t)count * k / rows->ranks);
}

/* `own` holds this rank's pieces of `count` rows, packed. Collective within the line. */
void fw_join_rows(fw_whole_rows *rows, const double *own, int count);
void fw_split_rows(fw_whole_rows *rows, double *own, int count);

#endif
