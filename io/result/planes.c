/* Fields to and from a parallel file, in chunks of rows that stay in cache. */
#include <pnetcdf.h>
#include <stdlib.h>
#include <string.h>

#include "base/hash.h"
#include "io/result/parallel.h"

void fw_parallel_turn_to(fw_parallel_file *file, const fw_domain *domain) {
    fw_whole_rows_close(&file->whole);
    free(file->chunk);
    file->chunk = NULL;
    file->domain = domain;
    file->cells = fw_all_cells(domain->grid);
}

/* Every rank makes the same number of calls: those of the largest patch. */
typedef struct {
    int variable, rows_each, chunks;
    bool in_slabs; /* a chunk is of adjacent rows of the file, and not of each rank's next ones */
    bool single;
    uint64_t salt;
    fw_cell_range rows, columns; /* of the file, that this rank holds */
    double *spare_row;           /* as wide as the patch */
    MPI_Offset from[3], shape[3];
    int skip; /* 1 for a variable without records */
} transfer;

static int most_picks_among(fw_picks picks, int cells) {
    return (int)fmin(picks.count, ceil((double)cells / picks.stride));
}

static transfer begin(fw_parallel_file *file, const char *name, int64_t record) {
    const fw_domain *domain = file->domain;
    const fw_patch *patch = &domain->patch,
                   largest = fw_layout_largest(domain->grid, domain->layout);
    const int widest = most_picks_among(file->cells.x, largest.nx),
              tallest = most_picks_among(file->cells.z, largest.nz);
    transfer move = {.variable = fw_parallel_variable(file, name),
                     .salt = fw_hash_string(name),
                     .skip = record == FW_NO_RECORD,
                     .rows = fw_picks_among(file->cells.z, patch->first_z, patch->nz),
                     .columns = fw_picks_among(file->cells.x, patch->first_x, patch->nx),
                     .from = {record},
                     .shape = {1}};
    move.shape[2] = move.columns.end - move.columns.first;
    move.from[2] = move.shape[2] > 0 ? move.columns.first : 0;
    move.in_slabs = file->slab_bytes > 0;
    const int rows = move.in_slabs ? file->cells.z.count : tallest;
    const double fitting = move.in_slabs ? file->slab_bytes / sizeof(double) / file->cells.x.count
                                         : (double)FW_CHUNK_VALUES / widest;
    move.rows_each = (int)fmin(fmax(fitting, 1), rows);
    move.chunks = (rows - 1) / move.rows_each + 1;
    const int most_rows = move.rows_each < tallest ? move.rows_each : tallest;
    nc_type type = NC_DOUBLE;
    int rank = 0;
    fw_parallel_note(file, ncmpi_inq_var(file->id, move.variable, NULL, &type, &rank, NULL, NULL));
    move.single = type == NC_FLOAT;
    if (rank != 3 - move.skip) { /* a damaged header, which all ranks see alike */
        fw_parallel_note(file, NC_EBADDIM);
        move.chunks = 0;
    }
    const size_t values = (size_t)most_rows * (size_t)widest;
    if (!file->chunk)
        file->chunk = malloc((values + (size_t)largest.nx) * sizeof *file->chunk);
    const bool split_both_ways = domain->layout.ranks_x > 1 && domain->layout.ranks_z > 1;
    if (split_both_ways && !file->whole.ranks)
        fw_whole_rows_open(&file->whole, domain, file->cells.x, most_rows);
    if (fw_maximum(domain->comm, !file->chunk || (split_both_ways && !file->whole.values)) > 0) {
        fw_parallel_note(file, NC_ENOMEM);
        move.chunks = 0;
    }
    move.spare_row = file->chunk ? file->chunk + values : NULL;
    return move;
}

/* Aims the transfer at a chunk, and returns how many rows this rank has in it. */
static int aim(transfer *move, int chunk) {
    const double start = (move->in_slabs ? 0 : move->rows.first) + (double)chunk * move->rows_each,
                 first = fmax(start, move->rows.first),
                 end = fmin(start + move->rows_each, move->rows.end);
    move->from[1] = end > first ? (MPI_Offset)first : 0;
    move->shape[1] = (MPI_Offset)fmax(end - first, 0);
    return (int)move->shape[1];
}

/* Between the chunk and the file, by way of whole rows if need be. */
static void carry(fw_parallel_file *file, transfer move, bool writing) {
    fw_whole_rows *whole = &file->whole;
    const int count = (int)move.shape[1];
    double *values = whole->values ? whole->values : file->chunk;
    if (whole->values) {
        const int first = fw_first_whole_row(whole, count, whole->mine);
        move.from[1] += first;
        move.shape[1] = fw_first_whole_row(whole, count, whole->mine + 1) - first;
        move.from[2] = 0;
        move.shape[2] = whole->cells;
    }
    if (writing && whole->values)
        fw_join_rows(whole, file->chunk, count);
    if (writing)
        fw_parallel_put(file, move.variable, move.from + move.skip, move.shape + move.skip, values);
    else
        fw_parallel_get(file, move.variable, move.from + move.skip, move.shape + move.skip, values);
    if (!writing && whole->values)
        fw_split_rows(whole, file->chunk, count);
}

static uint64_t row_checksum(const fw_parallel_file *file, const transfer *move, int k,
                             const double *row) {
    const uint64_t cell =
        (uint64_t)(move->from[1] + k) * (uint64_t)file->cells.x.count + (uint64_t)move->from[2];
    return fw_checksum(row, (size_t)move->shape[2], move->salt + cell);
}

/* The selected cells of row k of the chunk. */
static void pack(const fw_parallel_file *file, const transfer *move, const fw_rows *rows, int which,
                 int k, double *packed) {
    const fw_patch *patch = &file->domain->patch;
    const int count = (int)move->shape[2],
              j = fw_picked_cell(file->cells.z, (int)move->from[1] + k) - patch->first_z;
    if (count == 0)
        return;
    const double *row =
        rows->row(rows->context, which, j, count == patch->nx ? packed : move->spare_row);
    if (row == packed)
        return;
    row += fw_picked_cell(file->cells.x, move->columns.first) - patch->first_x;
    for (ptrdiff_t i = 0; i < count; i++)
        packed[i] = row[i * file->cells.x.stride];
}

uint64_t fw_parallel_put_plane(fw_parallel_file *file, const char *name, int64_t record,
                               const fw_rows *rows, int which) {
    transfer move = begin(file, name, record);
    const int nx = (int)move.shape[2];
    const double factor = fw_stored_factor(file, name);
    uint64_t sum = 0;
    for (int chunk = 0; chunk < move.chunks; chunk++) {
        aim(&move, chunk);
        move.shape[1] *= !file->domain->is_copy;
        for (int k = 0; k < move.shape[1]; k++) {
            double *packed = file->chunk + (ptrdiff_t)k * nx;
            pack(file, &move, rows, which, k, packed);
            for (int i = 0; file->si && i < nx; i++)
                packed[i] *= factor;
            for (int i = 0; move.single && i < nx; i++) /* the checksum is of what the file holds */
                packed[i] = (float)packed[i];
            sum += row_checksum(file, &move, k, packed);
        }
        carry(file, move, true);
    }
    if (file->reads_back && fw_parallel_get_plane(file, name, record, NULL, 0) != sum)
        fw_parallel_note(file, NC_EWRITE);
    return sum;
}

uint64_t fw_parallel_get_plane(fw_parallel_file *file, const char *name, int64_t record,
                               const fw_fields *into, int which) {
    transfer move = begin(file, name, record);
    const int nx = (int)move.shape[2];
    uint64_t sum = 0;
    for (int chunk = 0; chunk < move.chunks; chunk++) {
        const int count = aim(&move, chunk);
        carry(file, move, false);
        for (int k = 0; k < count && file->problem == NC_NOERR; k++) {
            const double *packed = file->chunk + (ptrdiff_t)k * nx;
            sum += file->domain->is_copy ? 0 : row_checksum(file, &move, k, packed);
            if (into)
                memcpy(fw_row(into, which, (int)move.from[1] - move.rows.first + k), packed,
                       (size_t)nx * sizeof *packed);
        }
    }
    return sum;
}
