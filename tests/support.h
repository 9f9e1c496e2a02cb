/* What the Criterion tests share. Criterion gives each test a process of its own. */
#ifndef FW_TESTS_SUPPORT_H
#define FW_TESTS_SUPPORT_H

#include <criterion/criterion.h>
#include <math.h>

#include "base/warning.h"
#include "filmwave/filmwave.h"
#include "io/case/case.h"

#define EXPECT_NEAR(value, expected, tolerance)                                                \
    do {                                                                                       \
        const double got_ = (value), wanted_ = (expected);                                     \
        cr_expect(fabs(got_ - wanted_) <= (tolerance), "%s is %.15g, not %.15g", #value, got_, \
                  wanted_);                                                                    \
    } while (0)

/* A suite's .init and .fini: MPI on one rank, in a folder of its own. */
void enter_scratch(void);
void leave_scratch(void);

/* The same sequence on every run. */
double uniform(double low, double high);

int any_below(int count);

/* One of a list that ends in NULL. */
const char *any_of(const char *const *choices);

/* Random tests take fewer trials under the sanitizers. */
#ifdef __SANITIZE_ADDRESS__
enum { TRIAL_DIVISOR = 5 };
#else
enum { TRIAL_DIVISOR = 1 };
#endif

/* Has later solvers use that kernel; skips the test, and says so, if this processor lacks it. */
void use_kernel(const char *name);

/* Adds each warning to the message, on a line. */
fw_adviser collecting(fw_error *warnings);

void write_file(const char *path, const char *bytes, size_t size);

/* From overrides separated by '|'; it must be valid. Its frame is fixed unless they say otherwise.
 */
__attribute__((format(printf, 1, 2))) fw_case *case_of(const char *format, ...);

/* The case's film at time.end; and the two halves of that, for a test that changes the solver. */
fw_solver *solved(const fw_case *setup);
fw_solver *unstarted(const fw_case *setup);
fw_solver *finished(fw_solver *solver);

double thickness(const fw_solver *solver, int i, int j);

#endif
