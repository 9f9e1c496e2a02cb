#include "run/advice.h"

#include <math.h>

#include "io/case/case.h"
#include "model/dispersion.h"

static void on_inlet(fw_adviser to, const fw_case *setup) {
    const double cells =
        fabs(fw_kinematic_speed(&setup->film)) / setup->inlet.frequency / setup->grid.dx;
    const bool harmonic = setup->inlet.amplitude != 0 && !setup->inlet.signal.text;
    if (harmonic && setup->inlet.frequency == 0)
        fw_warn(to, "inlet.amplitude has no effect while inlet.frequency is 0");
    if (setup->film.configuration == FW_MOVING && setup->film.h0 >= 1)
        fw_warn(to, "at film.h0 = %s long waves run down towards the inlet, not away from it",
                fw_say_as(setup, "film.h0", setup->film.h0).chars);
    else if (harmonic && cells < 16)
        fw_warn(
            to,
            "the forced wave is only %.1f cells long; raise grid.cells_x until it is 16 or more",
            cells);
}

void fw_advise_on_jet(fw_adviser to, const fw_case *setup) {
    enum { PLACES = 9, TIMES = 33 };
    fw_jet jet;
    fw_error ignored;
    double stray_ratio = NAN, narrowest = INFINITY;
    const bool fitted = !setup->jet.peak_pressure.text || !setup->jet.half_width.text ||
                        !setup->jet.peak_shear.text;
    const bool open = fw_jet_open(&jet, setup, &ignored) == FW_OK;
    for (int k = 0; open && k < PLACES * TIMES; k++) {
        const double t = isnan(setup->time.end) ? 0 : setup->time.end * fmod(0.6180339887 * k, 1);
        if (fw_jet_move(&jet, setup->grid.length_z * (k % PLACES + 0.5) / PLACES, t, &ignored) !=
            FW_OK)
            continue;
        stray_ratio = fitted && !fw_jet_in_range(&jet.state) ? jet.state.ratio : stray_ratio;
        narrowest = fmin(narrowest, jet.state.pressure_width);
    }
    fw_jet_close(&jet);
    if (!isnan(stray_ratio))
        fw_warn(to,
                "jet.standoff reaches %.3g slots, outside the range of the %s; jet.profile picks "
                "the fit",
                stray_ratio,
                setup->jet.profile == FW_JET_FAR ? "far-field fit (above 8)"
                                                 : "near-field fit (up to 8)");
    if (narrowest < 5 * setup->grid.dx)
        fw_warn(to,
                "the jet's half-width is only %.1f cells; raise grid.cells_x until it is 5 or more",
                narrowest / setup->grid.dx);
}

/* An override can leave other keys of a case with nothing to do. */
static void on_idle_keys(fw_adviser to, const fw_case *setup) {
    if (setup->boundary.x != FW_X_INLET &&
        (setup->inlet.amplitude != 0 || setup->inlet.signal.text || setup->inlet.noise > 0))
        fw_warn(to, "the [inlet] has no effect, since boundary.x is not inlet");
    if (setup->initial.file &&
        (setup->initial.h.text || setup->initial.qx.text || setup->initial.qz.text))
        fw_warn(
            to,
            "the formulas under [initial] have no effect, since initial.file sets the whole film");
    if (!fw_is_3d(&setup->grid) && !fw_expression_is_zero(&setup->initial.qz))
        fw_warn(to, "initial.qz has no effect in a 2-D run");
    if (!isnan(setup->gas.period) && !setup->gas.file)
        fw_warn(to, "gas.period has no effect without gas.file");
}

void fw_advise(fw_adviser to, const fw_case *setup, const fw_solver *solver) {
    const double stable = fw_stable_step(setup, solver->clock.extremes);
    on_idle_keys(to, setup);
    if (setup->boundary.x == FW_X_INLET)
        on_inlet(to, setup);
    if (fw_has_jet(setup))
        fw_advise_on_jet(to, setup);
    for (int kind = 0; kind < FW_INPUTS && solver->domain.rank == 0; kind++)
        if (kind != FW_INITIAL_INPUT || solver->clock.steps == 0)
            fw_advise_on_input(to, setup, kind);
    if (setup->time.step > stable)
        fw_warn(to, "time.step = %s is above the stable step, about %s; the run may break down",
                fw_say_as(setup, "time.step", setup->time.step).chars,
                fw_say_as(setup, "time.step", stable).chars);
    if (isnan(setup->time.step) && setup->time.cfl > 1)
        fw_warn(to, "time.cfl = %g is above 1; the run may break down", setup->time.cfl);
    if (setup->output.statistics_from > setup->time.end)
        fw_warn(to, "output.statistics_from lies after time.end, so no statistics are gathered");
}
