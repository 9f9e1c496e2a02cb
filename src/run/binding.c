#include "filmwave/binding.h"

#include <pthread.h>
#include <stdlib.h>
#include <unistd.h>

#include "advice/advice.h"
#include "decomposition/collective.h"
#include "filmwave/library.h"
#include "maths/instants.h"
#include "run/launch.h"
#include "setup/load.h"
#include "solver/solver.h"

static MPI_Comm comm_of(int handle) {
    return handle == -1 ? MPI_COMM_WORLD : MPI_Comm_f2c(handle);
}

bool fw_binding_running(void) {
    int started = 0, ended = 0;
    MPI_Initialized(&started);
    MPI_Finalized(&ended);
    return started && !ended;
}

bool fw_binding_start(void) {
    int started = 0;
    MPI_Initialized(&started);
    fw_choose_mpi_files();
    return !started && fw_start_mpi();
}

void fw_binding_end(bool with_mpi) {
    if (!fw_binding_running())
        return;
    fw_finalize();
    if (with_mpi)
        fw_end_mpi();
}

static struct {
    pid_t process;
    int status;
} ending;

static void *end_process_soon(void *unused) {
    (void)unused;
    sleep(FW_BINDING_PATIENCE);
    _exit(ending.status);
}

void fw_binding_give_up(int status) {
    pthread_t thread;
    ending.status = status;
    if (fw_binding_running() && fw_ranks(MPI_COMM_WORLD) > 1 &&
        pthread_create(&thread, NULL, end_process_soon, NULL) == 0)
        pthread_detach(thread);
}

static void end_at_exit(int status, void *unused) {
    (void)unused;
    if (getpid() != ending.process) /* a forked child must leave its parent's MPI alone */
        return;
    if (status != 0)
        fw_binding_give_up(status);
    fw_binding_end(true);
}

void fw_binding_end_at_exit(void) {
    ending.process = getpid();
    on_exit(end_at_exit, NULL);
}

fw_status fw_binding_join(int comm, int ranks, int *own, fw_error *error) {
    MPI_Comm given = comm_of(comm), copy = MPI_COMM_SELF;
    int is_between_groups = 0;
    if (given != (MPI_Comm)0 && given != MPI_COMM_NULL)
        MPI_Comm_test_inter(given, &is_between_groups);
    if (given == (MPI_Comm)0 || given == MPI_COMM_NULL || is_between_groups ||
        (ranks > 0 && ranks != fw_ranks(given)))
        return FW_REFUSE(error,
                         "comm is not a communicator that filmwave can use; give one of a "
                         "single group that holds this rank, from the same MPI as filmwave's");
    if (fw_ranks(given) > 1) {
        if (MPI_Comm_dup(given, &copy) != MPI_SUCCESS)
            return FW_FAIL(error, FW_IO_FAILURE,
                           "MPI cannot copy the communicator; close some solvers");
        MPI_Comm_set_errhandler(copy, MPI_ERRORS_ARE_FATAL);
    }
    *own = MPI_Comm_c2f(copy);
    return FW_OK;
}

void fw_binding_leave(int comm) {
    MPI_Comm own = fw_binding_running() ? comm_of(comm) : MPI_COMM_SELF;
    if (own != MPI_COMM_SELF)
        MPI_Comm_free(&own);
}

int fw_binding_ranks(int comm) {
    return fw_ranks(comm_of(comm));
}

int fw_binding_rank(int comm) {
    return fw_rank(comm_of(comm));
}

double fw_binding_maximum(int comm, double value) {
    return fw_maximum(comm_of(comm), value);
}

fw_status fw_binding_load(int comm, const char *path, const char *const *overrides,
                          fw_case **loaded, fw_error *error) {
    return fw_case_load(comm_of(comm), path, overrides, loaded, error);
}

const char *fw_binding_result(const fw_case *setup) {
    return fw_is_given(setup, "output.file") ? setup->output.file : NULL;
}

fw_status fw_binding_run(int comm, const fw_case *setup, const fw_run_options *options,
                         fw_error *error) {
    fw_run_summary summary;
    return fw_run(comm_of(comm), setup, options, &summary, error);
}

fw_status fw_binding_create(int comm, const fw_case *setup, fw_solver **created, fw_error *error) {
    return fw_solver_create(comm_of(comm), setup, created, error);
}

void fw_binding_advise(const fw_solver *solver, void (*warn)(void *, const char *)) {
    const fw_adviser to = {warn, NULL};
    fw_advise_on_case(to, solver->made_from, fw_advice_depth_on(solver->domain->comm));
    fw_advise_on_sweep(to, solver->made_from, "a solver");
    fw_advise_before_steps(to, solver);
    fw_advise_after_steps(to, solver);
}

fw_status fw_binding_advance(fw_solver *solver, double time, bool (*should_stop)(void *),
                             fw_error *error) {
    return fw_solver_advance_unless(solver, time, should_stop, error);
}

static bool has_news(const fw_solver *solver) {
    const fw_step_planner *planner = &(solver->near ? solver->near : solver->far.zone)->planner;
    return !solver->has_warned && (planner->unresolved || isfinite(planner->outrun_step));
}

fw_status fw_binding_advance_and_advise(fw_solver *solver, double time, bool (*should_stop)(void *),
                                        void (*warn)(void *, const char *), fw_error *error) {
    const fw_adviser to = {warn, NULL};
    const double now = solver->clock->time;
    if (time < now && !fw_reached(time, now))
        fw_warn(to,
                "the film is at t = %g already, so it stays there and does not go to %g; to go "
                "back, restore a state or reset it",
                now, time);
    const fw_status status = fw_solver_advance_unless(solver, time, should_stop, error);
    if (has_news(solver)) {
        solver->has_warned = true;
        fw_advise_after_steps(to, solver);
    }
    return status;
}
