/* The row operations that an unsteady gas repeats at every stage. */
#include "kernel/simd/rows.h"

/* The first cell from `first` on whose centre lies at or past s = end. It follows from global
 * indices, so that a cell takes the same piece on any rank. */
static int piece_end(const fw_curve_row *row, double end) {
    const double index = (row->position + end * row->width) * row->per_cell - 0.5;
    if (!(index < row->first + row->count))
        return row->count;
    return index < row->first ? 0 : (int)(index + FW_GHOSTS) - FW_GHOSTS + 1 - row->first;
}

void FW_PER_ISA(fw_curve)(const fw_curve *curve, const fw_curve_row *row, double *values) {

    const double per_width = 1 / row->width, step = per_width / row->per_cell,
                 shift = row->position * per_width;
    const fw_curve_piece *piece = curve->piece + FW_CURVE_PIECES / 2;
    while (piece > curve->piece && piece_end(row, piece[-1].end) > 0)
        piece--;
    for (int start = 0; start < row->count; piece++) {
        const int end = piece_end(row, piece->end);
        const double slope = step * piece->inverse_radius,
                     offset = (shift + piece->middle) * piece->inverse_radius, peak = row->peak;
        for (int i = start; i < end;
             i += FW_LANES) { /* the next piece overwrites what spills over */
            const fw_real y = (fw_lane_numbers() + (row->first + i + 0.5)) * slope - offset,
                          square = y * y;
            fw_real even = fw_all(piece->coefficient[FW_CURVE_TERMS - 2]),
                    odd = fw_all(piece->coefficient[FW_CURVE_TERMS - 1]);
            for (int k = FW_CURVE_TERMS - 4; k >= 0; k -= 2) {
                even = even * square + piece->coefficient[k];
                odd = odd * square + piece->coefficient[k + 1];
            }
            fw_store(values + i, peak * (even + odd * y));
        }
        start = end > start ? end : start;
    }
}

void FW_PER_ISA(fw_derivative)(const double *values, ptrdiff_t stride, double spacing, int count,
                               double *slopes) {
    const double factor = 1 / (12 * spacing);
    for (int i = 0; i < count; i += FW_LANES) {
        const double *at = values + i;
        fw_store(slopes + i, factor * (8 * (fw_load(at + stride) - fw_load(at - stride)) -
                                       (fw_load(at + 2 * stride) - fw_load(at - 2 * stride))));
    }
}
