#include "gas/sources.h"

#include <stdlib.h>
#include <string.h>

#include "maths/periodic_interpolation.h"

static int image_of(int index, int cells, bool periodic, bool wall, bool wrapping) {
    if (periodic)
        return wrapping ? fw_wrap(index, cells) : index;
    if (wall && (index < 0 || index >= cells))
        index = index < 0 ? -1 - index : 2 * cells - 1 - index;
    return index < 0 ? 0 : index >= cells ? cells - 1 : index;
}

static fw_status place_points(fw_gas_points *points, const fw_problem *problem,
                              const fw_patch *patch, bool wrapping, fw_error *error) {
    const int columns = patch->nx + 2 * FW_GHOSTS, rows = patch->nz + 2 * patch->ghost_rows;
    FW_TRY(FW_NEW(points->x, columns, error));
    FW_TRY(FW_NEW(points->z, rows, error));
    for (int i = 0; i < columns; i++)
        points->x[i] = fw_cell_x(&problem->grid,
                                 image_of(patch->first_x + i - FW_GHOSTS, problem->grid.cells_x,
                                          problem->boundary.x == FW_X_PERIODIC, false, wrapping));
    for (int j = 0; j < rows; j++)
        points->z[j] = fw_cell_z(
            &problem->grid, image_of(patch->first_z + j - patch->ghost_rows, problem->grid.cells_z,
                                     problem->boundary.z == FW_Z_PERIODIC,
                                     problem->boundary.z == FW_Z_WALL, wrapping));
    return FW_OK;
}

fw_status fw_gas_sources_open(fw_gas_sources *sources, const fw_problem *problem,
                              const fw_patch *patch, const fw_kernel *kernel,
                              const fw_callers_gas *callers, fw_error *error) {
    const fw_expression *formulas = problem->gas.formula;
    *sources = (fw_gas_sources){.problem = problem,
                                .patch = patch,
                                .kernel = kernel,
                                .callers = callers ? *callers : (fw_callers_gas){0},
                                .placed_at = NAN};
    /* A measured jet is in the samples already, where it may also vary along z. */
    if (problem->jet.present && !(problem->jet.start.measured && problem->gas.samples.open))
        FW_TRY(fw_jet_rows_open(&sources->jet, problem, kernel, patch, error));
    FW_TRY(fw_sampled_gas_open(&sources->sampled, problem, patch, error));
    const bool function = sources->callers.function;
    bool any = false;
    for (int field = 0; field < FW_GAS_FIELDS; field++) {
        const bool jet = sources->jet.shapes && field != FW_GAS_SHEAR_Z,
                   held = sources->callers.holds[field];
        FW_TRY(fw_formula_open(&sources->formula[field], &formulas[field], error));
        sources->present[field] = (jet || function || held || sources->sampled.present[field] ||
                                   !fw_expression_is_zero(&formulas[field])) &&
                                  (field != FW_GAS_SHEAR_Z || fw_is_3d(&problem->grid));
        unsigned uses = formulas[field].uses | sources->sampled.uses[field] |
                        (jet ? fw_jet_uses(&problem->jet) : 0) |
                        (function ? FW_USES_Z | FW_USES_T : 0) |
                        (held || formulas[field].uses & FW_USES_H ? FW_USES_Z : 0);
        if (fw_moves_with_wall(problem) &&
            (jet || sources->sampled.present[field] || formulas[field].uses & FW_USES_X))
            uses |= FW_USES_T;
        if (field == FW_GAS_SHEAR_Z &&
            problem->boundary.z == FW_Z_WALL) /* its image in the wall differs */
            uses |= FW_USES_Z;
        sources->uses[field] =
            sources->present[field]
                ? uses & (FW_USES_T | FW_USES_H | (fw_is_3d(&problem->grid) ? FW_USES_Z : 0))
                : 0;
        any |= sources->present[field];
    }
    if (!any)
        return FW_OK;
    FW_TRY(place_points(&sources->wrapped, problem, patch, true, error));
    FW_TRY(place_points(&sources->unwrapped, problem, patch, false, error));
    return FW_NEW(sources->addend, patch->nx + 2 * FW_GHOSTS + FW_PAD, error);
}

void fw_gas_sources_close(fw_gas_sources *sources) {
    for (int field = 0; field < FW_GAS_FIELDS; field++)
        fw_formula_close(&sources->formula[field]);
    fw_jet_rows_close(&sources->jet);
    fw_sampled_gas_close(&sources->sampled);
    free(sources->wrapped.x);
    free(sources->wrapped.z);
    free(sources->unwrapped.x);
    free(sources->unwrapped.z);
    free(sources->addend);
    *sources = (fw_gas_sources){0};
}

typedef enum { JET, FORMULA, SAMPLED, CALLER, SOURCES } source;

static const fw_gas_points *points_of(const fw_gas_sources *sources, fw_gas_field field) {
    return field == FW_GAS_PRESSURE ? &sources->unwrapped : &sources->wrapped;
}

/* How far the cells are from their places at time t. */
static double drifted(const fw_gas_sources *sources, double t) {
    const fw_problem *problem = sources->problem;
    return problem->drift * fmin(t - sources->aligned_at, fw_furthest_drift(problem));
}

/* Once they have left the laboratory's domain, where a formula need not hold, its last gas stays.
 */
static void follow_cells(fw_gas_sources *sources, double t) {
    const fw_grid *grid = &sources->problem->grid;
    const double moved = drifted(sources, t);
    for (int i = 0; i < sources->patch->nx + 2 * FW_GHOSTS; i++)
        sources->wrapped.x[i] = sources->unwrapped.x[i] =
            fmax(fw_cell_x(grid, sources->patch->first_x + i - FW_GHOSTS) + moved, grid->dx / 2);
    sources->placed_at = t;
}

static fw_status ask_caller(const fw_callers_gas *callers, const fw_gas_request *request,
                            fw_error *error) {
    memset(request->values, 0, (size_t)request->count * sizeof *request->values);
    callers->function(callers->context, request);
    for (int i = 0; i < request->count; i++)
        if (!isfinite(request->values[i]))
            return FW_REFUSE(error, "the gas function is not finite at x = %g, z = %g, t = %g",
                             request->x[i], request->z, request->t);
    return FW_OK;
}

static fw_status source_row(fw_gas_sources *sources, source which, int j,
                            const fw_gas_request *request, fw_error *error) {
    switch (which) {
    case JET:
        return fw_jet_row(&sources->jet, request, drifted(sources, request->t), error);
    case FORMULA:
        return fw_formula_row(&sources->formula[request->field], request->x,
                              sources->film ? fw_row(sources->film, FW_H, j) - FW_GHOSTS : NULL,
                              request->count, request->z, request->t, request->values, error);
    case SAMPLED:
        return fw_sampled_gas_row(&sources->sampled, (int)request->field,
                                  points_of(sources, request->field), j, request->t,
                                  drifted(sources, request->t), request->values, error);
    default:
        return ask_caller(&sources->callers, request, error);
    }
}

fw_status fw_gas_sources_row(fw_gas_sources *sources, fw_gas_field field, int j, double t,
                             double *row, fw_error *error) {
    const fw_patch *patch = sources->patch;
    const fw_gas_points *points = points_of(sources, field);
    const bool given[SOURCES] = {sources->jet.shapes && field != FW_GAS_SHEAR_Z,
                                 !fw_expression_is_zero(sources->formula[field].expression),
                                 sources->sampled.present[field],
                                 sources->callers.function != NULL};
    if (fw_moves_with_wall(sources->problem) && t != sources->placed_at && given[FORMULA])
        follow_cells(sources, t);
    double *sum = row - FW_GHOSTS;
    fw_gas_request request = {field,     t,   points->z[j + patch->ghost_rows],
                              points->x, sum, patch->nx + 2 * FW_GHOSTS};
    for (int which = 0; which < SOURCES; which++) {
        if (!given[which])
            continue;
        FW_TRY(source_row(sources, which, j, &request, error));
        for (int i = 0; request.values != sum && i < request.count; i++)
            sum[i] += request.values[i];
        request.values = sources->addend;
    }
    const int global = patch->first_z + j;
    if (field == FW_GAS_SHEAR_Z && sources->problem->boundary.z == FW_Z_WALL &&
        (global < 0 || global >= sources->problem->grid.cells_z))
        for (int i = 0; i < request.count; i++)
            sum[i] = -sum[i];
    if (sources->callers.holds[field]) {
        const double *held = fw_row(&sources->callers.held, field, j) - FW_GHOSTS;
        for (int i = 0; i < request.count; i++)
            sum[i] = (request.values == sum ? 0 : sum[i]) + held[i];
    }
    return FW_OK;
}
