#include "analysis/wiping.h"

#include <math.h>
#include <stdlib.h>

#include "advice/jet_advice.h"
#include "io/result/dataset.h"
#include "setup/load.h"
#include "zone/steady.h"

fw_status fw_need_weights(const fw_case *setup, fw_error *error) {
    return setup->scales.known ? FW_OK
                               : FW_REFUSE_KEY(setup, "fluid.name", error,
                                               "coat weights need a fluid and a speed; set them");
}

fw_status fw_wipe_under(const fw_problem *problem, fw_jet_state jet, bool full, fw_wiping *found,
                        fw_error *error) {
    double rate = fw_knife_solve(&jet).rate;
    *found = (fw_wiping){jet, .knife_coating = -rate};
    FW_TRY(full ? fw_steady_rate(&(fw_steady_task){problem, jet, NAN}, &rate, error) : FW_OK);
    found->coating = -rate;
    return FW_OK;
}

/* Both `pressure` and `excess`, the coating over the wanted one, are logarithms. */
static fw_status wipe_at(const fw_problem *problem, fw_wiping_task task, double pressure,
                         fw_wiping *found, double *excess, fw_error *error) {
    const fw_jet_state jet =
        fw_jet_with(&problem->jet, &problem->jet.start, FW_JET_NOZZLE_PRESSURE, exp(pressure));
    FW_TRY(fw_wipe_under(problem, jet, task.full, found, error));
    *excess = log(found->coating / task.wanted);
    return FW_OK;
}

/* From `pressure` in steps of `stride` until the coating passes the wanted one, and then by the
 * Illinois rule. The coating is nearly a power of the pressure. */
static fw_status invert(const fw_case *setup, fw_wiping_task task, double pressure, double stride,
                        fw_wiping *found, fw_error *error) {
    fw_problem problem = fw_case_problem(setup);
    FW_TRY(fw_link_jet(setup, FW_JET_NOZZLE_PRESSURE, &problem.jet, error));
    double excess, other = pressure, other_excess;
    FW_TRY(wipe_at(&problem, task, pressure, found, &excess, error));
    other_excess = excess;
    for (int trial = 0; trial < 80 && fabs(excess) > (task.full ? 1e-5 : 1e-13); trial++) {
        const bool bracketed = excess * other_excess < 0;
        const double before = pressure, before_excess = excess;
        if (!bracketed && trial == 24)
            break;
        pressure += bracketed ? excess * (other - pressure) / (excess - other_excess)
                              : copysign(stride, excess);
        FW_TRY(wipe_at(&problem, task, pressure, found, &excess, error));
        other_excess = excess * before_excess < 0 ? before_excess : other_excess / 2;
        other = excess * before_excess < 0 ? before : other;
    }
    if (fabs(excess) < 1e-3)
        return FW_OK;
    return FW_REFUSE(
        error,
        "--coating: no pressure leaves %s, and the nearest is %s; ask for a coating closer to that",
        fw_say_coating(setup, setup->wipe.factor * task.wanted).chars,
        fw_say_coating(setup, setup->wipe.factor * found->coating).chars);
}

fw_status fw_wipe(const fw_case *setup, fw_wiping_task task, fw_wiping *found, fw_error *error) {
    if (setup->film.configuration != FW_MOVING)
        return FW_REFUSE_KEY(setup, "film.configuration", error,
                             "only a moving substrate is wiped; set it to moving");
    if (!setup->jet.present && (task.full || !isnan(task.wanted)))
        return FW_REFUSE(error, "%s needs a jet; set jet.slot and jet.standoff",
                         task.full ? "--full" : "--coating");
    if (task.full && isnan(setup->film.delta))
        return FW_REFUSE_KEY(setup, "film.delta", error,
                             "--full needs it; set it, or give fluid.name and film.speed");
    const fw_problem problem = fw_case_problem(setup);
    const fw_jet_state none = {.pressure_width = 1, .shear_width = 1, .nozzle_pressure = NAN};
    if (isnan(task.wanted))
        return fw_wipe_under(&problem, setup->jet.present ? setup->jet.start : none, task.full,
                             found, error);
    if (setup->jet.start.measured)
        return FW_REFUSE_KEY(
            setup, "gas.file", error,
            "it has no nozzle pressure for --coating to find; describe the jet under [jet]");
    if (setup->nozzle.peak_pressure.text && setup->nozzle.peak_shear.text)
        return FW_REFUSE_KEY(setup, "jet.peak_pressure", error,
                             "with both peaks set, the nozzle pressure changes nothing; remove one "
                             "to use --coating");
    if (task.wanted <= 0)
        return FW_REFUSE(error, "--coating: no pressure leaves that; ask for more than 0");
    task.wanted /= setup->wipe.factor;
    FW_TRY(invert(setup, (fw_wiping_task){false, task.wanted}, log(100), 1.5, found, error));
    return task.full ? invert(setup, task, log(found->jet.nozzle_pressure), 0.25, found, error)
                     : FW_OK;
}

static fw_status knife_film(const fw_jet_state *jet, fw_steady_film *film, fw_error *error) {
    const fw_knife knife = fw_knife_solve(jet);
    film->count = 1000;
    FW_TRY(FW_NEW(film->x, film->count, error));
    FW_TRY(FW_NEW(film->h, film->count, error));
    for (int i = 0; i < film->count; i++) {
        film->x[i] = 12 * jet->pressure_width * ((2.0 * i + 1) / film->count - 1);
        film->h[i] = fw_knife_profile(jet, knife, film->x[i]);
    }
    return FW_OK;
}

static fw_status write_film(const fw_case *setup, const fw_wiping *wiping, bool full,
                            const fw_steady_film *film, double *gas, const char *path,
                            fw_error *error) {
    for (int i = 0; i < film->count; i++) {
        gas[i] = fw_jet_pressure(&wiping->jet, film->x[i]);
        gas[film->count + i] = fw_jet_shear(&wiping->jet, film->x[i]);
        film->x[i] += wiping->jet.position;
    }
    fw_dataset set = {.content = "knife"};
    fw_dataset_describe_case(&set, setup);
    fw_dataset_number(&set, "flow_rate", -wiping->coating);
    fw_dataset_number(&set, "factor", setup->wipe.factor);
    fw_dataset_number(&set, "full", full);
    fw_dataset_number(&set, "half_width", wiping->jet.pressure_width);
    const int along =
        fw_dataset_axis(&set, "x", "position along gravity", film->x, (size_t)film->count);
    fw_dataset_array(&set, "h", "film thickness", film->h, 1, &along);
    fw_dataset_array(&set, "pressure", "gas pressure", gas, 1, &along);
    fw_dataset_array(&set, "shear_x", "gas shear", gas + film->count, 1, &along);
    return fw_dataset_write(&set, path, error);
}

fw_status fw_write_wiped_film(const fw_case *setup, const fw_wiping *wiping, bool full,
                              const char *path, fw_error *error) {
    const fw_problem problem = fw_case_problem(setup);
    fw_steady_film film = {0};
    double *gas = NULL;
    fw_status status =
        full ? fw_find_steady_film(&(fw_steady_task){&problem, wiping->jet, NAN}, &film, error)
             : knife_film(&wiping->jet, &film, error);
    if (status == FW_OK)
        status = FW_NEW(gas, 2 * film.count, error);
    if (status == FW_OK)
        status = write_film(setup, wiping, full, &film, gas, path, error);
    free(gas);
    fw_steady_film_free(&film);
    return status;
}
