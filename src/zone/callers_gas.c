/* A gas that the caller may change between calls. */
#include "maths/instants.h"
#include "zone/zone.h"

static void no_gas(void *context, const fw_gas_request *request) {
    (void)context;
    (void)request;
}

fw_status fw_zone_set_gas(fw_zone *zone, fw_gas_function *function, void *context,
                          fw_error *error) {
    if (zone->clock.steps > 0 && !zone->gas_replaced) {
        zone->gas_before = fw_gas_take(&zone->gas, zone->clock.time);
        zone->gas_replaced = true;
    }
    if (!function && zone->gas_replaced) /* its end is a jump too */
        function = no_gas;
    fw_gas_close(&zone->gas);
    FW_TRY(fw_agree(zone->domain.comm,
                    fw_gas_open(&zone->gas, &zone->problem, &zone->domain.patch, zone->kernel,
                                function, context, error),
                    error));
    return fw_zone_measure(zone, error);
}

/* The gas may have jumped since the last call. A model that feels the shear's change must meet that
 * as it meets a formula's jump, in one very short step from the old gas to the new. */
fw_status fw_zone_meet_callers_gas(fw_zone *zone, double time, fw_error *error) {
    const double now = zone->clock.time, across_jump = now + 4 * fw_instant(now);
    fw_gas_function *const callers = zone->gas.sources.function;
    if (!callers || (callers == no_gas && !zone->gas_replaced) || time <= across_jump)
        return FW_OK;
    zone->clock.calm_since = now;
    if (zone->gas_replaced)
        fw_gas_put_back(&zone->gas, now, &zone->gas_before);
    zone->gas_replaced = false;
    if (fw_model_of(&zone->problem.film)->needs_gradients && zone->clock.steps > 0)
        return fw_zone_step(zone, across_jump, error);
    fw_gas_forget(&zone->gas);
    return FW_OK;
}
