#include "decomposition/whole_rows.h"

#include <stdlib.h>
#include <string.h>

bool fw_whole_rows_open(fw_whole_rows *rows, const fw_domain *domain, fw_picks columns, int most) {
    rows->ranks = domain->layout.ranks_x;
    rows->mine = domain->rank % rows->ranks;
    rows->cells = columns.count;
    const size_t room = (size_t)((most - 1) / rows->ranks + 1) * (size_t)rows->cells;
    rows->table = fw_zeroed(5 * (size_t)rows->ranks, sizeof *rows->table);
    rows->pieces = malloc(2 * room * sizeof *rows->pieces);
    if (fw_maximum(domain->comm, !rows->table || !rows->pieces) > 0 || !rows->table)
        return false;
    rows->values = rows->pieces + room;
    rows->line = domain->line;
    for (int k = 0; k < rows->ranks; k++)
        rows->table[k] = fw_picks_before(columns, domain->first_columns[k + 1]) -
                         fw_picks_before(columns, domain->first_columns[k]);
    return true;
}

void fw_whole_rows_close(fw_whole_rows *rows) {
    free(rows->table);
    free(rows->pieces);
    *rows = (fw_whole_rows){0};
}

/* Per rank of the line: how much of this rank's pieces is for it, and of this rank's whole rows is
 * from it. */
typedef struct {
    int *own_count, *own_start, *piece_count, *piece_start;
    int held; /* whole rows */
} plan;

static plan plan_for(const fw_whole_rows *rows, int count) {
    const ptrdiff_t n = rows->ranks;
    const int *width = rows->table;
    const plan p = {rows->table + n, rows->table + 2 * n, rows->table + 3 * n, rows->table + 4 * n,
                    fw_first_whole_row(rows, count, rows->mine + 1) -
                        fw_first_whole_row(rows, count, rows->mine)};
    for (int k = 0, column = 0; k < n; column += width[k++]) {
        p.own_start[k] = fw_first_whole_row(rows, count, k) * width[rows->mine];
        p.own_count[k] =
            fw_first_whole_row(rows, count, k + 1) * width[rows->mine] - p.own_start[k];
        p.piece_start[k] = p.held * column;
        p.piece_count[k] = p.held * width[k];
    }
    return p;
}

static void reorder(const fw_whole_rows *rows, plan p, bool joining) {
    const int *width = rows->table;
    for (int k = 0, column = 0; k < rows->ranks; column += width[k++])
        for (ptrdiff_t j = 0; j < p.held; j++) {
            double *piece = rows->pieces + p.piece_start[k] + j * width[k],
                   *whole = rows->values + j * rows->cells + column;
            memcpy(joining ? whole : piece, joining ? piece : whole,
                   (size_t)width[k] * sizeof *piece);
        }
}

void fw_join_rows(fw_whole_rows *rows, const double *own, int count) {
    const plan p = plan_for(rows, count);
    MPI_Alltoallv(own, p.own_count, p.own_start, MPI_DOUBLE, rows->pieces, p.piece_count,
                  p.piece_start, MPI_DOUBLE, rows->line);
    reorder(rows, p, true);
}

void fw_split_rows(fw_whole_rows *rows, double *own, int count) {
    const plan p = plan_for(rows, count);
    reorder(rows, p, false);
    MPI_Alltoallv(rows->pieces, p.piece_count, p.piece_start, MPI_DOUBLE, own, p.own_count,
                  p.own_start, MPI_DOUBLE, rows->line);
}
