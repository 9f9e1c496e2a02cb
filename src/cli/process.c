#include "cli/process.h"

#include <mpi.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/text.h"
#include "decomposition/collective.h"
#include "filmwave/library.h"
#include "run/launch.h"

/* Open MPI loses memory as it starts and ends, so a sanitized build looks for leaks in between. */
#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/lsan_interface.h>
#define LEAK_CHECKER(action) __lsan_##action()
#else
#define LEAK_CHECKER(action)
#endif

/* -1 if it is not set. */
static int number_in(const char *variable) {
    const char *text = getenv(variable);
    return text ? (int)strtol(text, NULL, 10) : -1;
}

int launcher_rank(void) {
    static const char *const variables[] = {"OMPI_COMM_WORLD_RANK", "PMIX_RANK", "PMI_RANK",
                                            "PALS_RANKID", "SLURM_PROCID"};
    for (int k = 0; k < FW_COUNT(variables); k++)
        if (number_in(variables[k]) >= 0)
            return number_in(variables[k]);
    return 0;
}

static fw_status refuse_copies(int tasks, fw_error *error) {
    return FW_REFUSE(error,
                     "srun started %d separate one-rank copies of filmwave, which would all write "
                     "one file; launch with srun --mpi=pmix, or with mpirun",
                     tasks);
}

/* Whether the arguments give each task files of its own, as in output.file=run-$SLURM_PROCID.nc. */
static bool names_own_files(char *const *words) {
    const char *task = getenv("SLURM_PROCID");
    for (; *words; words++)
        if (fw_starts_with(*words, "--shard") || (task &&
                                                  (fw_starts_with(*words, "output.file=") ||
                                                   fw_starts_with(*words, "campaign.directory=")) &&
                                                  strstr(*words, task)))
            return true;
    return false;
}

/* How many tasks of a job step run this very command. In `srun --pty` only one has a shell. */
static int copies_of(char *const *writing) {
    if (!writing || getenv("OMPI_COMM_WORLD_SIZE") || names_own_files(writing) ||
        (getenv("SLURM_PTY_PORT") && !fw_has_mpi_launcher()))
        return 1;
    return number_in("SLURM_STEP_NUM_TASKS");
}

fw_status start_mpi(char *const *writing, fw_error *error) {
    const int tasks = copies_of(writing);
    if (tasks > 1 && !fw_has_mpi_launcher()) /* Open MPI would abort, or go on as copies */
        return refuse_copies(tasks, error);
    signal(SIGXFSZ, SIG_IGN); /* a failed write says more than a kill */
    LEAK_CHECKER(disable);
    fw_start_mpi();
    LEAK_CHECKER(enable);
    return tasks > 1 && fw_ranks(MPI_COMM_WORLD) == 1 ? refuse_copies(tasks, error) : FW_OK;
}

void end_mpi(fw_status status) {
    int started = 0;
    MPI_Initialized(&started);
    if (!started && status != FW_OK && launcher_rank() > 0)
        sleep(1); /* mpirun ends the job with the first rank that fails: let rank 0 say why */
    if (!started)
        return;
    fw_finalize();
    LEAK_CHECKER(do_leak_check);
    fw_end_mpi();
}

static volatile sig_atomic_t stop_asked;

static void ask_for_stop(int signal_number) {
    (void)signal_number;
    stop_asked = 1;
}

void catch_stop_signals(void) {
    static const int signals[] = {SIGUSR1, SIGTERM, SIGINT};
    const struct sigaction action = {.sa_handler = ask_for_stop, .sa_flags = SA_RESTART};
    for (int k = 0; k < FW_COUNT(signals); k++)
        sigaction(signals[k], &action, NULL);
}

bool stop_was_asked(void *unused) {
    (void)unused;
    return stop_asked;
}
