#include "maths/polynomial.h"

#include <math.h>

#include "maths/integers.h"
#include "maths/linear_algebra.h"

double complex fw_polynomial_at(const fw_polynomial *p, double complex x) {
    double complex sum = 0;
    for (int n = p->degree; n >= 0; n--)
        sum = sum * x + p->of[n];
    return sum;
}

fw_polynomial fw_derivative_of(fw_polynomial p) {
    fw_polynomial slope = {fw_greater(p.degree - 1, 0)};
    for (int n = 1; n <= p.degree; n++)
        slope.of[n - 1] = n * p.of[n];
    return slope;
}

fw_polynomial fw_product_of(fw_polynomial p, fw_polynomial q) {
    fw_polynomial product = {p.degree + q.degree};
    for (int m = 0; m <= p.degree; m++)
        for (int n = 0; n <= q.degree; n++)
            product.of[m + n] += p.of[m] * q.of[n];
    return product;
}

fw_polynomial fw_sum_of(fw_polynomial p, double complex factor, fw_polynomial q) {
    p.degree = fw_greater(p.degree, q.degree);
    for (int n = 0; n <= q.degree; n++)
        p.of[n] += factor * q.of[n];
    return p;
}

/* They are the eigenvalues of its companion pencil, which may have a leading term of 0. */
int fw_roots_of(const fw_polynomial *p, double size, double complex roots[FW_MOST_DEGREE]) {
    const int n = p->degree;
    double complex a[FW_MOST_DEGREE * FW_MOST_DEGREE] = {0},
                                      b[FW_MOST_DEGREE * FW_MOST_DEGREE] = {0};
    double largest = 0;
    for (int k = 0; k <= n; k++)
        largest = fmax(largest, cabs(p->of[k]) * pow(size, k));
    for (int k = 0; k < n; k++) {
        a[(n - 1) * n + k] = -p->of[k] * pow(size, k) / largest;
        b[k * n + k] = k + 1 < n ? 1 : p->of[n] * pow(size, n) / largest;
        if (k + 1 < n)
            a[k * n + k + 1] = 1;
    }
    if (!(largest > 0 && isfinite(largest)) || !fw_generalised_eigenvalues(n, a, b, roots))
        return 0;
    int count = 0;
    for (int k = 0; k < n; k++)
        if (cabs(roots[k]) < 1e8)
            roots[count++] = size * roots[k];
    return count;
}

/* Newton's method, with each root pushed away from the others, as Aberth has it. */
void fw_follow_roots(const fw_polynomial *p, double complex *roots, int count) {
    const fw_polynomial slope = fw_derivative_of(*p);
    bool settled = false;
    for (int iteration = 0; iteration < 20 && !settled; iteration++) {
        settled = true;
        for (int n = 0; n < count; n++) {
            double complex push = 0;
            for (int other = 0; other < count; other++)
                push += other == n ? 0 : 1 / (roots[n] - roots[other]);
            const double complex value = fw_polynomial_at(p, roots[n]),
                                 step = value / (fw_polynomial_at(&slope, roots[n]) - value * push);
            roots[n] -= step;
            settled &= cabs(step * push) < 0.02;
        }
    }
}
