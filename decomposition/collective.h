/* Agreement between ranks. Every function here is collective. */
#ifndef FW_DECOMPOSITION_COLLECTIVE_H
#define FW_DECOMPOSITION_COLLECTIVE_H

#include <mpi.h>
#include <stdbool.h>
#include <stdint.h>

#include "base/error.h"

static inline int fw_rank(MPI_Comm comm) {
    int rank = 0;
    MPI_Comm_rank(comm, &rank);
    return rank;
}

static inline int fw_ranks(MPI_Comm comm) {
    int ranks = 1;
    MPI_Comm_size(comm, &ranks);
    return ranks;
}

fw_status fw_first_failure(MPI_Comm comm, fw_status status, fw_error *error);

/* Gives every rank the status and message of the first rank that failed. Call it after anything
 * that can fail on some ranks only, before the next collective call. */
static inline fw_status fw_agree(MPI_Comm comm, fw_status status, fw_error *error) {
    const fw_status agreed = fw_first_failure(comm, status, error);
    return agreed != FW_OK ? agreed
                           : status; /* says to static analysis that failures stay failures */
}

/* Runs `call` on rank 0 alone, and agrees on how it went. */
#define FW_ON_ROOT(comm, call, error) fw_agree(comm, fw_rank(comm) == 0 ? (call) : FW_OK, error)

/* Gives the other ranks their own copy of rank 0's string. */
fw_status fw_share_string(MPI_Comm comm, char **string, fw_error *error);

double fw_maximum(MPI_Comm comm, double value);
double fw_sum(MPI_Comm comm, double value);
uint64_t fw_sum_bits(MPI_Comm comm, uint64_t value);

/* A sum that does not depend on the order of its terms, and so not on the ranks: each term is cut
 * into two parts on fixed binary grids, coarse enough for all additions to be exact. */
typedef struct {
    double shift[2], sum[2];
} fw_exact_sum;

/* For at most `terms` terms over all ranks, none larger in magnitude than `largest`. Not
 * collective. */
fw_exact_sum fw_exact_sum_start(double largest, double terms);
void fw_exact_sum_add(fw_exact_sum *sum, const double *values, int count);
double fw_exact_sum_total(MPI_Comm comm, const fw_exact_sum *sum);

#endif
