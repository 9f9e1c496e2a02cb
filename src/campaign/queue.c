#include "campaign/queue.h"

#include <stdlib.h>
#include <unistd.h>

enum { ASK = 1, ANSWER, HALT };

fw_status fw_queue_open(fw_queue *queue, MPI_Comm comm, int group_size, int tasks,
                        fw_error *error) {
    *queue = (fw_queue){.rank = fw_rank(comm),
                        .group_size = group_size,
                        .groups = (fw_ranks(comm) - 1) / group_size + 1,
                        .tasks = tasks};
    queue->working = queue->groups;
    MPI_Comm_dup(comm, &queue->all);
    MPI_Comm_split(comm, queue->rank / group_size, 0, &queue->group);
    return FW_ON_ROOT(comm, FW_NEW(queue->dismissed, queue->groups, error), error);
}

/* On rank 0. A halt goes only to groups that will ask again, so that none is left unreceived. */
static int hand_out(fw_queue *queue, int group, bool halt, bool has_worked) {
    queue->completed += has_worked;
    for (int other = 1; halt && !queue->halted && other < queue->groups; other++)
        if (!queue->dismissed[other])
            MPI_Send(NULL, 0, MPI_INT, other * queue->group_size, HALT, queue->all);
    queue->halted |= halt;
    if (!queue->halted && queue->handed_out < queue->tasks)
        return queue->handed_out++;
    queue->dismissed[group] = true;
    queue->working--;
    return -1;
}

bool fw_queue_poll(fw_queue *queue) {
    for (int waiting = queue->groups > 1 && queue->rank % queue->group_size == 0; waiting;) {
        MPI_Status from;
        MPI_Iprobe(MPI_ANY_SOURCE, queue->rank == 0 ? ASK : HALT, queue->all, &waiting, &from);
        int question[2];
        if (!waiting)
            break;
        MPI_Recv(question, 2, MPI_INT, from.MPI_SOURCE, from.MPI_TAG, queue->all,
                 MPI_STATUS_IGNORE);
        if (queue->rank == 0) {
            const int task =
                hand_out(queue, from.MPI_SOURCE / queue->group_size, question[0], question[1]);
            MPI_Send(&task, 1, MPI_INT, from.MPI_SOURCE, ANSWER, queue->all);
        } else {
            queue->halted = true;
        }
    }
    return queue->halted;
}

static int ask(fw_queue *queue, bool halt) {
    const int question[] = {halt, queue->has_worked};
    int task = -1;
    MPI_Send(question, 2, MPI_INT, 0, ASK, queue->all);
    for (MPI_Status reply = {.MPI_TAG = HALT}; reply.MPI_TAG == HALT;)
        MPI_Recv(&task, 1, MPI_INT, 0, MPI_ANY_TAG, queue->all, &reply);
    return task;
}

int fw_queue_next(fw_queue *queue, bool halt) {
    int task = -1;
    halt = fw_maximum(queue->group, halt) > 0;
    if (queue->rank == 0) {
        task = hand_out(queue, 0, halt, queue->has_worked);
        fw_queue_poll(queue);
    } else if (queue->rank % queue->group_size == 0) {
        task = ask(queue, halt);
    }
    queue->has_worked = true;
    MPI_Bcast(&task, 1, MPI_INT, 0, queue->group);
    return task;
}

void fw_queue_close(fw_queue *queue) {
    while (queue->rank == 0 && queue->dismissed && queue->working > 0) {
        fw_queue_poll(queue);
        usleep(200);
    }
    MPI_Comm_free(&queue->group);
    MPI_Comm_free(&queue->all);
    free(queue->dismissed);
}
