#include "strip/zones.h"

#include "grid/grading.h"
#include "kernel/columns.h"
#include "maths/six_points.h"
#include "model/profile.h"

/* In cells. The far zone's open end spoils some within a step, and its sponge lies before x = 0.
 * The near zone's sponge disturbs some upstream of it. */
enum { SPOILT_BY_END = 7, BEFORE_ZERO = 20, CLEAR_OF_SPONGE = 16 };

/* The far zone finds the crests between its samples, and the near zone must not fall short of it.
 */
enum { SAMPLED_STEPS = 48 };

static int band_for(const fw_strip_rules *rules) {
    return (int)ceil(rules->cells_per_step) + 1 + FW_TAPS / 2 + SPOILT_BY_END;
}

/* The smallest of the laboratory's cells that it will serve. Smaller ones shorten the band, and so
 * bring more cells among those. */
static double far_cell(const fw_grid *grid, const fw_strip_rules *rules) {
    double size = fw_cell_size(grid, 0);
    for (int i = 1; fw_is_graded(grid) && i < grid->cells_x &&
                    fw_cell_x(grid, i) < rules->start - band_for(rules) * size;
         i++)
        size = fmin(size, fw_cell_size(grid, i));
    return size;
}

static fw_grid far_grid(const fw_problem *whole) {
    const double dx = far_cell(&whole->grid, &whole->strip);
    fw_grid grid = whole->grid;
    if (whole->boundary.x == FW_X_PERIODIC)
        return grid;
    grid.centre_x = grid.size_x = NULL;
    grid.refine_x = 1;
    grid.dx = dx;
    grid.start_x = -BEFORE_ZERO * dx;
    grid.cells_x = BEFORE_ZERO + (int)floor(whole->strip.start / dx + 1e-6);
    grid.length_x = grid.cells_x * dx;
    return grid;
}

static fw_problem far_problem(const fw_problem *whole) {
    fw_problem far = *whole;
    far.grid = far_grid(whole);
    far.drift = whole->film.alpha;
    far.film.alpha = 0;
    far.film.q0 = fw_flat_rate(far.film.h0, 0);
    far.end_slope = 0;
    far.statistics_from = NAN; /* see far_statistics.c */
    far.time.max_step = fmin(whole->time.max_step, whole->strip.cells_per_step * far.grid.dx);
    if (whole->boundary.x == FW_X_PERIODIC) {
        far.time.step = isnan(far.time.step) ? NAN : fmin(far.time.step, far.time.max_step);
        return far;
    }
    far.boundary.x = FW_X_FED;
    far.time.step = NAN;
    if (whole->boundary.x != FW_X_INLET)
        far.inlet = (fw_inlet_signal){0};
    return far;
}

/* It holds the film from `lowest` on, clear of its sponge if there is room. */
static fw_problem near_problem(const fw_problem *whole, double lowest) {
    const fw_grid *all = &whole->grid;
    const int parts = fw_is_graded(all) ? 1 : whole->strip.refinement,
              outlet = fw_full_sponge(all->refine_x) + CLEAR_OF_SPONGE,
              first = (int)fmax(0, floor(fw_index_at(all, lowest)) - ceil((double)outlet / parts));
    fw_problem near = *whole;
    fw_grid *grid = &near.grid;
    grid->start_x = first > 0 ? fw_cell_x(all, first) - fw_cell_size(all, first) / 2 : 0;
    grid->length_x -= grid->start_x;
    grid->cells_x = parts * (all->cells_x - first);
    grid->dx /= parts;
    if (fw_is_graded(all)) {
        grid->centre_x += first;
        grid->size_x += first;
    }
    near.time.sampled_steps = SAMPLED_STEPS;
    return near;
}

fw_zones fw_zones_of(const fw_problem *problem) {
    if (problem->frame != FW_FRAME_STRIP)
        return (fw_zones){.has[FW_NEAR] = true, .of[FW_NEAR] = *problem, .hand_over = -INFINITY};
    fw_zones zones = {
        .has[FW_FAR] = true, .of[FW_FAR] = far_problem(problem), .hand_over = INFINITY};
    if (problem->boundary.x == FW_X_PERIODIC)
        return zones;
    const fw_grid *far = &zones.of[FW_FAR].grid;
    zones.band = band_for(&problem->strip);
    zones.hand_over = far->start_x + (far->cells_x - zones.band) * far->dx;
    zones.has[FW_NEAR] = true;
    zones.of[FW_NEAR] = near_problem(problem, fmax(0, zones.hand_over - far->dx));
    return zones;
}

bool fw_zones_fit(const fw_zones *zones) {
    const fw_grid *near = &zones->of[FW_NEAR].grid;
    return !isfinite(zones->hand_over) ||
           fw_index_at(near, zones->hand_over - zones->of[FW_FAR].grid.dx) >=
               fw_sponge_cells(near->cells_x, near->refine_x) + FW_TAPS;
}

fw_layout fw_zone_layout(const fw_zones *zones, int which, fw_layout whole) {
    return zones->has[FW_FAR] ? fw_layout_within(&zones->of[which].grid, whole) : whole;
}

double fw_usual_step(const fw_problem *zone) {
    /* At the foot of a run-back the cells are finest, and the film is about as thick as 1. */
    const double stable =
        fw_flat_step(&zone->film, fw_holds_jet(zone) ? 1 : zone->film.h0, zone->grid.dx,
                     fw_is_3d(&zone->grid) ? zone->grid.dz : INFINITY);
    return fmin(FW_USUAL_CFL * stable, zone->time.max_step);
}

fw_parts fw_parts_of(const fw_zones *zones) {
    fw_parts parts = {.count = 0};
    for (int k = 0; k < FW_ZONES && zones->has[FW_FAR]; k++)
        if (zones->has[k]) {
            parts.grid[parts.count] = &zones->of[k].grid;
            parts.steps[parts.count++] = 1 / fw_usual_step(&zones->of[k]);
        }
    return parts;
}
