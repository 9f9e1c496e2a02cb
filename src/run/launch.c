#include "run/launch.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "decomposition/collective.h"
#include "io/files/files.h"

bool fw_has_mpi_launcher(void) {
    return getenv("OMPI_COMM_WORLD_SIZE") || getenv("PMIX_RANK") || getenv("PMI_RANK") ||
           getenv("PALS_RANKID");
}

void fw_choose_mpi_files(void) {
    /* OMPIO hides a full disk and fails on long paths, but Open MPI's ROMIO cannot stripe. */
    if (fw_is_on_lustre("."))
        setenv("OMPI_MCA_io", "ompio", 0);
    else
        setenv("OMPI_MCA_io_ompio_priority", "1", 0);
    /* OMPIO's other shared file pointers, which nothing here uses, have each rank make a file. */
    setenv("OMPI_MCA_sharedfp", "sm", 0);
}

static fw_path session_folder;

/* Without a launcher all processes share one session folder, and each removes it as it ends, even
 * from under another that is starting. */
static void take_own_session_folder(void) {
    const char *const parents[] = {getenv("OMPI_MCA_orte_tmpdir_base"), getenv("TMPDIR"), "/tmp",
                                   "."};
    fw_error too_long;
    for (int k = 0; k < FW_COUNT(parents); k++)
        if (parents[k] && *parents[k] &&
            fw_path_with(&session_folder, parents[k], "/filmwave-XXXXXX", &too_long) == FW_OK &&
            mkdtemp(session_folder.chars)) {
            setenv("OMPI_MCA_orte_tmpdir_base", session_folder.chars, 1);
            return;
        }
    *session_folder.chars = '\0';
}

static void prepare_lone_rank(void) {
    setenv("OMPI_MCA_ess_singleton_isolated", "1", 0); /* or it wants ssh */
    take_own_session_folder();
    unsetenv("SLURM_STEP_ID"); /* or Open MPI 4 looks for srun's other tasks */
    /* It sends to nobody, and looking for a network takes longer than a small run. */
    if (!getenv("OMPI_MCA_pml") && !getenv("OMPI_MCA_btl") && !getenv("OMPI_MCA_mtl")) {
        setenv("OMPI_MCA_pml", "ob1", 1);
        setenv("OMPI_MCA_btl", "self", 1);
    }
}

/* The strings stay as they are, since setenv never frees one. NULL if there is no room. */
static char **list_environment(void) {
    size_t count = 0;
    while (environ && environ[count])
        count++;
    char **list = fw_zeroed(count + 1, sizeof *list);
    return list && count > 0 ? memcpy(list, environ, count * sizeof *list) : list;
}

/* A lone rank's settings, and those that MPI adds, would make a child's mpirun fail in silence. */
static void restore_environment(char **before) {
    char **after = before ? list_environment() : NULL;
    for (char **entry = after; entry && *entry; entry++) {
        char name[256], **old = before;
        while (*old && *old != *entry)
            old++;
        snprintf(name, sizeof name, "%.*s", (int)strcspn(*entry, "="), *entry);
        if (!*old)
            unsetenv(name);
    }
    for (char **entry = before; after && *entry; entry++)
        putenv(*entry);
    free(before);
    free(after);
}

bool fw_start_mpi(void) {
    char **before = NULL;
    int threads;
    fw_choose_mpi_files();
    /* Within a node, ghost cells go faster through shared memory than by a system call each. */
    setenv("OMPI_MCA_btl_vader_eager_limit", "32768", 0);
    if (!fw_has_mpi_launcher()) {
        before = list_environment();
        prepare_lone_rank();
    }
    const bool started =
        MPI_Init_thread(NULL, NULL, MPI_THREAD_SERIALIZED, &threads) == MPI_SUCCESS;
    restore_environment(before);
    return started;
}

void fw_end_mpi(void) {
    MPI_Finalize();
    if (*session_folder.chars)
        rmdir(session_folder.chars);
}
