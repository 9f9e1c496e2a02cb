#include "decomposition/collective.h"

#include <limits.h>
#include <math.h>
#include <string.h>

fw_status fw_first_failure(MPI_Comm comm, fw_status status, fw_error *error) {
    if (fw_ranks(comm) == 1)
        return status;
    int first = status == FW_OK ? INT_MAX : fw_rank(comm), code = (int)status;
    MPI_Allreduce(MPI_IN_PLACE, &first, 1, MPI_INT, MPI_MIN, comm);
    if (first == INT_MAX)
        return FW_OK;
    MPI_Bcast(&code, 1, MPI_INT, first, comm);
    MPI_Bcast(error->message, sizeof error->message, MPI_CHAR, first, comm);
    return (fw_status)code;
}

fw_status fw_share_string(MPI_Comm comm, char **string, fw_error *error) {
    const bool root = fw_rank(comm) == 0;
    int size = root ? (int)strlen(*string) + 1 : 0;
    MPI_Bcast(&size, 1, MPI_INT, 0, comm);
    FW_TRY(fw_agree(comm, root ? FW_OK : FW_NEW(*string, size, error), error));
    MPI_Bcast(*string, size, MPI_CHAR, 0, comm);
    return FW_OK;
}

double fw_maximum(MPI_Comm comm, double value) {
    MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_DOUBLE, MPI_MAX, comm);
    return value;
}

double fw_sum(MPI_Comm comm, double value) {
    MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_DOUBLE, MPI_SUM, comm);
    return value;
}

uint64_t fw_sum_bits(MPI_Comm comm, uint64_t value) {
    MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_UINT64_T, MPI_SUM, comm);
    return value;
}

fw_exact_sum fw_exact_sum_start(double largest, double terms) {
    const int spare = ilogb(terms) + 3, coarse = ilogb(fmax(largest, 1e-200)) + spare;
    return (fw_exact_sum){.shift = {ldexp(1.5, coarse), ldexp(1.5, coarse - 52 + spare)}};
}

void fw_exact_sum_add(fw_exact_sum *sum, const double *values, int count) {
    const double coarse_shift = sum->shift[0], fine_shift = sum->shift[1];
    double coarse_sum = 0, fine_sum = 0;
#pragma omp simd reduction(+ : coarse_sum, fine_sum)
    for (int k = 0; k < count; k++) {
        const double coarse = (values[k] + coarse_shift) - coarse_shift;
        coarse_sum += coarse;
        fine_sum += ((values[k] - coarse) + fine_shift) - fine_shift;
    }
    sum->sum[0] += coarse_sum;
    sum->sum[1] += fine_sum;
}

double fw_exact_sum_total(MPI_Comm comm, const fw_exact_sum *sum) {
    double total[2];
    MPI_Allreduce(sum->sum, total, 2, MPI_DOUBLE, MPI_SUM, comm);
    return total[0] + total[1];
}
