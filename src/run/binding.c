#include "filmwave/binding.h"

#include "advice/advice.h"
#include "decomposition/collective.h"
#include "filmwave/library.h"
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
    return !fw_binding_running() && MPI_Init(NULL, NULL) == MPI_SUCCESS;
}

void fw_binding_end(bool with_mpi) {
    if (!fw_binding_running())
        return;
    fw_finalize();
    if (with_mpi)
        MPI_Finalize();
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
    fw_advise_before_steps(to, solver);
}

fw_status fw_binding_advance(fw_solver *solver, double time, bool (*should_stop)(void *),
                             fw_error *error) {
    return fw_solver_advance_unless(solver, time, should_stop, error);
}
