#include "problem/flat_gas.h"

/* False for a formula that also depends on the place or the time. */
static bool linearise(const fw_expression *expression, double h0, double *value, double *slope) {
    enum { POINTS = 3 };
    const double x[POINTS] = {0}, h[POINTS] = {h0 * (1 - 1e-5), h0, h0 * (1 + 1e-5)};
    double values[POINTS];
    fw_formula formula;
    fw_error reported_by_the_run;
    if (expression->uses & ~FW_USES_H ||
        fw_formula_open(&formula, expression, &reported_by_the_run) != FW_OK)
        return false;
    const bool finite =
        fw_formula_row(&formula, x, h, POINTS, 0, 0, values, &reported_by_the_run) == FW_OK;
    fw_formula_close(&formula);
    if (finite) {
        *value = values[1];
        *slope = (values[2] - values[0]) / (h[2] - h[0]);
    }
    return finite;
}

fw_film fw_film_with_gas(const fw_problem *problem, bool *is_all) {
    const fw_expression *gas = problem->gas.formula;
    fw_film film = problem->film;
    double pressure = 0, stiffness = 0;
    const bool has_pressure = linearise(&gas[0], film.h0, &pressure, &stiffness),
               has_shear = linearise(&gas[1], film.h0, &film.shear, &film.shear_slope);
    film.zeta += stiffness;
    *is_all = has_pressure && has_shear && fw_expression_is_zero(&gas[2]) &&
              !problem->jet.present && !problem->gas.samples.open;
    return film;
}
