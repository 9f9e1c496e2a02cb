/* Steps a film through libfilmwave, and steers a gas shear so that its mean thickness reaches 0.18.
 */
#include <filmwave/filmwave.h>
#include <stdio.h>

static void blow(void *shear, const fw_gas_request *request) {
    for (int i = 0; request->field == FW_GAS_SHEAR_X && i < request->count; i++)
        request->values[i] = *(const double *)shear;
}

int main(void) {
    const char *keys[] = {"film.delta=10",    "film.h0=0.2",  "grid.length_x=20",
                          "grid.cells_x=100", "time.end=400", NULL};
    fw_case *setup = NULL;
    fw_solver *film = NULL;
    fw_error error;
    double shear = 0, mean = 0;
    MPI_Init(NULL, NULL);
    int failed = fw_case_load(MPI_COMM_WORLD, NULL, keys, &setup, &error) ||
                 fw_solver_create(MPI_COMM_WORLD, setup, &film, &error) ||
                 fw_solver_set_gas(film, blow, &shear, &error);
    for (int t = 1; t <= 400 && !failed; t++) {
        failed = fw_solver_advance(film, t, &error) != FW_OK;
        mean = fw_solver_volume(film) / fw_case_number(setup, "grid.length_x");
        shear += 3 * (0.18 - mean);
    }
    failed ? puts(error.message)
           : printf("shear %.4f gives a mean thickness of %.4f\n", shear, mean);
    fw_solver_free(film);
    fw_case_free(setup);
    fw_finalize();
    MPI_Finalize();
    return failed;
}
