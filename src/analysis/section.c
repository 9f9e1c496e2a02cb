#include "analysis/section.h"

#include <stdlib.h>

#include "gas/sources.h"
#include "maths/integers.h"
#include "maths/interpolation.h"
#include "setup/load.h"

/* Records do not hold the gas, so it is worked out again from the case. */
typedef struct {
    fw_problem problem;
    fw_patch patch;
    fw_gas_sources sources;
    fw_fields row, film;
} gas_row;

static fw_status sample_shear(gas_row *gas, const fw_study *study, int record, int row,
                              fw_gas_field field, const double *h, double *shear, fw_error *error) {
    const fw_kernel *kernel = NULL;
    const fw_picks x = study->kept.x, z = study->kept.z;
    gas->problem = fw_case_problem(study->setup);
    gas->patch = fw_patch_make(&gas->problem.grid, 0, z.first + row * z.stride,
                               gas->problem.grid.cells_x, 1);
    if (x.first + (x.count - 1) * x.stride >= gas->patch.nx)
        return FW_REFUSE(error, "%s: its cells are not those of its case", study->file.path);
    FW_TRY(fw_kernel_choose(NULL, &kernel, error));
    FW_TRY(fw_fields_allocate(&gas->row, &gas->patch, 1, true, error));
    FW_TRY(fw_gas_sources_open(&gas->sources, &gas->problem, &gas->patch, kernel, NULL, error));
    FW_TRY(fw_fields_allocate(&gas->film, &gas->patch, 1, true, error));
    for (int i = -FW_GHOSTS; i < gas->patch.nx + FW_GHOSTS; i++) /* the nearest that is kept */
        gas->film.origin[i] = h[fw_greater(0, fw_lesser((i - x.first) / x.stride, x.count - 1))];
    gas->sources.film = &gas->film;
    if (gas->sources.present[field])
        FW_TRY(fw_gas_sources_row(&gas->sources, field, 0, study->time[record], gas->row.origin,
                                  error));
    for (int i = 0; i < x.count; i++)
        shear[i] = gas->row.origin[x.first + i * x.stride];
    return FW_OK;
}

static fw_status find_shear(const fw_study *study, int record, int row, fw_gas_field field,
                            const double *h, double *shear, fw_error *error) {
    gas_row gas = {0};
    const fw_status status = sample_shear(&gas, study, record, row, field, h, shear, error);
    fw_gas_sources_close(&gas.sources);
    fw_fields_free(&gas.row);
    fw_fields_free(&gas.film);
    return status;
}

/* `rows` has room for three. */
static fw_status read_flows(const fw_study *study, int record, int row, bool along_x, double *rows,
                            fw_flow *flows, fw_error *error) {
    double *h = rows, *q = h + study->nx, *shear = q + study->nx;
    FW_TRY(fw_study_row(study, FW_OF_H, record, row, h, error));
    FW_TRY(fw_study_row(study, along_x ? FW_OF_QX : FW_OF_QZ, record, row, q, error));
    if (fw_is_under_gas(study))
        FW_TRY(find_shear(study, record, row, along_x ? FW_GAS_SHEAR_X : FW_GAS_SHEAR_Z, h, shear,
                          error));
    for (int i = 0; i < study->nx; i++)
        flows[i] = (fw_flow){h[i], q[i] - (along_x ? study->film.alpha : 0) * h[i],
                             shear[i] * h[i] * h[i]};
    return FW_OK;
}

static void add_flow(fw_flow *sum, double weight, fw_flow flow) {
    *sum = (fw_flow){sum->h + weight * flow.h, sum->rate + weight * flow.rate,
                     sum->gas + weight * flow.gas};
}

static fw_status fill(const fw_study *study, int record, int row, double *rows, fw_flow *flows,
                      fw_section_cell *cells, fw_error *error) {
    FW_TRY(read_flows(study, record, row, true, rows, flows, error));
    for (int i = 0; i < study->nx; i++) {
        const fw_slope_taps taps = fw_slope_taps_at(study->x, study->nx, i);
        cells[i].along_x = flows[i];
        cells[i].along_z.h = flows[i].h;
        for (int k = 0; k < taps.count; k++)
            add_flow(&cells[i].slope_x, taps.weight[k], flows[taps.first + k]);
    }
    if (!study->is_3d)
        return FW_OK;
    /* Round a periodic strip, every row is like a middle one. */
    const int centre = study->periodic_z ? study->nz / 2 : row;
    const fw_slope_taps taps = fw_slope_taps_at(study->z, study->nz, centre);
    for (int k = 0; k < taps.count; k++) {
        const int other = (taps.first + k + row - centre + study->nz) % study->nz;
        FW_TRY(read_flows(study, record, other, false, rows, flows, error));
        for (int i = 0; i < study->nx; i++) {
            cells[i].along_z = other == row ? flows[i] : cells[i].along_z;
            add_flow(&cells[i].slope_z, taps.weight[k], flows[i]);
        }
    }
    return FW_OK;
}

fw_status fw_read_section(const fw_study *study, int record, int row, fw_section_cell *cells,
                          fw_error *error) {
    if (!fw_study_has(study, FW_OF_H) || !fw_study_has(study, FW_OF_QX) ||
        (study->is_3d && !fw_study_has(study, FW_OF_QZ)))
        return FW_REFUSE(error,
                         "%s: velocities need records of h and of the flow rates; run it with "
                         "output.fields = h qx qz",
                         study->file.path);
    if (study->nx < 3 || (study->is_3d && study->nz < 3))
        return FW_REFUSE(error,
                         "%s: its records hold too few cells for slopes; widen the output's "
                         "window, or lower its stride",
                         study->file.path);
    double *rows = NULL;
    fw_flow *flows = NULL;
    fw_status status = FW_NEW(rows, 3 * (size_t)study->nx, error);
    if (status == FW_OK)
        status = FW_NEW(flows, study->nx, error);
    if (status == FW_OK)
        status = fill(study, record, row, rows, flows, cells, error);
    free(rows);
    free(flows);
    return status;
}
