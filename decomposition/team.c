#include "decomposition/team.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* More would only queue at the disk. */
enum { LARGEST_TEAM = 64 };

fw_status fw_team_agree(fw_team *team, fw_status status, fw_error *error) {
    if (!team || team->has_failed)
        return status;
    status = fw_agree(team->comm, status, error);
    team->has_failed = status != FW_OK;
    return status;
}

fw_status fw_with_team(MPI_Comm comm, fw_status (*work)(fw_team *, void *context, fw_error *),
                       void *context, fw_error *error) {
    const int rank = fw_rank(comm), apart = (fw_ranks(comm) - 1) / LARGEST_TEAM + 1;
    fw_team team = {MPI_COMM_NULL};
    fw_status status = FW_OK;
    MPI_Comm_split(comm, rank % apart == 0 ? 0 : MPI_UNDEFINED, rank, &team.comm);
    if (team.comm != MPI_COMM_NULL) {
        status = fw_team_agree(&team, work(&team, context, error), error);
        MPI_Comm_free(&team.comm);
    }
    return fw_agree(comm, status, error);
}

void fw_fold_sum(double *total, const double *part, size_t size) {
    for (size_t k = 0; k < size; k++)
        total[k] += part[k];
}

void fw_fold_largest(double *total, const double *part, size_t size) {
    for (size_t k = 0; k < size; k++)
        total[k] = fmax(total[k], part[k]);
}

static fw_status do_rounds(fw_team *team, fw_task task, double *own, double *theirs, double *total,
                           fw_error *error) {
    const int ranks = team ? fw_ranks(team->comm) : 1, rank = team ? fw_rank(team->comm) : 0;
    for (int first = 0; first < task.pieces; first += ranks) {
        memset(own, 0, task.size * sizeof *own);
        const fw_status status =
            first + rank < task.pieces ? task.work(task.context, first + rank, own, error) : FW_OK;
        FW_TRY(fw_team_agree(team, status, error));
        for (int k = 0; k < ranks && first + k < task.pieces; k++) {
            double *part = k == rank ? own : theirs;
            if (ranks > 1)
                MPI_Bcast(part, (int)task.size, MPI_DOUBLE, k, team->comm);
            if (first + k == 0)
                memcpy(total, part, task.size * sizeof *total);
            else
                task.fold(total, part, task.size);
        }
    }
    return FW_OK;
}

fw_status fw_team_do(fw_team *team, fw_task task, double *total, fw_error *error) {
    double *parts = NULL;
    FW_TRY(FW_NEW(parts, 2 * task.size, error));
    const fw_status status = do_rounds(team, task, parts, parts + task.size, total, error);
    free(parts);
    return status;
}
