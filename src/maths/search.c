#include "maths/search.h"

#include <math.h>

fw_bracket fw_bisect(bool (*condition)(double x, void *context), void *context, fw_bracket bracket,
                     int halvings, double tolerance) {
    for (; halvings > 0 && fabs(bracket.fails - bracket.holds) > tolerance * fabs(bracket.fails);
         halvings--) {
        const double middle = (bracket.holds + bracket.fails) / 2;
        if (condition(middle, context))
            bracket.holds = middle;
        else
            bracket.fails = middle;
    }
    return bracket;
}

double fw_maximise_by_golden_section(fw_objective *function, const void *context, double low,
                                     double high, double tolerance) {
    const double shorter = 0.3819660112501051;
    double near = low, far = high, best = low + shorter * (high - low),
           highest = function(best, context);
    while (fabs(far - near) > tolerance * fabs(best)) {
        const double trial = best + shorter * (far - best), value = function(trial, context);
        if (value > highest) {
            near = best;
            best = trial;
            highest = value;
        } else {
            far = near;
            near = trial;
        }
    }
    return best;
}

double fw_minimise_by_thirds(fw_objective *function, const void *context, double low, double high,
                             double tolerance) {
    while (high - low > tolerance) {
        const double left = low + (high - low) / 3, right = high - (high - low) / 3;
        if (function(left, context) < function(right, context))
            high = right;
        else
            low = left;
    }
    return low;
}
