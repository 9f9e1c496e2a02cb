#include "kernel/boundary.h"

#include <math.h>
#include <stdlib.h>

/* What lies at the two ends of the whole axis. */
static void domain_edges(const fw_problem *problem, fw_edge x[2], fw_edge z[2]) {
    static const fw_edge across[] = {
        [FW_Z_PERIODIC] = FW_EDGE_WRAP, [FW_Z_WALL] = FW_EDGE_WALL, [FW_Z_OPEN] = FW_EDGE_OPEN};
    x[FW_LOW] = x[FW_HIGH] = problem->boundary.x == FW_X_PERIODIC ? FW_EDGE_WRAP : FW_EDGE_OPEN;
    if (problem->boundary.x == FW_X_INLET)
        x[problem->film.configuration == FW_MOVING ? FW_HIGH : FW_LOW] = FW_EDGE_INLET;
    z[FW_LOW] = z[FW_HIGH] = across[problem->boundary.z];
}

static void keep_own_edges(fw_edge edges[2], fw_domain_edge near[2], int first, int count,
                           int cells) {
    const int gaps[] = {first, cells - first - count};
    for (int side = FW_LOW; side <= FW_HIGH; side++) {
        const bool split_ring = edges[side] == FW_EDGE_WRAP && count < cells;
        near[side] = (fw_domain_edge){
            split_ring || gaps[side] >= FW_GHOSTS ? FW_EDGE_SHARED : edges[side], gaps[side]};
        edges[side] = gaps[side] > 0 ? FW_EDGE_SHARED : near[side].kind;
    }
}

static bool reaches_inlet(const fw_boundary *boundary) {
    return boundary->near_x[FW_LOW].kind == FW_EDGE_INLET ||
           boundary->near_x[FW_HIGH].kind == FW_EDGE_INLET;
}

/* Copied ghost cells alone reflect capillary waves; the sponge fades them out first. */
static double sponge_at(const fw_edge edges[2], int index, int cells, double refinement) {
    const int width = fw_sponge_cells(cells, refinement);
    int depth = 0;
    if (edges[FW_LOW] == FW_EDGE_OPEN && index < width)
        depth = width - index;
    if (edges[FW_HIGH] == FW_EDGE_OPEN && index >= cells - width)
        depth = index + 1 - (cells - width);
    if (depth == 0 || width == 0)
        return 0;
    const double share = fmin(1, (double)depth / width);
    return share * share * (3 - 2 * share);
}

/* On a moving wall the film adjusts to the inlet within a cell, which a parabola would magnify. */
static int inlet_degree(const fw_problem *problem) {
    return problem->scheme.name != FW_HIGH_ORDER      ? 0
           : problem->film.configuration == FW_MOVING ? 1
                                                      : 2;
}

fw_status fw_boundary_open(fw_boundary *boundary, const fw_problem *problem, const fw_patch *patch,
                           fw_error *error) {
    const int rows = patch->nz + 2 * patch->ghost_rows,
              first_row = patch->first_z - patch->ghost_rows;
    const double last = fw_cell_size(&problem->grid, problem->grid.cells_x - 1);
    *boundary =
        (fw_boundary){.rise = last * problem->end_slope, .inlet_degree = inlet_degree(problem)};
    domain_edges(problem, boundary->x, boundary->z);
    FW_TRY(fw_fields_allocate(&boundary->sponge_x, patch, 1, true, error));
    FW_TRY(FW_NEW(boundary->sponge_z, rows, error));
    const fw_edge sponged[] = {boundary->x[FW_LOW], problem->boundary.x == FW_X_FED
                                                        ? FW_EDGE_SHARED
                                                        : boundary->x[FW_HIGH]};
    /* The paper's schemes have no sponge, and need none without surface tension. */
    if (problem->scheme.name == FW_HIGH_ORDER || fw_has_own_pressure(&problem->film)) {
        for (int i = -FW_GHOSTS; i < patch->nx + FW_GHOSTS; i++)
            boundary->sponge_x.origin[i] = sponge_at(sponged, patch->first_x + i,
                                                     problem->grid.cells_x, problem->grid.refine_x);
        for (int k = 0; k < rows; k++)
            boundary->sponge_z[k] = sponge_at(boundary->z, first_row + k, problem->grid.cells_z, 1);
    }
    keep_own_edges(boundary->x, boundary->near_x, patch->first_x, patch->nx, problem->grid.cells_x);
    keep_own_edges(boundary->z, boundary->near_z, patch->first_z, patch->nz, problem->grid.cells_z);
    if (reaches_inlet(boundary))
        return fw_inlet_open(&boundary->inlet, &problem->inlet, &problem->film, &problem->grid,
                             problem->boundary.z == FW_Z_PERIODIC, first_row, rows, error);
    return FW_OK;
}

void fw_boundary_close(fw_boundary *boundary) {
    fw_inlet_close(&boundary->inlet);
    fw_fields_free(&boundary->sponge_x);
    free(boundary->sponge_z);
    boundary->sponge_z = NULL;
}

/* One family of waves enters by the end below a jet, and brings what the film does beyond. */
static void continue_run_back(double rise, double *h, int ghosts) {
    for (int depth = 1; depth <= ghosts; depth++)
        h[depth] += depth * fmax(-0.2 * h[0], fmin(rise, 0.2 * h[0]));
}

/* The polynomial through the inlet's value, at the face, and the first cells. It flattens where it
 * would stray by about `size`, as at a jump. */
static void continue_to_inlet(int degree, double given, double size, double *cell, ptrdiff_t out,
                              int ghosts) {
    const double first = 2 * (given - cell[0]),
                 bend = degree > 1 ? (first - (cell[0] - cell[-out])) / 1.5 : 0,
                 slope = first + bend / 2, furthest = FW_GHOSTS - 0.5,
                 stray = furthest * (fabs(slope) + furthest * fabs(bend)) / size,
                 share = degree > 0 ? 1 / (1 + stray * stray * stray * stray) : 0;
    for (int depth = 1; depth <= ghosts; depth++)
        cell[out * depth] = given + share * (depth - 0.5) * (slope + (depth - 0.5) * bend);
}

void fw_boundary_fill_end(const fw_boundary *boundary, const fw_patch *patch,
                          const fw_fields *state, int side, int top, int rows) {
    const fw_domain_edge edge = boundary->near_x[side];
    const int ghosts = FW_GHOSTS - edge.gap;
    const ptrdiff_t out = side == FW_LOW ? -1 : 1,
                    last = (side == FW_LOW ? 0 : patch->nx - 1) + out * edge.gap;
    for (int j = top; j < top + rows; j++) {
        for (int field = 0; field < patch->fields; field++) {
            double *cell = fw_row(state, field, j) + last;
            if (edge.kind == FW_EDGE_INLET) {
                const fw_inlet_row *inlet = &boundary->inlet.rows[j + patch->ghost_rows];
                const double given = field == FW_H    ? inlet->h
                                     : field == FW_QX ? inlet->qx
                                                      : 0,
                             speed = fabs(boundary->inlet.film->alpha) + inlet->h * inlet->h;
                continue_to_inlet(boundary->inlet_degree, given,
                                  inlet->h * (field == FW_H ? 1 : speed), cell, out, ghosts);
            } else {
                for (int depth = 1; depth <= ghosts; depth++)
                    cell[out * depth] =
                        cell[edge.kind == FW_EDGE_WRAP ? out * (depth - patch->nx) : 0];
            }
        }
        if (side == FW_HIGH && edge.kind == FW_EDGE_OPEN && boundary->rise != 0)
            continue_run_back(boundary->rise, fw_row(state, FW_H, j) + last, ghosts);
    }
}

static void fill_z(fw_domain_edge edge, const fw_patch *patch, const fw_fields *state, int side,
                   int depth) {
    const int out = side == FW_LOW ? -1 : 1,
              last = (side == FW_LOW ? 0 : patch->nz - 1) + out * edge.gap;
    const int image = edge.kind == FW_EDGE_WRAP   ? depth - patch->nz
                      : edge.kind == FW_EDGE_WALL ? 1 - depth
                                                  : 0;
    for (int field = 0; field < patch->fields; field++) {
        const double sign = edge.kind == FW_EDGE_WALL && field == FW_QZ ? -1 : 1;
        const double *restrict from = fw_row(state, field, last + out * image);
        double *restrict to = fw_row(state, field, last + out * depth);
        for (int i = -FW_GHOSTS; i < patch->nx + FW_GHOSTS; i++)
            to[i] = sign * from[i];
    }
}

static void fill_all(const fw_boundary *boundary, const fw_patch *patch, const fw_fields *state) {
    for (int side = FW_LOW; side <= FW_HIGH; side++)
        if (boundary->near_x[side].kind != FW_EDGE_SHARED)
            fw_boundary_fill_end(boundary, patch, state, side, -patch->ghost_rows,
                                 patch->nz + 2 * patch->ghost_rows);
    /* Nearest ghosts first: on a strip two cells wide the third is an image of one of them. */
    for (int depth = 1; depth <= patch->ghost_rows; depth++)
        for (int side = FW_LOW; side <= FW_HIGH; side++)
            if (boundary->near_z[side].kind != FW_EDGE_SHARED &&
                depth + boundary->near_z[side].gap <= FW_GHOSTS)
                fill_z(boundary->near_z[side], patch, state, side, depth);
}

fw_status fw_boundary_fill(fw_boundary *boundary, const fw_patch *patch, const fw_fields *state,
                           double t, fw_error *error) {
    if (reaches_inlet(boundary))
        FW_TRY(fw_inlet_update(&boundary->inlet, t, error));
    fill_all(boundary, patch, state);
    return FW_OK;
}

void fw_boundary_extend(const fw_boundary *boundary, const fw_patch *patch,
                        const fw_fields *fields) {
    fw_boundary open = {.near_x = {boundary->near_x[0], boundary->near_x[1]},
                        .near_z = {boundary->near_z[0], boundary->near_z[1]}};
    for (int side = FW_LOW; side <= FW_HIGH; side++)
        if (open.near_x[side].kind == FW_EDGE_INLET)
            open.near_x[side].kind = FW_EDGE_OPEN;
    fill_all(&open, patch, fields);
}
