#include "analysis/wiping.h"

#include <math.h>

#include "io/case/case.h"
#include "io/netcdf/dataset.h"

fw_jet_state fw_jet_times(const fw_case *setup, fw_jet_state jet, double factor) {
    jet.peak_pressure *= setup->jet.peak_pressure.text ? 1 : factor;
    jet.peak_shear *= setup->jet.peak_shear.text ? 1 : factor;
    return jet;
}

static double coating_at(const fw_case *setup, const fw_jet_state *jet, double factor) {
    const fw_jet_state scaled = fw_jet_times(setup, *jet, factor);
    return -fw_knife_solve(&scaled).rate;
}

fw_status fw_pressure_factor_for(const fw_case *setup, const fw_jet_state *jet, double coating,
                                 const fw_spoken_unit *unit, double *factor, fw_error *error) {
    double low = 1e-12, high = 1e12;
    if (setup->jet.peak_pressure.text && setup->jet.peak_shear.text)
        return FW_REFUSE_KEY(setup, "jet.peak_pressure", error,
                             "with both peaks set, the nozzle pressure changes nothing; remove one "
                             "to use --coating");
    const double thickest = coating_at(setup, jet, low), thinnest = coating_at(setup, jet, high);
    if (!(coating < thickest && coating > thinnest))
        return FW_REFUSE(error,
                         "--coating: no pressure leaves %s; ask for more than 0 and less than the "
                         "%s that leaves without blowing",
                         fw_say_in(unit, coating).chars, fw_say_in(unit, thickest).chars);
    while (high > low * (1 + 1e-13)) {
        const double middle = sqrt(low * high);
        *(coating_at(setup, jet, middle) > coating ? &low : &high) = middle;
    }
    *factor = low;
    return FW_OK;
}

fw_status fw_write_knife_profile(const fw_case *setup, const fw_jet_state *jet, const char *path,
                                 fw_error *error) {
    enum { POINTS = 1000 };
    const fw_knife knife = fw_knife_solve(jet);
    const double reach = 12 * jet->pressure_width;
    double x[POINTS], h[POINTS], pressure[POINTS], shear[POINTS];
    for (int i = 0; i < POINTS; i++) {
        const double offset = reach * ((2.0 * i + 1) / POINTS - 1);
        x[i] = jet->position + offset;
        h[i] = fw_knife_profile(jet, knife, offset);
        pressure[i] =
            jet->peak_pressure * fw_jet_pressure_shape(jet->profile, offset / jet->pressure_width);
        shear[i] = fw_jet_shear(jet, offset);
    }
    fw_dataset set = {.content = "knife"};
    fw_dataset_describe_case(&set, setup);
    fw_dataset_number(&set, "flow_rate", knife.rate);
    const int along = fw_dataset_axis(&set, "x", "position along gravity", x, POINTS);
    fw_dataset_array(&set, "h", "film thickness", h, 1, &along);
    fw_dataset_array(&set, "pressure", "gas pressure", pressure, 1, &along);
    fw_dataset_array(&set, "shear_x", "gas shear", shear, 1, &along);
    return fw_dataset_write(&set, path, error);
}
