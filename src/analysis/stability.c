#include "analysis/stability.h"

#include <math.h>
#include <stdlib.h>

#include "io/result/dataset.h"
#include "model/model.h"
#include "stability/absolute.h"

enum { MOST_POINTS = 1000, MOST_OBLIQUE = 200, FREQUENCIES = 60, MOST_FILMS = 48 };

typedef struct {
    int points, deltas, oblique_points;
    double k[MOST_POINTS], growth[2][MOST_POINTS],
        speed[2][MOST_POINTS]; /* without and with surface tension */
    double frequency[FREQUENCIES], wavenumber[FREQUENCIES], decay[FREQUENCIES];
    double delta[MOST_POINTS], neutral[MOST_POINTS], map[MOST_POINTS * MOST_POINTS];
    double kx[MOST_OBLIQUE], kz[MOST_OBLIQUE], oblique[MOST_OBLIQUE * MOST_OBLIQUE];
    int films; /* along each side of the map of absolute instability */
    double film_h0[MOST_FILMS], film_delta[MOST_FILMS], absolute[MOST_FILMS * MOST_FILMS];
} tables;

static void fill_curves(tables *t, fw_film film, fw_stability_range range) {
    const double highest = fabs(creal(range.theory->temporal(
                               &film, fmin(range.k_most, 1.3 * fw_typical_wavenumber(&film)), 0))) /
                           (2 * M_PI);
    for (int i = 0; i < FREQUENCIES; i++) {
        t->frequency[i] = highest * (i + 1) / FREQUENCIES;
        const double complex k = range.theory->spatial(&film, t->frequency[i], 0);
        t->wavenumber[i] = creal(k);
        t->decay[i] = fw_decay_of(&film, k);
    }
    for (int tension = 0; tension < 2; tension++)
        for (int i = 0; i < t->points; i++) {
            film.capillarity = tension;
            t->k[i] = range.k_most * (i + 1) / t->points;
            const double complex omega = range.theory->temporal(&film, t->k[i], 0);
            t->growth[tension][i] = cimag(omega);
            t->speed[tension][i] = creal(omega) / t->k[i];
        }
}

static void fill_maps(tables *t, fw_film film, fw_stability_range range) {
    const int n = t->oblique_points;
    const double k_most = range.k_most;
    for (int i = 0; i < n; i++) {
        t->kx[i] = k_most * (i + 1) / n;
        t->kz[i] = k_most * i / n;
    }
    for (int cell = 0; cell < n * n; cell++)
        t->oblique[cell] = cimag(range.theory->temporal(&film, t->kx[cell % n], t->kz[cell / n]));
    film.capillarity = 1;
    for (int j = 0; j < t->deltas; j++) {
        film.delta = t->delta[j] = range.delta_most * (j + 1) / t->deltas;
        t->neutral[j] = fmax(0, fw_neutral_wavenumber(range.theory, &film));
        for (int i = 0; i < t->points; i++)
            t->map[j * t->points + i] = cimag(range.theory->temporal(&film, t->k[i], 0));
    }
}

/* For one liquid and one wall, epsilon goes with delta to the power 2/11. */
static void fill_absolute(tables *t, const fw_film *own, fw_stability_range range) {
    fw_film bare = *own;
    fw_derive_film(&bare);
    const double of_gas = own->zeta - bare.zeta;
    const int n = t->films;
    const double least = fmin(own->delta, range.delta_most) / 30;
    for (int i = 0; i < n; i++) {
        t->film_h0[i] = fmax(2, 1.25 * own->h0) * (i + 1) / n;
        t->film_delta[i] = least * pow(range.delta_most / least, i / (n - 1.0));
    }
    for (int cell = 0; cell < n * n; cell++) {
        fw_film film = *own;
        film.h0 = t->film_h0[cell % n];
        film.delta = t->film_delta[cell / n];
        film.epsilon *= pow(film.delta / own->delta, 2.0 / 11);
        film.capillarity = 1;
        fw_derive_film(&film);
        film.zeta += of_gas;
        t->absolute[cell] = fw_absolute_growth(range.theory, &film);
    }
}

fw_status fw_write_stability(const fw_case *setup, fw_stability_range range, const char *path,
                             fw_error *error) {
    const bool costly = range.theory == &fw_exact_theory; /* an eigenproblem for each point */
    tables *t = NULL;
    FW_TRY(FW_NEW(t, 1, error));
    t->points = costly ? 125 : MOST_POINTS;
    t->deltas = costly ? 25 : MOST_POINTS;
    t->oblique_points = costly ? 40 : MOST_OBLIQUE;
    t->films = costly ? 16 : MOST_FILMS;
    fill_absolute(t, &setup->film, range);
    fill_curves(t, setup->film, range);
    fill_maps(t, setup->film, range);
    fw_dataset set = {.content = "stability"};
    fw_dataset_describe_case(&set, setup);
    const int k = fw_dataset_axis(&set, "k", "wavenumber", t->k, (size_t)t->points),
              delta = fw_dataset_axis(&set, "delta", "reduced Reynolds number", t->delta,
                                      (size_t)t->deltas);
    const int kx = fw_dataset_axis(&set, "kx", "streamwise wavenumber", t->kx,
                                   (size_t)t->oblique_points),
              kz = fw_dataset_axis(&set, "kz", "spanwise wavenumber", t->kz,
                                   (size_t)t->oblique_points);
    fw_dataset_array(&set, "growth_rate", "growth rate with surface tension", t->growth[1], 1, &k);
    fw_dataset_array(&set, "phase_speed", "phase speed with surface tension", t->speed[1], 1, &k);
    fw_dataset_array(&set, "growth_rate_without_tension", "growth rate without surface tension",
                     t->growth[0], 1, &k);
    fw_dataset_array(&set, "phase_speed_without_tension", "phase speed without surface tension",
                     t->speed[0], 1, &k);
    const int frequency =
        fw_dataset_axis(&set, "frequency", "frequency of forcing", t->frequency, FREQUENCIES);
    set.attributes[set.attribute_count++] = (fw_attribute){
        "theory", costly ? range.theory->name : fw_model_names[setup->film.model], 0};
    fw_dataset_array(&set, "decay_rate", "spatial decay rate, with the case's capillarity",
                     t->decay, 1, &frequency);
    fw_dataset_array(&set, "inlet_wavenumber", "wavenumber of a forced wave", t->wavenumber, 1,
                     &frequency);
    fw_dataset_array(&set, "k_neutral", "neutral curve", t->neutral, 1, &delta);
    fw_dataset_array(&set, "growth_map", "growth rate with surface tension", t->map, 2,
                     (int[]){delta, k});
    fw_dataset_array(&set, "growth_oblique",
                     "growth rate of oblique waves, with the case's capillarity", t->oblique, 2,
                     (int[]){kz, kx});
    const int films[] = {
        fw_dataset_axis(&set, "film_delta", "reduced Reynolds number", t->film_delta,
                        (size_t)t->films),
        fw_dataset_axis(&set, "film_h0", "flat film's thickness", t->film_h0, (size_t)t->films)};
    fw_dataset_array(&set, "absolute_growth",
                     "growth rate at a fixed point, for the case's liquid, with surface tension",
                     t->absolute, 2, films);
    const fw_status status = fw_dataset_write(&set, path, error);
    free(t);
    return status;
}
