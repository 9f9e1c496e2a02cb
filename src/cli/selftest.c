#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cli/command.h"
#include "decomposition/collective.h"
#include "filmwave/library.h"
#include "io/result/parallel.h"
#include "selftest/site.h"

static void report_line(const invocation *call, const char *name, const char *text) {
    char line[128];
    snprintf(line, sizeof line, "%.*s", (int)strcspn(text, ",\n"), text);
    report_text(call, name, line);
}

static void report_versions(const invocation *call) {
    char mpi[MPI_MAX_LIBRARY_VERSION_STRING];
    int length;
    MPI_Get_library_version(mpi, &length);
    report_text(call, "filmwave", FW_VERSION);
    report_text(call, "compiler", __VERSION__);
    report_line(call, "mpi", mpi);
    report_text(call, "petsc", fw_petsc_version().chars);
    report_line(call, "pnetcdf", fw_pnetcdf_version());
    report_flag(call, "lustre", fw_is_on_lustre("."));
}

static fw_status try_ranks(MPI_Comm comm, const char *folder, fw_error *error) {
    const char *started =
        getenv("OMPI_COMM_WORLD_SIZE") ? getenv("OMPI_COMM_WORLD_SIZE") : getenv("PMI_SIZE");
    fw_status status = FW_OK;
    if (started && strtol(started, NULL, 10) != fw_ranks(comm))
        status = FW_REFUSE(error,
                           "%s were started, and %d found each other; launch with the MPI that "
                           "filmwave was built with",
                           started, fw_ranks(comm));
    else if (!fw_file_exists(folder))
        status = FW_FAIL(error, FW_IO_FAILURE,
                         "rank %d does not see this folder; work in one that all nodes share",
                         fw_rank(comm));
    return fw_agree(comm, status, error);
}

static void report_speeds(const invocation *call, fw_network network, const fw_speeds *speeds) {
    char options[128];
    report_count(call, "ranks_x", speeds->run.ranks_x, NULL);
    report_count(call, "ranks_z", speeds->run.ranks_z, NULL);
    report_text(call, "simd", speeds->run.simd);
    report_number(call, "cell_rate", speeds->cell_rate,
                  "cell-steps/s a core: 3-D, integral model, no gas");
    report_number(call, "latency", network.latency, "s");
    report_number(call, "bandwidth", network.bandwidth, "bytes/s");
    report_number(call, "write_speed", speeds->write_speed, "bytes/s");
    snprintf(options, sizeof options,
             isnan(network.latency) ? "--cell-rate %.3g"
                                    : "--cell-rate %.3g --latency %.3g --bandwidth %.3g",
             speeds->cell_rate, network.latency, network.bandwidth);
    report_text(call, "check_options", options);
}

static fw_status try_all(const invocation *call, const char *folder, fw_error *error) {
    static const struct {
        const char *name;
        fw_status (*attempt)(MPI_Comm, const char *, fw_error *);
    } trials[] = {{"ranks_meet", try_ranks},
                  {"same_bits", fw_try_bits},
                  {"resuming", fw_try_resume},
                  {"locking", fw_try_locks}};
    const fw_network network = fw_measure_network(call->comm);
    report_count(call, "ranks", fw_ranks(call->comm), NULL);
    report_count(call, "nodes", network.nodes, NULL);
    fw_status worst = FW_OK;
    fw_error why;
    for (int k = 0; k < FW_COUNT(trials); k++) {
        const fw_status status = trials[k].attempt(call->comm, folder, &why);
        report_text(call, trials[k].name, status == FW_OK ? "ok" : why.message);
        if (status != FW_OK && worst == FW_OK)
            worst = FW_FAIL(error, status, "%s: %s", trials[k].name, why.message);
    }
    fw_speeds speeds;
    const fw_status written =
        fw_measure_speeds(call->comm, folder, &speeds, worst == FW_OK ? error : &why);
    report_text(call, "writing", written == FW_OK ? "ok" : "failed");
    if (written == FW_OK)
        report_speeds(call, network, &speeds);
    return worst == FW_OK ? written : worst;
}

static fw_status selftest(const invocation *call, fw_error *error) {
    char folder[] = "selftest-XXXXXX";
    report_versions(call);
    FW_TRY(FW_ON_ROOT(
        call->comm, mkdtemp(folder) ? FW_OK : fw_system_failure(".", "write here", error), error));
    MPI_Bcast(folder, sizeof folder, MPI_CHAR, 0, call->comm);
    const fw_status status = try_all(call, folder, error);
    if (fw_rank(call->comm) == 0)
        rmdir(folder);
    return status;
}

const command selftest_command = {
    .name = "selftest",
    .operands = "",
    .purpose = "try this machine's ranks and this folder, and measure their speed",
    .runs = ON_ALL_RANKS,
    .act = selftest,
};
