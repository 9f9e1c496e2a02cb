/* The film at times within the last step, so that samples need not shorten the steps. */
#include "maths/instants.h"
#include "zone/zone.h"

static double slope_at(const double *q, ptrdiff_t step) {
    return (8 * (q[step] - q[-step]) - (q[2 * step] - q[-2 * step])) / 12;
}

double fw_outflow(const fw_zone *zone, const fw_fields *film, int i, int j) {
    const fw_grid *grid = &zone->problem.grid;
    const double along = slope_at(fw_row(film, FW_QX, j) + i, 1) /
                         fw_cell_size(grid, zone->domain.patch.first_x + i);
    return fw_is_3d(grid) ? along + slope_at(fw_row(film, FW_QZ, j) + i, film->stride) / grid->dz
                          : along;
}

/* A parabola through both ends. Only the change in the outflow bends it: the outflow itself differs
 * from the scheme's at a steep front, where it would make a steady film tremble. */
double fw_thickness_within_step(const fw_zone *zone, int i, int j, double t) {
    const fw_fields *before = &zone->memory.work, *after = &zone->state;
    const double last = fw_row(after, FW_H, j)[i];
    if (fw_reached(t, zone->clock.time))
        return last;
    const double dt = zone->last_step, back = (zone->clock.time - t) / dt,
                 bend = dt * (fw_outflow(zone, after, i, j) - fw_outflow(zone, before, i, j)) / 2;
    return last + back * (fw_row(before, FW_H, j)[i] - last + (1 - back) * bend);
}
