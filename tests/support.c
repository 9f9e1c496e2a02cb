#include "tests/support.h"

#include <ftw.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/hash.h"
#include "solver/solver.h"

static char scratch[] = "/tmp/filmwave-test-XXXXXX";

void enter_scratch(void) {
    setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
    setenv("OMPI_MCA_pml", "ob1", 0);
    cr_assert(mkdtemp(scratch) && chdir(scratch) == 0);
    setenv("OMPI_MCA_orte_tmpdir_base", scratch, 1);
    MPI_Init(NULL, NULL);
}

static int remove_entry(const char *path, const struct stat *facts, int kind, struct FTW *walk) {
    (void)facts, (void)kind, (void)walk;
    return remove(path);
}

void leave_scratch(void) {
    MPI_Finalize();
    nftw(scratch, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
}

double uniform(double low, double high) {
    static uint64_t state;
    return low + (high - low) * (double)(fw_mix(state += FW_GOLDEN) >> 11) * 0x1p-53;
}

int any_below(int count) {
    return (int)uniform(0, count);
}

const char *any_of(const char *const *choices) {
    int count = 0;
    while (choices[count])
        count++;
    return choices[any_below(count)];
}

void use_kernel(const char *name) {
    const fw_kernel *kernel;
    fw_error unsupported;
    if (fw_kernel_choose(name, &kernel, &unsupported) != FW_OK) {
        fprintf(stderr, "SKIPPED %s: this processor does not run the %s kernel\n",
                criterion_current_test->name, name);
        cr_skip_test();
    }
    setenv("FILMWAVE_SIMD", name, 1);
}

static void collect(void *warnings, const char *message) {
    fw_error_append(warnings, "%s\n", message);
}

fw_adviser collecting(fw_error *warnings) {
    *warnings = (fw_error){""};
    return (fw_adviser){collect, warnings};
}

void write_file(const char *path, const char *bytes, size_t size) {
    FILE *file = fopen(path, "wb");
    cr_assert(file && fwrite(bytes, 1, size, file) == size && fclose(file) == 0);
}

fw_case *case_of(const char *format, ...) {
    char text[8192], *rest = text;
    const char *overrides[64] = {"grid.frame=fixed"};
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    for (int k = 1; rest; k++)
        overrides[k] = strsep(&rest, "|");
    fw_case *setup = NULL;
    fw_error error;
    cr_assert_eq(fw_case_load(MPI_COMM_SELF, NULL, overrides, &setup, &error), FW_OK, "%s",
                 error.message);
    return setup;
}

fw_solver *unstarted(const fw_case *setup) {
    fw_solver *solver = NULL;
    fw_error error;
    cr_assert_eq(fw_solver_create(MPI_COMM_SELF, setup, &solver, &error), FW_OK, "%s",
                 error.message);
    return solver;
}

fw_solver *finished(fw_solver *solver) {
    fw_error error;
    cr_assert_eq(fw_solver_advance(solver, solver->problem.time.end, &error), FW_OK, "%s",
                 error.message);
    return solver;
}

fw_solver *solved(const fw_case *setup) {
    return finished(unstarted(setup));
}

double thickness(const fw_solver *solver, int i, int j) {
    const fw_film_view film = fw_solver_film(solver);
    return film.h[j * film.stride + i];
}
