#include "response/linear_film.h"

#include <stdlib.h>
#include <string.h>

#include "maths/linear_algebra.h"
#include "zone/newton.h"

/* Sixth-order differences on so many are right to 1e-4. */
enum { ROWS_IN_WAVE = 12 };

/* Of the input's size. */
static const double nudge = 1e-6;

typedef double gas_profile(const fw_jet_state *jet, double offset);

/* The jet's shear has kinks, so its change has jumps. A sample at each centre would misplace those
 * by up to half a cell. These are the cells' means, less the blur that taking means adds. */
static void sample_change(const fw_swing *swing, const fw_problem *line, gas_profile *profile,
                          double *change) {
    enum { SAMPLES = 24 };
    const double by = nudge * fw_size_of_input(swing);
    const fw_jet_state jets[] = {fw_swung_jet(swing, -by), fw_swung_jet(swing, by)};
    const int cells = line->grid.cells_x;
    for (int i = 0; i < cells; i++)
        for (int k = 0; k < SAMPLES; k++) {
            const double before = fw_cell_x(&line->grid, i - 1), here = fw_cell_x(&line->grid, i),
                         after = fw_cell_x(&line->grid, i + 1), s = (k + 0.5) / SAMPLES - 0.5,
                         x = here + s * (after - before + s * (after - 2 * here + before)) / 2 -
                             line->jet.start.position + swing->jet.position;
            change[i] += (profile(&jets[1], x - jets[1].position) -
                          profile(&jets[0], x - jets[0].position)) /
                         (2 * by * SAMPLES);
        }
    double before = change[0];
    for (int i = 1; i + 1 < cells; i++) {
        const double bend = before - 2 * change[i] + change[i + 1];
        before = change[i];
        change[i] -= bend / 24;
    }
    for (int depth = 1; depth <= FW_GHOSTS; depth++) {
        change[-depth] = change[0];
        change[cells - 1 + depth] = change[cells - 1];
    }
}

static void add_swing(void *context, const fw_gas_request *request) {
    const fw_gas_swing *gas = context;
    const double factor = (gas->level + gas->speed * request->t) * cos(gas->kz * request->z),
                 *change = request->field == FW_GAS_PRESSURE ? gas->pressure : gas->shear;
    for (int i = 0; i < request->count && request->field != FW_GAS_SHEAR_Z; i++)
        request->values[i] = factor * change[i];
}

static fw_status find_effect(fw_linear_film *film, double level, double speed, double *effect,
                             fw_error *error) {
    const fw_jacobian *jacobian = &film->jacobian;
    film->gas.level = level;
    film->gas.speed = speed;
    FW_TRY(fw_zone_set_gas(jacobian->zone, add_swing, &film->gas, error));
    FW_TRY(fw_rates_of_unknowns(jacobian, effect, error));
    for (int k = 0; k < jacobian->count; k++)
        effect[k] = (effect[k] - jacobian->rate[k]) / (level + speed);
    return FW_OK;
}

static fw_status find_effects(fw_linear_film *film, const fw_swing *swing, fw_error *error) {
    const fw_problem *line = &film->line.zone->problem;
    const double by = nudge * fw_size_of_input(swing);
    FW_TRY(FW_NEW(film->gas.pressure, line->grid.cells_x + 2 * FW_GHOSTS, error));
    FW_TRY(FW_NEW(film->gas.shear, line->grid.cells_x + 2 * FW_GHOSTS, error));
    FW_TRY(FW_NEW(film->of_level, film->jacobian.count, error));
    FW_TRY(FW_NEW(film->of_speed, film->jacobian.count, error));
    film->gas.kz = swing->kz;
    sample_change(swing, line, fw_jet_pressure, film->gas.pressure + FW_GHOSTS);
    sample_change(swing, line, fw_jet_shear, film->gas.shear + FW_GHOSTS);
    FW_TRY(fw_rates_of_unknowns(&film->jacobian, film->jacobian.rate, error));
    FW_TRY(find_effect(film, by, 0, film->of_level, error));
    return find_effect(film, 0, by, film->of_speed, error);
}

static fw_status widen(fw_linear_film *film, double kz, fw_error *error) {
    const fw_zone *narrow = film->line.zone;
    fw_problem problem = narrow->problem;
    problem.grid.cells_z = ROWS_IN_WAVE;
    problem.grid.length_z = 2 * M_PI / kz;
    problem.grid.dz = problem.grid.length_z / ROWS_IN_WAVE;
    FW_TRY(fw_zone_open(MPI_COMM_SELF, &problem, (fw_layout){1, 1}, &film->wide, error));
    for (int field = FW_H; field <= FW_QX; field++)
        for (int j = 0; j < ROWS_IN_WAVE; j++)
            memcpy(fw_row(&film->wide->state, field, j), fw_row(&narrow->state, field, 0),
                   (size_t)problem.grid.cells_x * sizeof(double));
    return FW_OK;
}

fw_status fw_linear_film_open(fw_linear_film *film, const fw_swing *swing, fw_upper_strip above,
                              double refinement, fw_error *error) {
    const fw_jacobian *jacobian = &film->jacobian;
    FW_TRY(fw_jet_line_open(&film->line, &(fw_steady_task){swing->problem, swing->jet, NAN}, above,
                            refinement, error));
    FW_TRY(fw_zone_settle(film->line.zone, error));
    FW_TRY(swing->kz > 0 ? widen(film, swing->kz, error) : FW_OK);
    FW_TRY(fw_jacobian_open(&film->jacobian, film->wide ? film->wide : film->line.zone, error));
    FW_TRY(fw_linearise(&film->jacobian, error));
    FW_TRY(find_effects(film, swing, error));
    FW_TRY(
        FW_NEW(film->band, (size_t)jacobian->count * (size_t)fw_band_rows(jacobian->reach), error));
    FW_TRY(FW_NEW(film->wave, jacobian->count, error));
    return FW_NEW(film->pivots, jacobian->count, error);
}

void fw_linear_film_close(fw_linear_film *film) {
    fw_jacobian_close(&film->jacobian);
    fw_zone_free(film->wide);
    fw_jet_line_close(&film->line);
    free(film->gas.pressure);
    free(film->gas.shear);
    free(film->of_level);
    free(film->of_speed);
    free(film->band);
    free(film->wave);
    free(film->pivots);
}

bool fw_solve_wave(fw_linear_film *film, double frequency) {
    const fw_jacobian *jacobian = &film->jacobian;
    const double complex rate = 2 * M_PI * frequency * I;
    for (ptrdiff_t k = 0; k < (ptrdiff_t)jacobian->count * fw_band_rows(jacobian->reach); k++)
        film->band[k] = -jacobian->band[k];
    for (int k = 0; k < jacobian->count; k++) {
        film->band[fw_band_entry(jacobian->reach, k, k)] += rate;
        film->wave[k] = film->of_level[k] + rate * film->of_speed[k];
    }
    return fw_solve_complex_banded(jacobian->count, jacobian->reach, film->band, film->pivots,
                                   film->wave);
}
