/* Hands out numbered tasks to groups of ranks, in order, as they fall idle.
 *
 * Rank 0 keeps the count and works too: it answers the others between its own time steps. */
#ifndef FW_CAMPAIGN_QUEUE_H
#define FW_CAMPAIGN_QUEUE_H

#include "decomposition/collective.h"

typedef struct {
    MPI_Comm all, group;
    int rank, group_size, groups;
    int tasks, handed_out, completed; /* on rank 0 */
    bool *dismissed;                  /* on rank 0, per group */
    int working;                      /* groups that have not been dismissed */
    bool halted, has_worked;
} fw_queue;

/* Collective, as is closing. The last group takes the ranks that are left. */
fw_status fw_queue_open(fw_queue *queue, MPI_Comm comm, int group_size, int tasks, fw_error *error);
void fw_queue_close(fw_queue *queue);

/* The group's next task, or -1 if there is none. With `halt`, no group gets another, and those at
 * work are told to stop. Collective over the group. */
int fw_queue_next(fw_queue *queue, bool halt);

/* Call often while working; it does not block. Returns whether to stop. */
bool fw_queue_poll(fw_queue *queue);

#endif
