#include "problem/flat_gas.h"

#include "filmwave/solver.h"
#include "maths/search.h"
#include "model/profile.h"

static bool is_uniform(const fw_expression *expression) {
    return !(expression->uses & ~FW_USES_H);
}

/* NaN for a formula that also depends on the place or the time. */
static double value_at(const fw_expression *expression, double h) {
    fw_formula formula;
    fw_error reported_by_the_run;
    if (!is_uniform(expression) ||
        fw_formula_open(&formula, expression, &reported_by_the_run) != FW_OK)
        return NAN;
    formula.h = h;
    const double value = fw_formula_at(&formula, 0, 0, 0);
    fw_formula_close(&formula);
    return value;
}

static double slope_over(const fw_expression *expression, double h0, double from, double to) {
    const double low = h0 * (1 + from), high = h0 * (1 + to);
    return (value_at(expression, high) - value_at(expression, low)) / (high - low);
}

/* How far the slopes on either side, and over twice the reach, differ. */
static double bend_over(const fw_expression *expression, double h0, double reach) {
    const double below = slope_over(expression, h0, -reach, 0),
                 above = slope_over(expression, h0, 0, reach);
    return fabs(above - below) +
           fabs(slope_over(expression, h0, -2 * reach, 2 * reach) - (above + below) / 2);
}

static const double small_reach = 1e-5;

/* Only a smooth formula looks straighter from closer by. */
static bool is_smooth(const fw_expression *expression, double h0) {
    const double rounding = 1e-8 * (1 + fabs(value_at(expression, h0)) / h0 +
                                    fabs(slope_over(expression, h0, 0, small_reach)));
    return bend_over(expression, h0, small_reach) <
           0.5 * bend_over(expression, h0, 10 * small_reach) + rounding;
}

/* With one field, as waves of that share of h0 feel it. */
static void take_in(fw_film *film, const fw_problem *problem, fw_gas_field field, double reach) {
    const fw_expression *expression = &problem->gas.formula[field];
    const double value = value_at(expression, film->h0),
                 slope = slope_over(expression, film->h0, -reach, reach);
    if (!isfinite(value + slope))
        return;
    if (field == FW_GAS_PRESSURE) {
        film->zeta += slope;
    } else {
        film->shear = value;
        film->shear_slope = slope;
    }
}

fw_flat_gas fw_flat_gas_of(const fw_problem *problem) {
    const fw_expression *gas = problem->gas.formula;
    fw_flat_gas flat = {problem->film, .varies = problem->jet.present ||
                                                 problem->gas.samples.open ||
                                                 !fw_expression_is_zero(&gas[FW_GAS_SHEAR_Z])};
    for (fw_gas_field field = FW_GAS_PRESSURE; field <= FW_GAS_SHEAR_X; field++)
        if (!is_uniform(&gas[field]))
            flat.varies = true;
        else if (!is_smooth(&gas[field], flat.film.h0))
            flat.is_rough = true;
        else
            take_in(&flat.film, problem, field, small_reach);
    return flat;
}

fw_film fw_film_under_waves(const fw_problem *problem) {
    fw_film film = problem->film;
    take_in(&film, problem, FW_GAS_PRESSURE, 0.1);
    take_in(&film, problem, FW_GAS_SHEAR_X, 0.1);
    return film;
}

static double excess_flow(const fw_problem *problem, double h) {
    return fw_flat_rate(h, problem->film.alpha) +
           value_at(&problem->gas.formula[FW_GAS_SHEAR_X], h) * h * h / 2 - problem->film.q0;
}

static bool errs_as_at_h0(double h, void *context) {
    const fw_problem *problem = context;
    return !(excess_flow(problem, h) * excess_flow(problem, problem->film.h0) <= 0);
}

double fw_settled_thickness(const fw_problem *problem) {
    enum { TRIALS = 60 };
    const double h0 = problem->film.h0, factor = 1.04;
    for (int trial = 0; trial < TRIALS; trial++)
        for (int way = -1; way <= 1; way += 2) {
            const fw_bracket next = {h0 * pow(factor, way * trial),
                                     h0 * pow(factor, way * (trial + 1))};
            if (!errs_as_at_h0(next.fails, (void *)problem))
                return fw_bisect(errs_as_at_h0, (void *)problem, next, 40, 0).fails;
        }
    return NAN;
}
