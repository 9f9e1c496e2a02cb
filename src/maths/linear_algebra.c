#include "maths/linear_algebra.h"

#include <stdlib.h>

/* LAPACK's Fortran interface, which every site's library has. Its C interface is a package apart.
 */
void dgbsv_(const int *n, const int *below, const int *above, const int *columns, double *band,
            const int *rows, int *pivots, double *values, const int *count, int *info);
void zgbsv_(const int *n, const int *below, const int *above, const int *columns,
            double complex *band, const int *rows, int *pivots, double complex *values,
            const int *count, int *info);
void zggev_(const char *left, const char *right, const int *n, double complex *a, const int *lda,
            double complex *b, const int *ldb, double complex *alpha, double complex *beta,
            double complex *vl, const int *ldvl, double complex *vr, const int *ldvr,
            double complex *work, const int *lwork, double *rwork, int *info, size_t, size_t);

bool fw_solve_banded(int size, int reach, double *band, int *pivots, double *values) {
    const int rows = fw_band_rows(reach), one = 1;
    int info = 0;
    dgbsv_(&size, &reach, &reach, &one, band, &rows, pivots, values, &size, &info);
    return info == 0;
}

bool fw_solve_complex_banded(int size, int reach, double complex *band, int *pivots,
                             double complex *values) {
    const int rows = fw_band_rows(reach), one = 1;
    int info = 0;
    zgbsv_(&size, &reach, &reach, &one, band, &rows, pivots, values, &size, &info);
    return info == 0;
}

bool fw_generalised_eigenvalues(int size, double complex *a, double complex *b,
                                double complex *eigenvalues) {
    const int one = 1, room = 4 * size;
    int info = -1;
    double complex no_vectors,
        *denominators = calloc((size_t)size + (size_t)room, sizeof *denominators);
    double *real_work = calloc(8 * (size_t)size, sizeof *real_work);
    if (denominators && real_work)
        zggev_("N", "N", &size, a, &size, b, &size, eigenvalues, denominators, &no_vectors, &one,
               &no_vectors, &one, denominators + size, &room, real_work, &info, 1, 1);
    for (int n = 0; n < size && info == 0; n++)
        eigenvalues[n] /= denominators[n];
    free(denominators);
    free(real_work);
    return info == 0;
}
