#include "advice/advice.h"

#include <math.h>

#include "advice/jet_advice.h"
#include "advice/model_advice.h"
#include "grid/grading.h"
#include "io/input/input.h"
#include "jet/knife.h"
#include "setup/load.h"
#include "stability/dispersion.h"

const char *fw_how_to_refine(const fw_case *setup) {
    return setup->grid.spacing_x.text ? "raise grid.refine_x" : "raise grid.cells_x";
}

static void on_inlet(fw_adviser to, const fw_case *setup) {
    const double cells = fabs(fw_kinematic_speed(&setup->film)) / setup->inlet.frequency /
                         fw_largest_size(&setup->grid);
    const bool harmonic = setup->inlet.amplitude != 0 && !setup->inlet.signal.text;
    if (setup->measured_jet && setup->film.q0 > fw_knife_solve(&setup->measured_jet->state).rate)
        fw_warn(to, "film.h0 feeds the jet of gas.file less than it would let pass, so film.h0 "
                    "sets the coating; remove it, and the strip brings all it can");
    if (harmonic && setup->inlet.frequency == 0)
        fw_warn(to, "inlet.amplitude has no effect while inlet.frequency is 0");
    if (setup->film.configuration == FW_MOVING && setup->film.h0 >= 1)
        fw_warn(to, "at film.h0 = %s long waves run down towards the inlet, not away from it",
                fw_say_as(setup, "film.h0", setup->film.h0).chars);
    else if (harmonic && cells < 12)
        fw_warn(to, "the forced wave is only %.1f cells long; %s until it is 20 or more", cells,
                fw_how_to_refine(setup));
}

/* An override can leave other keys of a case with nothing to do. */
static void on_idle_keys(fw_adviser to, const fw_case *setup) {
    if (setup->boundary.x != FW_X_INLET &&
        (setup->inlet.amplitude != 0 || setup->inlet.signal.text ||
         setup->input_files[FW_INLET_INPUT] || setup->inlet.noise > 0))
        fw_warn(to, "the [inlet] has no effect, since boundary.x is not inlet");
    if (setup->input_files[FW_INITIAL_INPUT] &&
        (setup->initial.h.text || setup->initial.qx.text || setup->initial.qz.text))
        fw_warn(
            to,
            "the formulas under [initial] have no effect, since initial.file sets the whole film");
    if (!fw_is_3d(&setup->grid) && !fw_expression_is_zero(&setup->initial.qz))
        fw_warn(to, "initial.qz has no effect in a 2-D run");
    if (setup->time.step > setup->time.max_step)
        fw_warn(to, "time.max_step has no effect, since time.step fixes the steps");
    if (setup->frame == FW_FRAME_FIXED &&
        (!isnan(setup->strip.start) || !isnan(setup->strip.cells_per_step) ||
         setup->strip.refinement > 0))
        fw_warn(to,
                "the keys under [strip] have no effect, since the run is in the fixed frame%s%s",
                setup->frame_reason ? ": " : "", setup->frame_reason ? setup->frame_reason : "");
    if (setup->frame == FW_FRAME_STRIP && !isnan(setup->time.step))
        fw_warn(to, "time.step does not fix the steps of cells that move with the wall; for that, "
                    "set grid.frame = fixed");
    if (!isnan(setup->gas.period) && !setup->input_files[FW_GAS_INPUT])
        fw_warn(to, "gas.period has no effect without gas.file");
}

static void on_run(fw_adviser to, const fw_case *setup) {
    on_idle_keys(to, setup);
    fw_advise_on_span(to, setup);
    fw_advise_on_output(to, setup);
    if (setup->boundary.x == FW_X_INLET)
        on_inlet(to, setup);
    if (setup->too_sharp)
        fw_warn(to,
                "%s: it has detail finer than a 4096th of the domain, which the automatic cells "
                "ignore; if that matters, give grid.spacing_x",
                setup->too_sharp->origin);
    if (isnan(setup->time.step) && setup->time.cfl > 1)
        fw_warn(to, "time.cfl = %g is above 1%s", setup->time.cfl,
                setup->scheme.name == FW_HIGH_ORDER ? ", which would be unstable; the run takes 1"
                                                    : "; the run may break down");
}

void fw_advise_on_case(fw_adviser to, const fw_case *setup, fw_advice_depth depth) {
    const bool for_run = setup->purpose == FW_FOR_RUN;
    if (!to.warn)
        return;
    fw_advise_on_units(to, setup);
    if (for_run)
        on_run(to, setup);
    if (depth < FW_ADVISE_ON_INPUTS)
        return;
    if (setup->jet.present)
        fw_advise_on_jet(to, setup);
    for (int kind = 0; kind < FW_INPUTS; kind++)
        if (for_run ||
            (kind == FW_GAS_INPUT && (setup->jet.start.measured || setup->purpose >= FW_FOR_KNIFE)))
            fw_advise_on_input(to, setup, kind);
    if (for_run && depth == FW_ADVISE_ON_ALL)
        fw_advise_on_model(to, setup);
}

void fw_advise_on_sweep(fw_adviser to, const fw_case *setup, const char *taker) {
    if (fw_settings_sweep(setup->settings))
        fw_warn(to, "%s ignores the [sweep]; `filmwave campaign` runs it", taker);
}
