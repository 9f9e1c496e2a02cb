#include "run/recorder.h"

#include <math.h>
#include <string.h>

#include "base/stopwatch.h"
#include "io/case/output_times.h"
#include "maths/instants.h"
#include "model/profile.h"

typedef struct {
    const fw_solver *solver;
    const fw_gas_fields *gas;
} film;

static const double *record_row(const void *context, int which, int j, double *buffer) {
    const film *f = context;
    const fw_patch *patch = &f->solver->domain->patch;
    if (which < patch->fields)
        return fw_row(fw_shown_film(f->solver), which, j);
    const bool along_x = which == FW_SURFACE_X || which == FW_WALL_SHEAR_X;
    if (!along_x && patch->fields < FW_FIELDS)
        return memset(buffer, 0, (size_t)patch->nx * sizeof *buffer);
    const double *h = fw_row(fw_shown_film(f->solver), FW_H, j),
                 *rate = fw_row(fw_shown_film(f->solver), along_x ? FW_QX : FW_QZ, j);
    const double *shear =
        f->gas ? fw_row(along_x ? &f->gas->shear_x : &f->gas->shear_z, 0, j) : NULL;
    for (int i = 0; i < patch->nx; i++) {
        const fw_profile profile = fw_profile_x(
            h[i], rate[i], along_x ? f->solver->problem.film.alpha : 0, shear ? shear[i] : 0, true);
        buffer[i] = which < FW_WALL_SHEAR_X ? fw_surface_velocity(profile) : fw_wall_shear(profile);
    }
    return buffer;
}

static const fw_fields *if_held(const fw_fields *fields) {
    return fields->memory ? fields : NULL;
}

fw_checkpoint fw_recorder_state(fw_recorder *recorder) {
    fw_solver *solver = recorder->solver;
    fw_zone *near = solver->near, *far = solver->far.zone;
    fw_far_statistics *passing = &solver->far.statistics;
    fw_checkpoint state = {.path = recorder->checkpoint_path.chars,
                           .fingerprints = recorder->fingerprints,
                           .records = &recorder->result.records,
                           .probes = &recorder->probes.series,
                           .zones[FW_NEAR].clock = solver->clock};
    if (near)
        state.zones[FW_NEAR] = (fw_stored_zone){&near->domain, &near->clock, &near->state,
                                                if_held(&near->statistics.planes)};
    if (far) { /* as it was before its last step, if it has taken one: see fw_solver_resume */
        const bool ahead = far->last_step > 0;
        state.zones[FW_FAR] =
            (fw_stored_zone){&far->domain, ahead ? &solver->far.before : &far->clock,
                             ahead ? &far->memory.work : &far->state, if_held(&passing->planes)};
        state.far_sampled_time = &passing->sampled_time;
        state.far_next_sample = &passing->next;
    }
    return state;
}

static double tick_after(double time, double interval) {
    return isnan(interval) ? INFINITY : fw_tick(fw_ticks_reached(time, interval), interval);
}

static void plan_record(fw_recorder *recorder) {
    const fw_case *setup = recorder->setup;
    const double next = tick_after(recorder->solver->clock->time, setup->output.every);
    recorder->next_record = fw_reached(next, setup->time.end) ? setup->time.end : next;
}

static void plan_sample(fw_recorder *recorder) {
    const fw_case *setup = recorder->setup;
    const int64_t taken = recorder->probes.series.count + recorder->probes.waiting;
    recorder->next_sample =
        setup->output.probes.count > 0 ? fw_tick(taken, setup->output.probe_every) : INFINITY;
}

void fw_recorder_plan(fw_recorder *recorder, bool fresh) {
    plan_record(recorder);
    const double time = recorder->solver->clock->time;
    plan_sample(recorder);
    fw_stations_start_at(&recorder->stations,
                         fresh && time == 0 ? 0 : fw_station_samples_by(recorder->setup, time));
    recorder->last_record = fresh ? -INFINITY : recorder->last_record;
    recorder->next_record = fresh ? time : recorder->next_record;
}

double fw_recorder_next_stop(const fw_recorder *recorder) {
    const double from = recorder->setup->output.statistics_from;
    /* The steps of the paper's schemes have always ended on the samples, and keep their bits. */
    const double sample = recorder->setup->scheme.name == FW_HIGH_ORDER
                              ? INFINITY
                              : fmin(recorder->next_sample, recorder->stations.next);
    double stop = fw_reached(sample, recorder->next_record) ? recorder->next_record : sample;
    if (from < stop && !fw_reached(from, stop) && !fw_reached(recorder->solver->clock->time, from))
        stop = from;
    return stop;
}

fw_status fw_recorder_write_now(fw_recorder *recorder, fw_error *error) {
    fw_solver *solver = recorder->solver;
    const double start = fw_now(), time = solver->clock->time;
    if (time <=
        recorder->last_record * (1 + 1e-15)) /* one read back from SI may be a rounding short */
        return FW_OK;
    film now = {solver, NULL};
    if (fw_records_hold(recorder->setup, FW_SURFACE_X) ||
        fw_records_hold(recorder->setup, FW_WALL_SHEAR_X))
        FW_TRY(fw_solver_show_gas(solver, &now.gas, error));
    FW_TRY(fw_solver_show_film(solver, error));
    recorder->last_record = time;
    const fw_status status = fw_result_append(&recorder->result, time, fw_solver_volume(solver),
                                              &(fw_rows){record_row, &now}, error);
    solver->seconds[FW_TIME_OUTPUT] += fw_now() - start;
    return status;
}

fw_status fw_recorder_write_if_due(fw_recorder *recorder, fw_error *error) {
    const double time = recorder->solver->clock->time;
    while (fw_reached(time, recorder->next_sample)) {
        fw_probes_sample(&recorder->probes, recorder->solver, recorder->next_sample);
        plan_sample(recorder);
    }
    if (fw_reached(time, recorder->stations.next)) {
        const double start = fw_now();
        FW_TRY(fw_stations_sample(&recorder->stations, recorder->solver, &recorder->result.file,
                                  error));
        recorder->solver->seconds[FW_TIME_OUTPUT] += fw_now() - start;
    }
    if (!fw_reached(time, recorder->next_record))
        return FW_OK;
    /* Steps land on the records that are left out too, so those that are kept have the same bits.
     */
    plan_record(recorder);
    return fw_reached(time, recorder->setup->output.from) ? fw_recorder_write_now(recorder, error)
                                                          : FW_OK;
}

fw_status fw_recorder_save(fw_recorder *recorder, bool checkpoint, fw_error *error) {
    fw_solver *solver = recorder->solver;
    const double start = fw_now();
    const bool sampling = fw_reached(solver->clock->time, recorder->setup->output.statistics_from);
    fw_open_statistics open;
    fw_rows statistics;
    FW_TRY(sampling ? fw_solver_show_statistics(solver, &open, &statistics, error) : FW_OK);
    fw_probes_collect(&recorder->probes, solver);
    FW_TRY(fw_stations_write(&recorder->stations, &recorder->result.file, error));
    /* A checkpoint vouches for the records before it, so they reach the disk first. */
    fw_status status = fw_result_update(&recorder->result, sampling ? &statistics : NULL,
                                        &recorder->probes.series, checkpoint, error);
    const fw_checkpoint contents = fw_recorder_state(recorder);
    if (status == FW_OK && checkpoint)
        status = fw_checkpoint_write(solver->domain, recorder->setup, &contents, error);
    recorder->checkpoint_seconds = fw_now() - start;
    solver->seconds[checkpoint ? FW_TIME_CHECKPOINT : FW_TIME_OUTPUT] +=
        recorder->checkpoint_seconds;
    return status;
}
