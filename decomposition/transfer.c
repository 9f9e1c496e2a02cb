#include "decomposition/transfer.h"

#include <limits.h>
#include <stdlib.h>

#include "grid/grading.h"

fw_cell_range fw_columns_in(const fw_patch *patch, fw_cell_range columns) {
    const int first = (int)fmax(0, columns.first - patch->first_x);
    return (fw_cell_range){first, (int)fmax(first, fmin(patch->nx, columns.end - patch->first_x))};
}

fw_status fw_transfer_fields(fw_transfer *transfer, fw_source from, fw_destination to,
                             fw_error *error) {
    const fw_patch *patch = &to.domain->patch;
    const fw_cell_range own = fw_columns_in(patch, to.columns);
    const int count = own.end - own.first;
    const bool wraps = from.domain->periodic_x;
    FW_TRY(fw_agree(to.domain->comm,
                    fw_make_room((void **)&transfer->taps, &transfer->room, (size_t)count,
                                 sizeof(fw_six_taps), error),
                    error));
    fw_six_taps *taps = transfer->taps;
    for (int k = 0; k < count; k++)
        taps[k] = fw_six_taps_at(
            fw_index_at(from.domain->grid,
                        fw_cell_x(to.domain->grid, patch->first_x + own.first + k) + to.ahead),
            wraps ? INT_MIN : 0, wraps ? INT_MAX : from.domain->grid->cells_x - FW_TAPS);
    const fw_cell_range wanted =
        count > 0 ? (fw_cell_range){taps[0].first, taps[count - 1].first + FW_TAPS}
                  : (fw_cell_range){0};
    FW_TRY(fw_fetch_columns(&transfer->fetch, from, wanted, error));
    for (int which = 0; which < from.count && count > 0; which++)
        for (int j = 0; j < patch->nz; j++) {
            const double *values = fw_fetched_row(&transfer->fetch, which, j);
            double *row = fw_row(to.fields, which, j) + own.first;
            for (int k = 0; k < count; k++)
                row[k] =
                    which == FW_H
                        ? fw_tapped_thickness(&taps[k], values + (taps[k].first - wanted.first))
                        : fw_tapped(&taps[k], values + (taps[k].first - wanted.first));
        }
    return FW_OK;
}

void fw_transfer_close(fw_transfer *transfer) {
    fw_fetch_close(&transfer->fetch);
    free(transfer->taps);
    *transfer = (fw_transfer){0};
}
