/* Preloaded into ranks on one machine, this makes their messages take DELAY_SECONDS, and a
 * reduction twice that. The delay runs from when a request starts, so a rank that works meanwhile
 * hides it. */
#include <mpi.h>
#include <stdlib.h>

enum { TRACKED = 32 };

static struct {
    MPI_Request request;
    double due;
} pending[TRACKED];

static double due_after(int trips) {
    const char *delay = getenv("DELAY_SECONDS");
    return PMPI_Wtime() + (delay ? trips * strtod(delay, NULL) : 0);
}

static void wait_until(double due) {
    while (PMPI_Wtime() < due) {
    }
}

static void track(MPI_Request request, int trips) {
    int slot = 0;
    while (slot < TRACKED - 1 && pending[slot].due > 0 && pending[slot].request != request)
        slot++;
    pending[slot].request = request;
    pending[slot].due = due_after(trips);
}

static void serve(MPI_Request request) {
    for (int slot = 0; slot < TRACKED; slot++)
        if (pending[slot].due > 0 && pending[slot].request == request) {
            wait_until(pending[slot].due);
            pending[slot].due = 0;
        }
}

int MPI_Start(MPI_Request *request) {
    track(*request, 1);
    return PMPI_Start(request);
}

int MPI_Startall(int count, MPI_Request array_of_requests[]) {
    for (int k = 0; k < count; k++)
        track(array_of_requests[k], 1);
    return PMPI_Startall(count, array_of_requests);
}

int MPI_Irecv(void *buf, int count, MPI_Datatype datatype, int source, int tag, MPI_Comm comm,
              MPI_Request *request) {
    const int code = PMPI_Irecv(buf, count, datatype, source, tag, comm, request);
    track(*request, 1);
    return code;
}

int MPI_Allgather(const void *sendbuf, int sendcount, MPI_Datatype sendtype, void *recvbuf,
                  int recvcount, MPI_Datatype recvtype, MPI_Comm comm) {
    wait_until(due_after(1));
    return PMPI_Allgather(sendbuf, sendcount, sendtype, recvbuf, recvcount, recvtype, comm);
}

int MPI_Iallreduce(const void *sendbuf, void *recvbuf, int count, MPI_Datatype datatype, MPI_Op op,
                   MPI_Comm comm, MPI_Request *request) {
    const int code = PMPI_Iallreduce(sendbuf, recvbuf, count, datatype, op, comm, request);
    track(*request, 2);
    return code;
}

int MPI_Allreduce(const void *sendbuf, void *recvbuf, int count, MPI_Datatype datatype, MPI_Op op,
                  MPI_Comm comm) {
    wait_until(due_after(2));
    return PMPI_Allreduce(sendbuf, recvbuf, count, datatype, op, comm);
}

int MPI_Wait(MPI_Request *request, MPI_Status *status) {
    serve(*request);
    return PMPI_Wait(request, status);
}

int MPI_Waitall(int count, MPI_Request array_of_requests[], MPI_Status *array_of_statuses) {
    for (int k = 0; k < count; k++)
        serve(array_of_requests[k]);
    return PMPI_Waitall(count, array_of_requests, array_of_statuses);
}
