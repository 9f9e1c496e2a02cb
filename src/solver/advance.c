/* Stepping on a caller's behalf, under a gas that the caller may change between calls. */
#include <math.h>

#include "base/stopwatch.h"
#include "maths/instants.h"
#include "solver/solver.h"

static void no_gas(void *context, const fw_gas_request *request) {
    (void)context;
    (void)request;
}

fw_status fw_solver_set_gas(fw_solver *solver, fw_gas_function *function, void *context,
                            fw_error *error) {
    if (solver->clock.steps > 0 && !solver->gas_replaced) {
        solver->gas_before = fw_gas_take(&solver->gas, solver->clock.time);
        solver->gas_replaced = true;
    }
    if (!function && solver->gas_replaced) /* its end is a jump too */
        function = no_gas;
    fw_gas_close(&solver->gas);
    FW_TRY(fw_agree(solver->domain.comm,
                    fw_gas_open(&solver->gas, &solver->problem, &solver->domain.patch,
                                solver->kernel, function, context, error),
                    error));
    return fw_solver_measure(solver, error);
}

/* The gas may have jumped since the last call. A model that feels the shear's change must meet that
 * as it meets a formula's jump, in one very short step from the old gas to the new. */
static fw_status meet_callers_gas(fw_solver *solver, double time, fw_error *error) {
    const double now = solver->clock.time, across_jump = now + 4 * fw_instant(now);
    if (time <= across_jump)
        return FW_OK;
    solver->clock.calm_since = now;
    if (solver->gas_replaced)
        fw_gas_put_back(&solver->gas, now, &solver->gas_before);
    solver->gas_replaced = false;
    if (fw_model_of(&solver->problem.film)->needs_gradients && solver->clock.steps > 0)
        return fw_solver_step(solver, across_jump, error);
    fw_gas_forget(&solver->gas);
    return FW_OK;
}

static fw_status advance(fw_solver *solver, double time, bool (*should_stop)(void *),
                         fw_error *error) {
    if (!isfinite(time))
        return FW_REFUSE(error, "fw_solver_advance: the time is not finite");
    fw_gas_function *const callers = solver->gas.sources.function;
    if (callers && (callers != no_gas || solver->gas_replaced))
        FW_TRY(meet_callers_gas(solver, time, error));
    for (double asked = 0; !fw_reached(solver->clock.time, time);) {
        if (should_stop && fw_now() > asked + 0.02) {
            solver->requested.stop = should_stop(NULL);
            asked = fw_now();
        }
        FW_TRY(fw_solver_step(solver, time, error));
        if (solver->requested.stop != 0)
            return FW_FAIL(error, FW_STOPPED, "stopped at t = %g", solver->clock.time);
    }
    return FW_OK;
}

fw_status fw_solver_advance_unless(fw_solver *solver, double time, bool (*should_stop)(void *),
                                   fw_error *error) {
    const fw_status status = advance(solver, time, should_stop, error);
    solver->requested.stop = 0;
    if (status != FW_OK && solver->gas.sources.function)
        fw_gas_forget(&solver->gas);
    return status;
}

fw_status fw_solver_advance(fw_solver *solver, double time, fw_error *error) {
    return fw_solver_advance_unless(solver, time, NULL, error);
}
