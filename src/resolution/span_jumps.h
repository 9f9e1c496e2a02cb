/* A formula is taken at the cells' centres, so a jump along z moves to the nearest face. */
#ifndef FW_RESOLUTION_SPAN_JUMPS_H
#define FW_RESOLUTION_SPAN_JUMPS_H

#include "problem/problem.h"

/* The pieces of the forcing's formulas between their jumps, in shares of the width. */
enum { FW_MOST_PIECES = 64 };
typedef struct {
    struct {
        const fw_expression *formula;
        double start, end;
        double weight; /* its larger jump, over the formula's range */
    } of[FW_MOST_PIECES];
    int count;
} fw_pieces;

fw_status fw_find_pieces(const fw_problem *problem, fw_pieces *pieces, fw_error *error);

/* The largest share by which so many cells change a piece's width, and whose piece that is. */
double fw_width_error(const fw_pieces *pieces, int cells, const fw_expression **formula);

/* The least cells, from `least` to three times that, which keep all widths to 1.5 %; or the best.
 */
int fw_cells_for_pieces(const fw_pieces *pieces, int least);

#endif
