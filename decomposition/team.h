/* Ranks that all run the same code on the same values, and share out only its heavy parts. The
 * pieces of a task are combined in their own order, so the bits do not depend on the ranks. */
#ifndef FW_DECOMPOSITION_TEAM_H
#define FW_DECOMPOSITION_TEAM_H

#include "decomposition/collective.h"

typedef struct {
    MPI_Comm comm;
    bool has_failed; /* and all its ranks know */
} fw_team;

/* Runs `work` on up to 64 of the ranks, and agrees on how it went. A rank may return a failure at
 * any time: the others learn of it at their next task. Collective. */
fw_status fw_with_team(MPI_Comm comm, fw_status (*work)(fw_team *, void *context, fw_error *),
                       void *context, fw_error *error);

/* As fw_agree. Other collective calls may follow it at once. */
fw_status fw_team_agree(fw_team *team, fw_status status, fw_error *error);

typedef void fw_fold(double *total, const double *part, size_t size);
fw_fold fw_fold_sum, fw_fold_largest;

typedef struct {
    int pieces;
    size_t size; /* of what a piece gives; `part` starts as zeros */
    fw_status (*work)(const void *context, int piece, double *part, fw_error *error);
    const void *context;
    fw_fold *fold;
} fw_task;

/* Every rank gets the first piece's part in `total`, with the others folded into it. Without a
 * team, this rank does them all. */
fw_status fw_team_do(fw_team *team, fw_task task, double *total, fw_error *error);

#endif
