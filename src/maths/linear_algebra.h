/* The problems that LAPACK solves for us. Matrices are stored by columns. */
#ifndef FW_MATHS_LINEAR_ALGEBRA_H
#define FW_MATHS_LINEAR_ALGEBRA_H

#include <complex.h>
#include <stdbool.h>
#include <stddef.h>

/* The doubles in a column of a matrix with `reach` diagonals on each side of the main one. Some
 * are room for its factors. */
static inline int fw_band_rows(int reach) {
    return 3 * reach + 1;
}

static inline ptrdiff_t fw_band_entry(int reach, int row, int column) {
    return (ptrdiff_t)column * fw_band_rows(reach) + (2 * reach + row - column);
}

/* Turns `values` from the right-hand side into the solution, and overwrites `band`. `pivots` has
 * room for `size`. False if the matrix is singular. */
bool fw_solve_banded(int size, int reach, double *band, int *pivots, double *values);
bool fw_solve_complex_banded(int size, int reach, double complex *band, int *pivots,
                             double complex *values);

/* The c for which A v = c B v has a solution; some may be infinite. Overwrites both matrices. False
 * if they cannot be found. */
bool fw_generalised_eigenvalues(int size, double complex *a, double complex *b,
                                double complex *eigenvalues);

#endif
