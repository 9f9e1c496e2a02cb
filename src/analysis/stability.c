#include "analysis/stability.h"

#include <math.h>
#include <stdlib.h>

#include "io/netcdf/dataset.h"
#include "model/dispersion.h"

enum { POINTS = 1000, OBLIQUE = 200 };

typedef struct {
    double k[POINTS], growth[2][POINTS], speed[2][POINTS]; /* without and with surface tension */
    double delta[POINTS], neutral[POINTS], map[POINTS][POINTS];
    double kx[OBLIQUE], kz[OBLIQUE], oblique[OBLIQUE][OBLIQUE];
} tables;

static void fill(tables *t, const fw_film *given, double k_most, double delta_most) {
    fw_film film = *given;
    for (int i = 0; i < OBLIQUE; i++) {
        t->kx[i] = k_most * (i + 1) / OBLIQUE;
        t->kz[i] = k_most * i / OBLIQUE;
    }
    for (int j = 0; j < OBLIQUE; j++)
        for (int i = 0; i < OBLIQUE; i++)
            t->oblique[j][i] = cimag(fw_temporal_mode(&film, t->kx[i], t->kz[j]));
    for (int tension = 0; tension < 2; tension++)
        for (int i = 0; i < POINTS; i++) {
            film.capillarity = tension;
            t->k[i] = k_most * (i + 1) / POINTS;
            const double complex omega = fw_temporal_mode(&film, t->k[i], 0);
            t->growth[tension][i] = cimag(omega);
            t->speed[tension][i] = creal(omega) / t->k[i];
        }
    for (int j = 0; j < POINTS; j++) {
        film.delta = t->delta[j] = delta_most * (j + 1) / POINTS;
        t->neutral[j] = fw_cutoff_wavenumber(&film);
        for (int i = 0; i < POINTS; i++)
            t->map[j][i] = cimag(fw_temporal_mode(&film, t->k[i], 0));
    }
}

fw_status fw_write_stability(const fw_case *setup, double k_most, double delta_most,
                             const char *path, fw_error *error) {
    tables *t = NULL;
    FW_TRY(FW_NEW(t, 1, error));
    fill(t, &setup->film, k_most, delta_most);
    fw_dataset set = {.content = "stability"};
    fw_dataset_describe_case(&set, setup);
    const int k = fw_dataset_axis(&set, "k", "wavenumber", t->k, POINTS),
              delta = fw_dataset_axis(&set, "delta", "reduced Reynolds number", t->delta, POINTS);
    const int kx = fw_dataset_axis(&set, "kx", "streamwise wavenumber", t->kx, OBLIQUE),
              kz = fw_dataset_axis(&set, "kz", "spanwise wavenumber", t->kz, OBLIQUE);
    fw_dataset_array(&set, "growth_rate", "growth rate with surface tension", t->growth[1], 1, &k);
    fw_dataset_array(&set, "phase_speed", "phase speed with surface tension", t->speed[1], 1, &k);
    fw_dataset_array(&set, "growth_rate_without_tension", "growth rate without surface tension",
                     t->growth[0], 1, &k);
    fw_dataset_array(&set, "phase_speed_without_tension", "phase speed without surface tension",
                     t->speed[0], 1, &k);
    fw_dataset_array(&set, "k_neutral", "neutral curve", t->neutral, 1, &delta);
    fw_dataset_array(&set, "growth_map", "growth rate with surface tension", &t->map[0][0], 2,
                     (int[]){delta, k});
    fw_dataset_array(&set, "growth_oblique",
                     "growth rate of oblique waves, with the case's capillarity", &t->oblique[0][0],
                     2, (int[]){kz, kx});
    const fw_status status = fw_dataset_write(&set, path, error);
    free(t);
    return status;
}
