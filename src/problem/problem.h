/* What the solver is given: a film, a grid, its edges, and what drives it. All is dimensionless.
 *
 * A problem is a plain value that owns nothing. Copy it and change the copy to pose a related one;
 * whatever it points to must outlive it. Whoever changes a formula must change `forcing` too. */
#ifndef FW_PROBLEM_PROBLEM_H
#define FW_PROBLEM_PROBLEM_H

#include "formula/survey.h"
#include "jet/jet.h"
#include "model/inlet.h"
#include "problem/frame.h"
#include "problem/samples.h"
#include "problem/scheme.h"

/* The step as a share of the stable one, unless a case says otherwise. */
#define FW_USUAL_CFL 0.95

typedef struct {
    double end;
    double cfl;
    double step, max_step; /* NaN if they are left to the solver */
    fw_message_unit step_unit;
    int sampled_steps; /* the least to a period of the inlet's wave, once statistics need its crests
                        */
} fw_step_rules;

/* It multiplies the first h by 1 plus noise of this standard deviation. */
typedef struct {
    double size, wavelength;
    int seed;
    double length; /* of the laboratory's domain, which its lattice divides */
} fw_initial_noise;

/* Three fields, each from a formula and from samples. */
typedef struct {
    fw_expression formula[FW_SAMPLED_FIELDS];
    fw_sample_source samples;
} fw_field_sources;

typedef struct {
    fw_film film;
    fw_grid grid;
    fw_boundaries boundary;
    double end_slope; /* h_x past an open end at high x, where a jet's run-back goes on */

    fw_field_sources initial; /* h, qx and qz; samples take the place of the formulas */
    fw_initial_noise initial_noise;
    fw_inlet_signal inlet;
    fw_sample_source inlet_samples; /* added to that signal */
    fw_field_sources gas;           /* pressure, shear_x and shear_z; all sources add up */
    fw_jet jet;
    fw_forcing forcing; /* what the steps and the cells must resolve of the above */

    int frame; /* fw_frame: fixed or strip */
    fw_strip_rules strip;
    double drift; /* of the cells through the laboratory: 0, or in a far zone the wall's velocity */

    fw_scheme scheme;
    fw_step_rules time;
    double statistics_from; /* NaN for none */
    fw_message_units message_units;
} fw_problem;

/* Every problem starts as this one: a flat or wiped film under `jet`, which need not be present,
 * with the default scheme and no other forcing. */
fw_problem fw_problem_make(const fw_film *film, const fw_grid *grid, fw_boundaries boundary,
                           const fw_jet *jet, const fw_message_units *units);

bool fw_problem_has_gas(const fw_problem *problem);
bool fw_gas_feels_film(const fw_problem *problem); /* a formula of it uses h */
bool fw_problem_starts_flat(const fw_problem *problem);
bool fw_inlet_varies(const fw_problem *problem);

/* Whether its cells do, as those of a far zone. */
static inline bool fw_moves_with_wall(const fw_problem *problem) {
    return problem->drift != 0;
}

/* A far zone has only the jet's tail. */
static inline bool fw_holds_jet(const fw_problem *problem) {
    return problem->jet.present && !fw_moves_with_wall(problem);
}

/* The film as the laboratory sees it, whatever the cells do. */
static inline fw_film fw_film_in_laboratory(const fw_problem *problem) {
    fw_film film = problem->film;
    film.alpha += problem->drift;
    film.q0 += problem->drift * film.h0;
    return film;
}

/* How far drifting cells may have moved from their places before the film is shifted back. */
static inline double fw_furthest_drift(const fw_problem *problem) {
    return (problem->strip.cells_per_step + 1) * problem->grid.dx;
}

/* Along x. */
fw_cell_range fw_cells_clear_of_sponges(const fw_problem *problem);

/* Of its forcing, on its cells. It points into the problem. */
static inline fw_survey fw_survey_of(const fw_problem *problem) {
    return (fw_survey){&problem->forcing, fw_cell_centres(&problem->grid)};
}

#endif
