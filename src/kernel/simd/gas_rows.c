/* The row operations that an unsteady gas repeats at every stage. */
#include "kernel/simd/rows.h"

/* The first point from `start` on that lies past s = end. */
static int piece_end(const fw_curve_row *row, int start, double end) {
    const double limit = row->position + end * row->width;
    while (start + FW_PAD < row->count && row->x[start + FW_PAD] <= limit)
        start += FW_PAD;
    while (start < row->count && row->x[start] <= limit)
        start++;
    return start;
}

void FW_PER_ISA(fw_curve)(const fw_curve *curve, const fw_curve_row *row, double *values) {
    const double per_width = 1 / row->width, shift = row->position * per_width;
    const fw_curve_piece *piece = curve->piece + FW_CURVE_PIECES / 2;
    while (piece > curve->piece && row->x[0] <= row->position + piece[-1].end * row->width)
        piece--;
    for (int start = 0; start < row->count; piece++) {
        const int end = piece_end(row, start, piece->end);
        const double slope = per_width * piece->inverse_radius,
                     offset = (shift + piece->middle) * piece->inverse_radius;
        /* The next piece overwrites what spills over. */
        for (int i = start; i < end; i += FW_LANES) {
            const fw_real y = fw_axpy(slope, fw_load(row->x + i), fw_all(-offset)), square = y * y;
            fw_real even = fw_all(piece->coefficient[FW_CURVE_TERMS - 2]),
                    odd = fw_all(piece->coefficient[FW_CURVE_TERMS - 1]);
            for (int k = FW_CURVE_TERMS - 4; k >= 0; k -= 2) {
                even = fw_fma(even, square, fw_all(piece->coefficient[k]));
                odd = fw_fma(odd, square, fw_all(piece->coefficient[k + 1]));
            }
            fw_store(values + i, fw_fma(odd, y, even));
        }
        start = end;
    }
}

void FW_PER_ISA(fw_derivative)(const double *values, ptrdiff_t stride, double spacing,
                               const double *per_size, int count, double *slopes) {
    const double factor = 1 / (12 * spacing);
    for (int i = 0; i < count; i += FW_LANES) {
        const double *at = values + i;
        const fw_real slope = factor * (8 * (fw_load(at + stride) - fw_load(at - stride)) -
                                        (fw_load(at + 2 * stride) - fw_load(at - 2 * stride)));
        fw_store(slopes + i, per_size ? slope * fw_load(per_size + i) : slope);
    }
}

void FW_PER_ISA(fw_scale)(const double *values, double factor, int count, double *scaled) {
    for (int i = 0; i < count; i += FW_LANES)
        fw_store(scaled + i, factor * fw_load(values + i));
}
