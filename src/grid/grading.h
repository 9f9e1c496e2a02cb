/* Cells of varying size along x. The scheme works on the cells' index, of which x is a smooth
 * function. */
#ifndef FW_GRID_GRADING_H
#define FW_GRID_GRADING_H

#include "grid/grid.h"

/* Sets the cells along x from length_x, spacing_x and refine_x. A constant gives uniform ones. */
fw_status fw_grade(fw_grid *grid, bool periodic, fw_error *error);

/* Undoes that. */
void fw_grading_free(fw_grid *grid);

/* Where x lies among the cells' centres: k at that of cell k. */
double fw_index_at(const fw_grid *grid, double x);

/* The size of the cell at x, or of the nearest. */
double fw_size_at(const fw_grid *grid, double x);

double fw_largest_size(const fw_grid *grid);

#endif
