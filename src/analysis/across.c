#include "analysis/across.h"

#include "maths/search.h"
#include "resolution/grid_choice.h"
#include "response/response.h"
#include "setup/load.h"

enum { LEAST_ROWS = 61, MOST_ROWS = 1001 };

/* Those of a 3-D run if the case sets them, and else an odd number, so that one is at mid-span. */
static fw_status count_rows(const fw_case *setup, fw_problem problem, fw_across *found,
                            fw_error *error) {
    fw_span_detail k;
    problem.grid.cells_z = FW_SURVEY_SAMPLES;
    problem.grid.dz = problem.grid.length_z / FW_SURVEY_SAMPLES;
    problem.grid.length_x = 1;
    problem.time.end = 0;
    FW_TRY(fw_finest_across(&problem, &k, error));
    const double radians = problem.grid.length_z * k.of_formulas;
    found->count = fw_is_3d(&setup->grid) && !setup->chooses_cells_z
                       ? setup->grid.cells_z
                       : (int)fmin(fmax(radians / 0.3, LEAST_ROWS), MOST_ROWS) | 1;
    found->least_rows = (int)fmin(ceil(radians / 1.2), 1e8);
    return FW_OK;
}

static fw_status place_jets(const fw_problem *problem, fw_across *found, fw_error *error) {
    fw_jet_cursor cursor;
    fw_status status = fw_jet_open(&cursor, &problem->jet, error);
    for (int j = 0; j < found->count && status == FW_OK; j++) {
        found->rows[j].z = (j + 0.5) * problem->grid.length_z / found->count;
        status = fw_jet_move(&cursor, found->rows[j].z, 0, error);
        found->rows[j].face[FW_FRONT].jet = cursor.state;
    }
    fw_jet_close(&cursor);
    return status;
}

static double input_at(const fw_across *found, int j, fw_jet_input which) {
    return found->rows[j].face[FW_FRONT].jet.inputs[which];
}

static fw_status place_back_jets(const fw_case *setup, fw_across *found, fw_error *error) {
    fw_jet jet = setup->jet;
    FW_TRY(fw_link_jet(setup, FW_JET_STANDOFF, &jet, error));
    double mean = 0;
    for (int j = 0; j < found->count; j++)
        mean += input_at(found, j, FW_JET_STANDOFF) / found->count;
    if (isnan(mean) && !isnan(found->gap))
        return FW_REFUSE(error, "--gap: the case has no jet.standoff to take from it; set that");
    found->gap = isnan(found->gap) ? 2 * mean : found->gap;
    for (int j = 0; j < found->count; j++) {
        const double standoff = found->gap - input_at(found, j, FW_JET_STANDOFF);
        fw_wiping *face = found->rows[j].face;
        face[FW_BACK].jet = fw_jet_with(&jet, &face[FW_FRONT].jet, FW_JET_STANDOFF, standoff);
        if (standoff <= 0 || face[FW_BACK].jet.peak_pressure < 0 ||
            face[FW_BACK].jet.peak_shear < 0)
            return FW_REFUSE(
                error,
                "--gap: %s leaves the back a stand-off of %s at z = %s, which makes no "
                "jet; give the sum of the two stand-offs",
                fw_say_as(setup, "jet.standoff", found->gap).chars,
                fw_say_as(setup, "jet.standoff", standoff).chars,
                fw_say_as(setup, "grid.length_z", found->rows[j].z).chars);
    }
    return FW_OK;
}

static bool are_alike(const fw_jet_state *a, const fw_jet_state *b) {
    return fabs(a->peak_pressure - b->peak_pressure) <= 1e-9 * a->peak_pressure &&
           fabs(a->peak_shear - b->peak_shear) <= 1e-9 * a->peak_shear &&
           fabs(a->pressure_width - b->pressure_width) <= 1e-9 * a->pressure_width &&
           fabs(a->shear_width - b->shear_width) <= 1e-9 * a->shear_width;
}

static fw_status wipe_rows(const fw_problem *problem, bool full, fw_across *found,
                           fw_error *error) {
    for (int side = 0; side < FW_FACES; side++)
        for (int j = 0; j < found->count; j++) {
            fw_wiping *here = &found->rows[j].face[side];
            const fw_wiping *before = j > 0 ? &found->rows[j - 1].face[side] : NULL;
            if (before && are_alike(&here->jet, &before->jet))
                *here = (fw_wiping){here->jet, before->coating, before->knife_coating};
            else
                FW_TRY(fw_error_locate(
                    error, fw_wipe_under(problem, here->jet, full, here, error),
                    fw_say_place(&problem->message_units, NAN, found->rows[j].z, NAN).chars));
        }
    return FW_OK;
}

/* Of the sine that bends as sharply for its range. The knife model's coating has no noise. */
static double wavelength_of(const fw_across *found, double spacing) {
    double bend = 0, least = INFINITY, most = 0;
    for (int j = 0; j < found->count; j++) {
        const double here = found->rows[j].face[FW_FRONT].knife_coating;
        least = fmin(least, here);
        most = fmax(most, here);
        if (j > 0 && j + 1 < found->count)
            bend = fmax(bend, fabs(found->rows[j - 1].face[FW_FRONT].knife_coating - 2 * here +
                                   found->rows[j + 1].face[FW_FRONT].knife_coating));
    }
    return most - least > 1e-6 * most ? 2 * M_PI * spacing * sqrt((most - least) / (2 * bend))
                                      : INFINITY;
}

static fw_jet_input most_varied_input(const fw_across *found) {
    fw_jet_input chosen = FW_JET_STANDOFF;
    double most = 0;
    for (fw_jet_input which = FW_JET_NOZZLE_PRESSURE; which < FW_JET_INPUTS; which++)
        for (int j = 1; j < found->count; j++) {
            const double change = fabs(log(input_at(found, j, which) / input_at(found, 0, which)));
            chosen = change > most ? which : chosen;
            most = fmax(most, change);
        }
    return chosen;
}

typedef struct {
    fw_swing swing;
    double even; /* the stripe of a change that is the same at every z */
} stripes;

static double stripe_of(fw_swing swing, double kz) {
    fw_ripple ripple = {.frequency = 0};
    fw_error none;
    swing.kz = kz;
    return fw_find_response(&swing, &ripple, 1, &none) == FW_OK ? creal(ripple.h) : NAN;
}

static bool rows_stand_alone(double wavelength, void *context) {
    const stripes *of = context;
    return fabs(stripe_of(of->swing, 2 * M_PI / wavelength) / of->even - 1) < 0.1;
}

/* Liquid escapes sideways from a narrow feature, by how much the linear response says. */
static double shortest_wavelength(const fw_problem *problem, const fw_across *found) {
    const double width = problem->jet.start.pressure_width;
    stripes of = {{problem, problem->jet.start, most_varied_input(found), 20 * width}};
    if (isnan(problem->film.delta) || !(fw_size_of_input(&of.swing) > 0))
        return NAN;
    of.even = stripe_of(of.swing, 0);
    double wavelength = 512 * width;
    while (wavelength > width && rows_stand_alone(wavelength, &of))
        wavelength /= 2;
    return isnan(of.even)
               ? NAN
               : fw_bisect(rows_stand_alone, &of, (fw_bracket){2 * wavelength, wavelength}, 3, 0)
                     .holds;
}

fw_status fw_wipe_across(const fw_case *setup, bool full, double gap, fw_across *found,
                         fw_error *error) {
    const fw_problem problem = fw_case_problem(setup);
    *found = (fw_across){.gap = gap};
    if (!setup->jet.nozzle)
        return FW_REFUSE(error, "--across needs a jet under [jet]; set jet.slot and jet.standoff, "
                                "which may be formulas of z");
    if (!fw_is_given(setup, "grid.length_z"))
        return FW_REFUSE_KEY(setup, "grid.length_z", error,
                             "--across needs the strip's width; set it, as in grid.length_z=1.2m");
    fw_wiping middle;
    FW_TRY(fw_wipe(setup, (fw_wiping_task){full, NAN}, &middle, error)); /* which checks the case */
    FW_TRY(count_rows(setup, problem, found, error));
    FW_TRY(FW_NEW(found->rows, found->count, error));
    FW_TRY(place_jets(&problem, found, error));
    FW_TRY(place_back_jets(setup, found, error));
    FW_TRY(wipe_rows(&problem, full, found, error));
    found->wavelength = wavelength_of(found, problem.grid.length_z / found->count);
    found->shortest = isinf(found->wavelength) ? NAN : shortest_wavelength(&problem, found);
    return FW_OK;
}
