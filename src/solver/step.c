/* One time step: stage, exchange, fill the edges; and one reduction at its end. */
#include <math.h>
#include <string.h>

#include "base/stopwatch.h"
#include "solver/solver.h"

/* A film that dries takes ever shorter steps, and may take for ever to reach h = 0. */
static bool has_collapsed(const fw_solver *solver, double dt) {
    const fw_case *setup = solver->setup;
    const double share = dt / (setup->time.cfl * fmin(solver->clock.first_step, 1)),
                 steps_left = (setup->time.end - solver->clock.time) / dt;
    return dt != setup->time.max_step && (share < 1e-5 || (share < 1e-3 && steps_left > 1e7));
}

/* What the ranks tell each other after a step. All are maxima. */
typedef struct {
    double extremes[FW_EXTREMES];
    fw_requests requested;
    double status;
} step_reduction;

static step_reduction empty_reduction(const fw_solver *solver) {
    return (step_reduction){.extremes[FW_MINUS_THINNEST] = -INFINITY,
                            .requested = solver->requested};
}

/* A rank whose inlet or gas fails keeps in step with the others until the reduction tells them. */
static void fill_edges(fw_solver *solver, const fw_fields *film, double t) {
    if (solver->pending_status == FW_OK)
        solver->pending_status = fw_boundary_fill(&solver->boundary, &solver->domain.patch, film, t,
                                                  &solver->pending_error);
}

static const fw_gas_fields *gas_at(fw_solver *solver, double t) {
    const fw_gas_fields *fields = NULL;
    if (solver->pending_status == FW_OK && solver->gas.count > 0)
        solver->pending_status = fw_gas_at(&solver->gas, t, &fields, &solver->pending_error);
    return fields;
}

/* Fills all ghost cells. The reduction of `reduction`, if any, runs while they travel. */
static void fill_ghosts(fw_solver *solver, const fw_fields *film, double t,
                        step_reduction *reduction) {
    const fw_domain *domain = &solver->domain;
    if (domain->ranks > 1) {
        const double start = fw_now();
        double reducing = 0;
        fw_exchange_begin(domain, film);
        if (reduction) {
            reducing = -fw_now();
            reduction->status = solver->pending_status;
            MPI_Allreduce(MPI_IN_PLACE, reduction, sizeof *reduction / sizeof(double), MPI_DOUBLE,
                          MPI_MAX, domain->comm);
            reducing += fw_now();
        }
        fw_exchange_end(domain, film);
        solver->seconds[FW_TIME_REDUCTION] += reducing;
        solver->seconds[FW_TIME_EXCHANGE] += fw_now() - start - reducing;
    } else if (reduction) {
        reduction->status = solver->pending_status;
    }
    fill_edges(solver, film, t);
}

static fw_stage stage_of(fw_solver *solver, double dt) {
    return (fw_stage){.setup = solver->setup,
                      .patch = &solver->domain.patch,
                      .boundary = &solver->boundary,
                      .columns = &solver->columns,
                      .gas = gas_at(solver, solver->clock.time),
                      .from = &solver->state,
                      .base = &solver->state,
                      .to = &solver->work,
                      .dt = dt,
                      .weight = 1,
                      .scratch = solver->scratch,
                      .block = solver->block};
}

/* The slopes of the parabola through the stages' gas. The step weights them as Simpson's rule does,
 * so together they make exactly the gas's change, even across a jump. */
static void differentiate_gas(fw_stage stages[FW_STAGES]) {
    static const double weights[FW_STAGES][FW_STAGES] = {{0, -1, 4}, {0, 3, -4}, {0, 1, 0}};
    for (int n = 0; n < FW_STAGES && stages[0].gas && stages[1].gas && stages[2].gas; n++)
        for (int k = 0; k < FW_STAGES; k++) {
            stages[n].gas_change.at[k] = stages[k].gas;
            stages[n].gas_change.weight[k] = weights[n][k] / stages[n].dt;
        }
}

static bool is_stiff(const fw_solver *solver, double dt) {
    const double thinnest = solver->clock.extremes[FW_MINUS_THINNEST];
    return dt * fw_friction(&solver->setup->film) > FW_FRICTION_LIMIT * thinnest * thinnest;
}

/* Three-stage strong-stability-preserving Runge-Kutta, through `first` and `second` to `work`. */
static void plan_stages(fw_solver *solver, fw_stage stage, double end, const fw_fields *first,
                        const fw_fields *second, fw_stage stages[FW_STAGES]) {
    stage.stiff = is_stiff(solver, stage.dt);
    stages[0] = stages[1] = stages[2] = stage;
    stages[0].to = stages[1].from = first;
    stages[1].to = stages[2].from = second;
    stages[1].weight = 1.0 / 4;
    stages[2].weight = 2.0 / 3;
    stages[2].gas =
        gas_at(solver, solver->clock.time + stage.dt / 2); /* gas files are read forwards */
    stages[1].gas = gas_at(solver, end);
    if (solver->gas.count > 1)
        differentiate_gas(stages);
    stages[1].statistics = stages[2].statistics = NULL;
}

/* The stages slide down `work`, so the last lands in its place. */
static void step_in_two_copies(fw_solver *solver, fw_stage stage, double end,
                               step_reduction *reduction) {
    const fw_fields first = fw_fields_slid(&solver->work, stage.patch, 2),
                    second = fw_fields_slid(&solver->work, stage.patch, 1);
    fw_stage stages[FW_STAGES];
    plan_stages(solver, stage, end, &first, &second, stages);
    stages[2].extremes = reduction->extremes;

    /* Fused stages need their ghost cells beforehand, so those come from a pass round the rim. */
    const bool fused = solver->ghosts[0].values != NULL;
    for (int k = 0; k < FW_STAGES - 1; k++) {
        if (fused)
            fw_traverse_rim(solver->kernel, &stages[k], FW_GHOSTS * (FW_STAGES - 1 - k));
        else
            fw_traverse(solver->kernel, &stages[k]);
        fill_ghosts(solver, stages[k].to, k == 0 ? end : solver->clock.time + stage.dt / 2, NULL);
        if (fused)
            fw_ghosts_save(&solver->ghosts[k], stages[k].to);
    }
    if (fused)
        fw_traverse_fused(solver->kernel, stages, solver->ghosts);
    else
        fw_traverse(solver->kernel, &stages[2]);
    fill_ghosts(solver, &solver->work, end, reduction);
}

/* While the reduction travels, the next step's first stage goes into `spare`, on the guess that its
 * dt is this one's. A wrong guess only wastes the stage, so no result depends on it. */
static void reduce_behind_next_stage(fw_solver *solver, const fw_stage *last,
                                     const fw_gas_fields *gas, step_reduction *reduction) {
    const bool needs_later_gas =
        solver->gas.sources.function ||
        (solver->gas.count > 1 &&
         (last->stiff || fw_models[solver->setup->film.model]->needs_gradients));
    MPI_Request request;
    MPI_Iallreduce(MPI_IN_PLACE, reduction, sizeof *reduction / sizeof(double), MPI_DOUBLE, MPI_MAX,
                   solver->domain.comm, &request);
    if (!needs_later_gas) {
        fw_stage next = *last;
        next.gas = gas;
        next.from = next.base = &solver->work;
        next.to = &solver->spare;
        next.weight = 1;
        next.extremes = NULL;
        fw_stage_with_exchange(solver, &next);
        solver->head_start = (fw_head_start){next.dt, next.stiff};
    }
    const double start = fw_now();
    MPI_Wait(&request, MPI_STATUS_IGNORE);
    solver->seconds[FW_TIME_REDUCTION] += fw_now() - start;
}

static void step_overlapped(fw_solver *solver, fw_stage stage, double end,
                            step_reduction *reduction) {
    fw_stage stages[FW_STAGES];
    plan_stages(solver, stage, end, &solver->work, &solver->spare, stages);
    stages[1].statistics = stages[0].statistics;
    stages[0].statistics = NULL;
    stages[2].extremes = reduction->extremes;
    if (solver->head_start.dt != stage.dt || solver->head_start.stiff != stages[0].stiff)
        fw_stage_with_exchange(solver, &stages[0]);
    solver->head_start.dt = 0;
    fill_edges(solver, stages[0].to, end);
    fw_stage_with_exchange(solver, &stages[1]);
    fill_edges(solver, stages[1].to, solver->clock.time + stage.dt / 2);
    fw_stage_with_exchange(solver, &stages[2]);
    reduction->status = solver->pending_status;
    fill_edges(solver, stages[2].to, end);
    reduce_behind_next_stage(solver, &stages[2], stages[1].gas, reduction);
}

static void step_as_in_paper(fw_solver *solver, fw_stage stage, double end,
                             step_reduction *reduction) {
    stage.extremes = fw_has_own_pressure(&solver->setup->film) ? NULL : reduction->extremes;
    solver->kernel->two_step(&stage);
    if (fw_has_own_pressure(&solver->setup->film)) {
        fill_ghosts(solver, &solver->work, end, NULL);
        stage.extremes = reduction->extremes;
        solver->kernel->capillary(&stage);
    }
    fill_ghosts(solver, &solver->work, end, reduction);
}

static fw_status share_pending_error(fw_solver *solver, fw_error *error) {
    const fw_status status = solver->pending_status;
    solver->pending_status = FW_OK;
    if (status != FW_OK)
        *error = solver->pending_error;
    return fw_agree(solver->domain.comm, status, error);
}

static fw_status judge(fw_solver *solver, const step_reduction *reduction, double end,
                       fw_error *error) {
    if (reduction->status != FW_OK) /* input that fails this late ends the run like a breakdown */
        return share_pending_error(solver, error) == FW_IO_FAILURE
                   ? FW_IO_FAILURE
                   : (fw_error_append(error, " (the run broke down at t = %s)",
                                      fw_say(&solver->setup->message_units, FW_TIME, end).chars),
                      FW_BREAKDOWN);
    if (reduction->extremes[FW_NOT_FINITE] != 0 || reduction->extremes[FW_MINUS_THINNEST] >= 0)
        return fw_report_breakdown(solver, &solver->work, end, error);
    return FW_OK;
}

static void swap(fw_fields *a, fw_fields *b) {
    const fw_fields first = *a;
    *a = *b;
    *b = first;
}

fw_status fw_solver_step(fw_solver *solver, double until, fw_error *error) {
    const fw_case *setup = solver->setup;
    fw_clock *clock = &solver->clock;
    const double wanted = fw_wanted_step(setup, clock->extremes);
    if (isnan(setup->time.step) && has_collapsed(solver, wanted))
        return fw_report_collapse(solver, wanted, error);
    const fw_step_plan plan = fw_plan_step(&solver->forcing, clock->time, wanted, until);
    const double dt = plan.dt, end = plan.end;

    step_reduction reduction = empty_reduction(solver);
    fw_stage stage = stage_of(solver, dt);
    stage.statistics = fw_statistics_begin_step(solver, dt);
    if (setup->scheme.name != FW_HIGH_ORDER)
        step_as_in_paper(solver, stage, end, &reduction);
    else if (solver->spare.memory)
        step_overlapped(solver, stage, end, &reduction);
    else
        step_in_two_copies(solver, stage, end, &reduction);
    const fw_status status = judge(solver, &reduction, end, error);
    solver->head_start.dt = status == FW_OK ? solver->head_start.dt : 0;
    FW_TRY(status);

    swap(&solver->state, &solver->work);
    if (solver->spare.memory)
        swap(&solver->work, &solver->spare);
    memcpy(clock->extremes, reduction.extremes, sizeof reduction.extremes);
    solver->requested = reduction.requested;
    clock->owed_weight = stage.statistics ? dt / 2 : 0;
    clock->time = end;
    clock->steps++;
    return FW_OK;
}

fw_status fw_solver_settle(fw_solver *solver, fw_error *error) {
    fill_ghosts(solver, &solver->state, solver->clock.time, NULL);
    gas_at(solver, solver->clock.time);
    return share_pending_error(solver, error);
}

fw_status fw_solver_measure(fw_solver *solver, fw_error *error) {
    solver->head_start.dt = 0;
    step_reduction reduction = empty_reduction(solver);
    fw_stage stage = stage_of(solver, 0);
    stage.to = &solver->state;
    stage.extremes = reduction.extremes;
    solver->kernel->models[solver->setup->film.model]->measure(
        &stage, (fw_region){0, stage.patch->nx, 0, stage.patch->nz});
    MPI_Allreduce(reduction.extremes, solver->clock.extremes, FW_EXTREMES, MPI_DOUBLE, MPI_MAX,
                  solver->domain.comm);
    return share_pending_error(solver, error);
}

fw_status fw_solver_tendency(fw_solver *solver, fw_error *error) {
    FW_TRY(fw_solver_settle(solver, error));
    const fw_stage stage = stage_of(solver, 1);
    fw_traverse(solver->kernel, &stage);
    return FW_OK;
}
