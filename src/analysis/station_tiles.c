#include <stdlib.h>

#include "analysis/stations.h"
#include "maths/integers.h"

fw_status fw_read_sheet(const fw_study *study, int station, fw_span samples, fw_span clear_rows,
                        double *h, fw_error *error) {
    const double factor = fw_study_factor(study, "station_h");
    clear_rows.first += study->clear_across.first;
    FW_TRY(fw_read_station(&study->stations, station, samples, clear_rows, h, error));
    for (size_t k = 0; k < (size_t)samples.count * (size_t)clear_rows.count; k++) {
        h[k] /= factor;
        if (!(h[k] > 0 && h[k] < 1e30))
            return FW_FAIL(error, FW_IO_FAILURE,
                           "%s: station_h has no thickness in sample %d; restore the file",
                           study->file.path, samples.first + (int)(k / (size_t)clear_rows.count));
    }
    return FW_OK;
}

typedef struct {
    fw_tiling tiling;
    fw_tile_task task;
    int rows_each, across; /* the rows of a tile, and the tiles that span the width */
} tiles;

static fw_status work_on_tile(const void *context, int piece, double *part, fw_error *error) {
    const tiles *all = context;
    const fw_tiling *t = &all->tiling;
    const int step = t->length - 2 * t->margin, wanted = piece / all->across * step,
              first = fw_lesser(wanted, t->samples.count - t->length), /* the last moves back */
        row = piece % all->across * all->rows_each;
    fw_tile tile = {{t->samples.first + first, t->length},
                    {row, fw_lesser(all->rows_each, t->study->clear_across.count - row)},
                    {t->margin + wanted - first, step - (wanted - first)}};
    FW_TRY(FW_NEW(tile.h, (size_t)t->length * (size_t)tile.rows.count, error));
    fw_status status = fw_read_sheet(t->study, t->station, tile.samples, tile.rows, tile.h, error);
    if (status == FW_OK)
        status = all->task.work(all->task.context, &tile, part, error);
    free(tile.h);
    return status;
}

fw_status fw_over_tiles(fw_tiling tiling, fw_tile_task task, double *total, fw_error *error) {
    tiling.length = fw_lesser(tiling.length, tiling.samples.count);
    const int rows = tiling.study->clear_across.count,
              across = (int)fmin(ceil((double)rows * tiling.length / FW_TILE_VALUES), rows),
              rows_each = (rows - 1) / across + 1,
              along = (tiling.samples.count - 2 * tiling.margin - 1) /
                          (tiling.length - 2 * tiling.margin) +
                      1;
    const tiles all = {tiling, task, rows_each, (rows - 1) / rows_each + 1};
    return fw_team_do(tiling.study->team,
                      (fw_task){along * all.across, task.size, work_on_tile, &all, task.fold},
                      total, error);
}

typedef struct {
    const fw_study *study;
    fw_span samples;
} middle_rows;

static fw_status read_middle_row(const void *context, int station, double *part, fw_error *error) {
    const middle_rows *wanted = context;
    return fw_read_sheet(wanted->study, station, wanted->samples,
                         (fw_span){wanted->study->clear_across.count / 2, 1},
                         part + (ptrdiff_t)station * wanted->samples.count, error);
}

fw_status fw_read_middle_rows(const fw_study *study, fw_span *samples, double **h,
                              fw_error *error) {
    const int stations = study->stations.stations,
              count = fw_lesser(samples->count, FW_TILE_VALUES / 2 / stations);
    *samples = (fw_span){samples->first + samples->count - count, count};
    const middle_rows wanted = {study, *samples};
    const size_t size = (size_t)stations * (size_t)count;
    FW_TRY(FW_NEW(*h, size, error));
    return fw_team_do(study->team, (fw_task){stations, size, read_middle_row, &wanted, fw_fold_sum},
                      *h, error);
}
