#include "selftest/site.h"

#include <stdio.h>
#include <stdlib.h>

#include "analysis/comparison.h"
#include "base/stopwatch.h"
#include "decomposition/collective.h"
#include "decomposition/layout.h"
#include "io/files/files.h"

static double one_way_seconds(MPI_Comm comm, char *bytes, int count, int trips) {
    const int rank = fw_rank(comm), last = fw_ranks(comm) - 1;
    double start = 0;
    for (int trip = -2; trip < trips && (rank == 0 || rank == last); trip++) {
        start = trip == 0 ? fw_now() : start;
        if (rank == 0)
            MPI_Send(bytes, count, MPI_BYTE, last, 0, comm);
        MPI_Recv(bytes, count, MPI_BYTE, last - rank, 0, comm, MPI_STATUS_IGNORE);
        if (rank == last)
            MPI_Send(bytes, count, MPI_BYTE, 0, 0, comm);
    }
    return fw_maximum(comm, rank == 0 ? (fw_now() - start) / (2 * trips) : 0);
}

fw_network fw_measure_network(MPI_Comm comm) {
    static char bytes[1 << 18];
    fw_network found = {0, NAN, NAN};
    MPI_Comm node;
    MPI_Comm_split_type(comm, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
    found.nodes = (int)fw_sum_bits(comm, fw_rank(node) == 0);
    MPI_Comm_free(&node);
    if (fw_ranks(comm) > 1) {
        found.latency = one_way_seconds(comm, bytes, 8, 200);
        found.bandwidth = sizeof bytes / one_way_seconds(comm, bytes, sizeof bytes, 20);
    }
    return found;
}

typedef struct {
    const char *name;
    int cells_x, cells_z, steps;
    fw_start start;
} trial;

static fw_path file_of(const char *folder, const char *name, const char *suffix) {
    fw_path path;
    snprintf(path.chars, sizeof path.chars, "%s/%s.nc%s", folder, name, suffix);
    return path;
}

static fw_status run_trial(MPI_Comm comm, const char *folder, trial t, fw_run_summary *summary,
                           fw_error *error) {
    char words[4][sizeof(fw_path) + 16];
    snprintf(words[0], sizeof *words, "output.file=%s", file_of(folder, t.name, "").chars);
    snprintf(words[1], sizeof *words, "grid.cells_x=%d", t.cells_x);
    snprintf(words[2], sizeof *words, "grid.cells_z=%d", t.cells_z);
    snprintf(words[3], sizeof *words, "time.end=%d/64", t.steps);
    const char *const overrides[] = {words[0],
                                     words[1],
                                     words[2],
                                     words[3],
                                     "film.delta=76",
                                     "film.h0=0.2",
                                     "boundary.x=periodic",
                                     "grid.length_x=grid.cells_x/2",
                                     "grid.length_z=grid.cells_z/2",
                                     "initial.h=h0*(1+0.1*sin(0.3*x)*cos(0.2*z))",
                                     "time.step=1/64",
                                     NULL};
    fw_case *setup = NULL;
    FW_TRY(fw_case_load(comm, NULL, overrides, &setup, error));
    const fw_status status =
        fw_run(comm, setup, &(fw_run_options){.start = t.start}, summary, error);
    fw_case_free(setup);
    return status;
}

/* Any number of ranks can share it. */
static trial small(MPI_Comm comm, const char *name, int steps, fw_start start) {
    return (trial){name, 64 + 4 * fw_ranks(comm), 37, steps, start};
}

static fw_status check_equal(const char *folder, const char *complaint, fw_error *error) {
    const fw_comparison_options plain = fw_plain_comparison();
    fw_study study;
    fw_comparison found = {0};
    fw_status status = fw_study_open(&study, file_of(folder, "a", "").chars, NULL, error);
    if (status == FW_OK)
        status = fw_compare(&study, file_of(folder, "b", "").chars, &plain, &found, error);
    if (status == FW_OK && (found.max_error != 0 || found.rms_error != 0))
        status = FW_FAIL(error, FW_BREAKDOWN, "%s, by %.3g in h", complaint, found.max_error);
    fw_comparison_free(&found);
    fw_study_close(&study);
    return status;
}

static fw_status tidy(MPI_Comm comm, const char *folder, fw_status status) {
    MPI_Barrier(comm);
    for (int k = 0; k < 4 && fw_rank(comm) == 0; k++)
        remove(file_of(folder, k % 2 ? "a" : "b", k / 2 ? ".checkpoint" : "").chars);
    return status;
}

fw_status fw_try_bits(MPI_Comm comm, const char *folder, fw_error *error) {
    fw_run_summary summary;
    fw_status status = run_trial(comm, folder, small(comm, "a", 20, FW_START_NEW), &summary, error);
    const trial alone = small(comm, "b", 20, FW_START_NEW);
    if (status == FW_OK)
        status = FW_ON_ROOT(comm, run_trial(MPI_COMM_SELF, folder, alone, &summary, error), error);
    if (status == FW_OK)
        status = FW_ON_ROOT(
            comm, check_equal(folder, "the ranks' result differs from one rank's", error), error);
    return tidy(comm, folder, status);
}

fw_status fw_try_resume(MPI_Comm comm, const char *folder, fw_error *error) {
    const trial legs[] = {small(comm, "a", 20, FW_START_NEW), small(comm, "b", 9, FW_START_NEW),
                          small(comm, "b", 20, FW_START_RESUME)};
    fw_run_summary summary;
    fw_status status = FW_OK;
    for (int k = 0; k < FW_COUNT(legs) && status == FW_OK; k++)
        status = run_trial(comm, folder, legs[k], &summary, error);
    if (status == FW_OK)
        status = FW_ON_ROOT(
            comm, check_equal(folder, "a resumed run differs from an unbroken one", error), error);
    return tidy(comm, folder, status);
}

fw_status fw_try_locks(MPI_Comm comm, const char *folder, fw_error *error) {
    const fw_path path = file_of(folder, "a", "");
    fw_lock first = {0}, second = {0};
    fw_error expected;
    FW_TRY(FW_ON_ROOT(comm, fw_lock_take(&first, path.chars, error), error));
    const bool shared = fw_rank(comm) == fw_ranks(comm) - 1 &&
                        fw_lock_take(&second, path.chars, &expected) != FW_BAD_INPUT;
    const bool failed = fw_maximum(comm, shared) > 0;
    fw_lock_release(&second);
    fw_lock_release(&first);
    if (failed)
        return FW_FAIL(error, FW_IO_FAILURE,
                       "two ranks held one lock, so two jobs could write one result here; give "
                       "each its own name");
    return FW_OK;
}

fw_status fw_measure_speeds(MPI_Comm comm, const char *folder, fw_speeds *speeds, fw_error *error) {
    const int ranks = fw_ranks(comm), side = (int)fmin(256, fmax(16, 4096 / sqrt(ranks)));
    const trial t = {"a", side * (int)ceil(sqrt(ranks)), side * (int)round(sqrt(ranks)), 100,
                     FW_START_NEW};
    const fw_run_summary *run = &speeds->run;
    const fw_status status = run_trial(comm, folder, t, &speeds->run, error);
    if (status == FW_OK) {
        const fw_grid grid = {.cells_x = t.cells_x, .cells_z = t.cells_z};
        const double bytes = (double)(fw_file_size(file_of(folder, "a", "").chars) +
                                      fw_file_size(file_of(folder, "a", ".checkpoint").chars));
        speeds->cell_rate = t.steps *
                            fw_layout_work(&grid, (fw_layout){run->ranks_x, run->ranks_z}) /
                            run->seconds[FW_TIME_KERNEL];
        speeds->write_speed =
            bytes / (run->seconds[FW_TIME_OUTPUT] + run->seconds[FW_TIME_CHECKPOINT]);
    }
    return tidy(comm, folder, status);
}
