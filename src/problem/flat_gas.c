#include "problem/flat_gas.h"

#include "filmwave/solver.h"
#include "maths/search.h"
#include "model/profile.h"

/* False for one that also depends on the place or the time. */
static bool open_uniform(fw_formula *formula, const fw_expression *expression) {
    fw_error reported_by_the_run;
    return !(expression->uses & ~FW_USES_H) &&
           fw_formula_open(formula, expression, &reported_by_the_run) == FW_OK;
}

static double value_at(fw_formula *formula, double h) {
    formula->h = h;
    return fw_formula_at(formula, 0, 0, 0);
}

static double slope_over(fw_formula *formula, double h0, double from, double to) {
    const double low = h0 * (1 + from), high = h0 * (1 + to);
    return (value_at(formula, high) - value_at(formula, low)) / (high - low);
}

/* How far the slopes on either side, and over twice the reach, differ. */
static double bend_over(fw_formula *formula, double h0, double reach) {
    const double below = slope_over(formula, h0, -reach, 0),
                 above = slope_over(formula, h0, 0, reach);
    return fabs(above - below) +
           fabs(slope_over(formula, h0, -2 * reach, 2 * reach) - (above + below) / 2);
}

static const double small_reach = 1e-5;

/* Only a smooth formula looks straighter from closer by. */
static bool is_smooth(fw_formula *formula, double h0) {
    const double rounding = 1e-8 * (1 + fabs(value_at(formula, h0)) / h0 +
                                    fabs(slope_over(formula, h0, 0, small_reach)));
    return bend_over(formula, h0, small_reach) <
           0.5 * bend_over(formula, h0, 10 * small_reach) + rounding;
}

/* With one field, as waves of that share of h0 feel it. */
static void take_in(fw_film *film, fw_formula *formula, fw_gas_field field, double reach) {
    const double value = value_at(formula, film->h0),
                 slope = slope_over(formula, film->h0, -reach, reach);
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
    for (fw_gas_field field = FW_GAS_PRESSURE; field <= FW_GAS_SHEAR_X; field++) {
        fw_formula formula = {0};
        if (!open_uniform(&formula, &gas[field]))
            flat.varies = true;
        else if (!is_smooth(&formula, flat.film.h0))
            flat.is_rough = true;
        else
            take_in(&flat.film, &formula, field, small_reach);
        fw_formula_close(&formula);
    }
    return flat;
}

fw_film fw_film_under_waves(const fw_problem *problem) {
    fw_film film = problem->film;
    for (fw_gas_field field = FW_GAS_PRESSURE; field <= FW_GAS_SHEAR_X; field++) {
        fw_formula formula = {0};
        if (open_uniform(&formula, &problem->gas.formula[field]))
            take_in(&film, &formula, field, 0.1);
        fw_formula_close(&formula);
    }
    return film;
}

typedef struct {
    const fw_film *film;
    fw_formula shear;
    double excess_at_h0;
} sheared_film;

static double excess_flow(sheared_film *s, double h) {
    return fw_flat_rate(h, s->film->alpha) + value_at(&s->shear, h) * h * h / 2 - s->film->q0;
}

static bool errs_as_at_h0(double h, void *context) {
    sheared_film *s = context;
    return !(excess_flow(s, h) * s->excess_at_h0 <= 0);
}

static double nearest_balance(sheared_film *s) {
    enum { TRIALS = 60 };
    const double h0 = s->film->h0, factor = 1.04;
    s->excess_at_h0 = excess_flow(s, h0);
    for (int trial = 0; trial < TRIALS; trial++)
        for (int way = -1; way <= 1; way += 2) {
            const fw_bracket next = {h0 * pow(factor, way * trial),
                                     h0 * pow(factor, way * (trial + 1))};
            if (!errs_as_at_h0(next.fails, s))
                return fw_bisect(errs_as_at_h0, s, next, 40, 0).fails;
        }
    return NAN;
}

double fw_settled_thickness(const fw_problem *problem) {
    sheared_film s = {&problem->film};
    const double h =
        open_uniform(&s.shear, &problem->gas.formula[FW_GAS_SHEAR_X]) ? nearest_balance(&s) : NAN;
    fw_formula_close(&s.shear);
    return h;
}
