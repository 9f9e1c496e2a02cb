/* What any table of stages must satisfy. */
#include <complex.h>

#include "kernel/runge_kutta.h"
#include "tests/support.h"

/* One step of 1 on u' = rate u + source(stage), from u = start. */
static double complex step(double complex start, double complex rate,
                           const double source[FW_STAGES]) {
    double complex u = start;
    for (int k = 0; k < FW_STAGES; k++)
        u = start + fw_stage_rules[k].carry * (u - start) +
            fw_stage_rules[k].weight * (rate * u + source[k]);
    return u;
}

static double growth(double complex rate) {
    return cabs(step(1, rate, (double[FW_STAGES]){0}));
}

Test(runge_kutta, each_stage_stands_at_its_own_time) {
    double time = 0;
    for (int k = 0; k < FW_STAGES; k++) {
        EXPECT_NEAR(fw_stage_rules[k].time, time, 1e-14);
        time = fw_stage_rules[k].carry * time + fw_stage_rules[k].weight;
    }
    EXPECT_NEAR(time, 1, 1e-14);
}

/* u' = u^2 + t^2 has u = 1 + t + t^2 + 4/3 t^3 + 7/6 t^4 + ... */
static double error_over(double dt) {
    double u = 1;
    for (int k = 0; k < FW_STAGES; k++) {
        const fw_stage_rule rule = fw_stage_rules[k];
        u = 1 + rule.carry * (u - 1) + rule.weight * dt * (u * u + pow(rule.time * dt, 2));
    }
    return fabs(u - (1 + dt + dt * dt + 4 * pow(dt, 3) / 3));
}

Test(runge_kutta, it_is_of_third_order_at_least) {
    cr_expect(error_over(2e-3) > 15 * error_over(1e-3));
}

Test(runge_kutta, the_stages_together_make_up_any_change_of_the_gas) {
    const fw_stage_times moments = fw_runge_kutta_times();
    for (int m = 0; m < moments.count; m++) {
        double slopes[FW_STAGES];
        for (int k = 0; k < FW_STAGES; k++)
            slopes[k] = moments.slope[k][m];
        EXPECT_NEAR(creal(step(0, 0, slopes)), (moments.time[m] == 1) - (moments.time[m] == 0),
                    1e-12);
    }
}

Test(runge_kutta, it_is_of_fourth_order_on_linear_terms) {
    const double complex z = 0.3 + 0.7 * I;
    EXPECT_NEAR(cabs(step(1, z, (double[FW_STAGES]){0}) -
                     (1 + z + z * z / 2 + z * z * z / 6 + z * z * z * z / 24)),
                0, 1e-15);
}

Test(runge_kutta, its_reach_lies_within_its_region_of_stability) {
    for (int k = 1; k <= 200; k++) {
        cr_expect(growth(I * FW_STABLE_REACH * k / 200) <= 1);
        cr_expect(growth(-FW_STABLE_REACH * k / 200) <= 1);
    }
}
