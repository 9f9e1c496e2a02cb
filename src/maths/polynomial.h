/* Complex polynomials of low degree. */
#ifndef FW_MATHS_POLYNOMIAL_H
#define FW_MATHS_POLYNOMIAL_H

#include <complex.h>

enum { FW_MOST_DEGREE = 8 };

/* From the constant term up. */
typedef struct {
    int degree;
    double complex of[FW_MOST_DEGREE + 1];
} fw_polynomial;

double complex fw_polynomial_at(const fw_polynomial *p, double complex x);
fw_polynomial fw_derivative_of(fw_polynomial p);
fw_polynomial fw_product_of(fw_polynomial p, fw_polynomial q);

/* p + factor q */
fw_polynomial fw_sum_of(fw_polynomial p, double complex factor, fw_polynomial q);

/* Gives how many are finite. `size` is that of a typical one. */
int fw_roots_of(const fw_polynomial *p, double size, double complex roots[FW_MOST_DEGREE]);

/* Turns the roots of a polynomial that differs a little into those of this one. */
void fw_follow_roots(const fw_polynomial *p, double complex *roots, int count);

#endif
