#include "strip/plan.h"

#include "grid/grading.h"
#include "resolution/need.h"
#include "strip/zones.h"
#include "zone/zone.h"

/* What a step costs beyond its cells, in cells of a 2-D film. */
enum { OVERHEAD = 100 };

enum { MOST_REFINEMENT = 4 };

static bool formulas_vary_along_x(const fw_problem *problem) {
    const fw_expression *gas = problem->gas.formula;
    return (gas[0].uses | gas[1].uses | (fw_is_3d(&problem->grid) ? gas[2].uses : 0)) & FW_USES_X;
}

const char *fw_strip_obstacle(const fw_problem *problem) {
    if (problem->film.configuration != FW_MOVING)
        return "the wall does not move";
    if (problem->scheme.name != FW_HIGH_ORDER)
        return "the paper's schemes are defined in the fixed frame";
    if (fw_gas_feels_film(problem))
        return "the gas depends on h";
    if (problem->boundary.x != FW_X_PERIODIC)
        return NULL;
    if (problem->grid.spacing_x.uses)
        return "the cells of a periodic piece must be of one size";
    return formulas_vary_along_x(problem) || problem->gas.samples.open
               ? "the gas on a periodic piece must be a formula of z and t alone"
               : NULL;
}

const char *fw_strip_doubt(const fw_problem *problem) {
    if (!isnan(problem->time.step))
        return "time.step fixes the steps";
    return problem->film.capillarity ? NULL : "without surface tension the waves become shocks";
}

static double step_on_wall(const fw_problem *problem, double dx) {
    fw_problem far = *problem;
    far.drift = problem->film.alpha;
    far.film.alpha = 0;
    far.grid.dx = dx;
    return fw_usual_step(&far);
}

/* What the far zone's step may be, as a length of wall. Within a step its film is taken to change
 * along a straight line, so no wave may move far over its cells. */
static fw_status leave_room_for_waves(const fw_problem *problem, double dx, fw_far_room *room,
                                      fw_error *error) {
    const fw_survey survey = fw_survey_of(problem);
    const fw_expression *initial = &problem->initial.formula[0], *shear = &problem->gas.formula[1];
    const double h0 = problem->film.h0;
    fw_interval h = {h0, h0}, wind = {0, 0};
    if (initial->text && !problem->jet.present) /* a run-back lies in the near zone */
        FW_TRY(fw_survey_range(&survey, initial, 0, &h, error));
    if (shear->text)
        FW_TRY(fw_survey_range(&survey, shear, problem->time.end, &wind, error));
    if (problem->boundary.x != FW_X_PERIODIC && fw_runs_back(fmax(h.high, h0), fmax(wind.high, 0)))
        room->obstacle =
            "the film is so thick, or the shear so strong, that waves run against the wall";
    const double slip = fmax(fabs(fw_slip(h0, wind.low)), fabs(fw_slip(h0, wind.high)));
    room->step = fmin(step_on_wall(problem, dx), dx * fmin(0.2 / fmax(slip, h0 * h0), 1000));
    return FW_OK;
}

/* Longer steps make the far zone cheaper, but the band and so the near zone longer. */
static double cheapest_step(const fw_problem *problem, double dx, double start) {
    fw_problem near = *problem;
    near.grid.dx /= problem->strip.refinement;
    return dx *
           fmin(32, sqrt(start / dx * fw_usual_step(&near) / (problem->strip.refinement * dx)));
}

/* Clear of the layer in which the film adjusts to an inlet, or of an open end's sponge. */
static double clear_of_end(const fw_problem *problem) {
    const fw_grid *grid = &problem->grid;
    const double cell = fw_cell_size(grid, grid->cells_x - 1) / problem->strip.refinement,
                 layer = problem->film.h0 * problem->film.h0 / fw_friction(&problem->film);
    return grid->length_x - (problem->boundary.x == FW_X_INLET
                                 ? fmax(8 * layer, 4 * cell)
                                 : (fw_full_sponge(grid->refine_x) + 8) * cell);
}

/* A formula's detail is taken to be everywhere. The straight line through a step misses an eighth
 * of (k step)^2 of what that detail does to the film. */
static fw_status leave_room_for_formulas(const fw_problem *problem, double dx, fw_far_room *room,
                                         fw_error *error) {
    fw_forcing gas = {.count = 0};
    fw_detail shape;
    for (int k = 0; k < problem->forcing.count; k++)
        if (problem->forcing.terms[k].acts == FW_IN_GAS)
            gas.terms[gas.count++] = problem->forcing.terms[k];
    FW_TRY(fw_survey_in_space(&(fw_survey){&gas, fw_cell_centres(&problem->grid)}, FW_USES_X,
                              fmax(problem->time.end, 4 * problem->grid.length_x), &shape, error));
    if (shape.has_breaks || shape.too_sharp)
        room->obstacle = "a formula of the gas has jumps or kinks along x";
    room->step = fmin(room->step, fmin(0.12 / shape.wavenumber, 16 * dx));
    room->step_limit = fmin(room->step_limit, 0.4 / shape.wavenumber);
    return FW_OK;
}

/* Its shear falls as one over the distance, which must be several cells and steps. */
static fw_status leave_room_for_jet(const fw_problem *problem, double k, double dx,
                                    fw_far_room *room, fw_error *error) {
    const fw_survey survey = fw_survey_of(problem);
    fw_jet_range jet;
    FW_TRY(fw_find_jet_range(&problem->jet, &survey, problem->time.end, &jet, error));
    const double distance = fmax(20 * jet.widest, 6 * dx);
    room->start = fmin(room->start, jet.highest - distance);
    room->start_limit = fmin(room->start_limit, fmax(jet.highest - 5 * jet.widest, 0));
    room->step = fmin(room->step, fmin(distance / 2, 0.5 * M_PI / k));
    return FW_OK;
}

static fw_status find_room(const fw_problem *problem, double k, fw_far_room *room,
                           fw_error *error) {
    const double dx = fw_cell_size(&problem->grid, 0);
    room->start = clear_of_end(problem);
    FW_TRY(formulas_vary_along_x(problem) ? leave_room_for_formulas(problem, dx, room, error)
                                          : FW_OK);
    FW_TRY(problem->jet.present ? leave_room_for_jet(problem, k, dx, room, error) : FW_OK);
    room->step = fmin(room->step, cheapest_step(problem, dx, fmax(room->start, dx)));
    return problem->gas.samples.open ? fw_leave_room_for_file(problem, dx, room, error) : FW_OK;
}

fw_status fw_plan_strip(fw_problem *problem, const char **obstacle, fw_error *error) {
    fw_strip_rules *rules = &problem->strip;
    const double dx = fw_cell_size(&problem->grid, 0);
    const bool steps_given = !isnan(rules->cells_per_step);
    fw_far_room room = {.start_limit = problem->grid.length_x, .step_limit = INFINITY};
    double k = 0;
    FW_TRY(leave_room_for_waves(problem, dx, &room, error));
    FW_TRY(problem->boundary.x == FW_X_PERIODIC ? FW_OK
                                                : fw_forcing_wavenumber(problem, &k, error));
    if (rules->refinement == 0) /* to about 24 cells a wave */
        rules->refinement = fw_is_graded(&problem->grid) || problem->jet.present
                                ? 1
                                : (int)fmin(fmax(ceil(k * dx / 0.27), 1), MOST_REFINEMENT);
    FW_TRY(problem->boundary.x == FW_X_PERIODIC ? FW_OK : find_room(problem, k, &room, error));
    *obstacle = room.obstacle ? room.obstacle
                : rules->start > room.start_limit
                    ? "strip.start is not clear of the inlet, the jet or the gas (leave it out)"
                : rules->cells_per_step * dx > room.step_limit
                    ? "strip.cells_per_step would blur the gas (leave it out)"
                    : NULL;
    if (isnan(rules->start))
        rules->start = fmax(floor(room.start * 100) / 100, 0);
    if (!steps_given)
        rules->cells_per_step = fw_two_digits(room.step / dx);
    while (!steps_given && rules->cells_per_step > 1 && fw_strip_misfit(problem))
        rules->cells_per_step = ceil(rules->cells_per_step) - 1;
    *obstacle = *obstacle ? *obstacle : fw_strip_misfit(problem);
    return FW_OK;
}

const char *fw_strip_misfit(const fw_problem *problem) {
    if (problem->boundary.x == FW_X_PERIODIC)
        return NULL;
    const fw_zones zones = fw_zones_of(problem);
    return fw_zones_fit(&zones)
               ? NULL
               : "too few cells lie beyond the reach of the inlet, the jet and the gas";
}

double fw_work_per_time(const fw_problem *problem) {
    const fw_zones zones = fw_zones_of(problem);
    double work = 0;
    for (int k = 0; k < FW_ZONES; k++) {
        const fw_problem *zone = &zones.of[k];
        /* A far zone also shifts its film, and works out its gas anew. */
        const double cost = k == FW_NEAR ? 1 : fw_problem_has_gas(zone) ? 2 : 1.4;
        if (zones.has[k])
            work += cost * (fw_cell_count(&zone->grid) + OVERHEAD) / fw_usual_step(zone);
    }
    return work;
}
