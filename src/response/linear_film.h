/* The steady film on one grid, and its small waves under a swinging jet. With J the Jacobian, and F
 * and G the effects on the rate of change of the swing and of its speed, the wave u exp(i w t)
 * obeys
 *
 *     (i w - J) u = F + i w G */
#ifndef FW_RESPONSE_LINEAR_FILM_H
#define FW_RESPONSE_LINEAR_FILM_H

#include "response/response.h"
#include "zone/jacobian.h"
#include "zone/jet_line.h"

/* The change of the gas in each column, ghost cells included, for a swing of 1. */
typedef struct {
    double *pressure, *shear;
    double level, speed; /* the gas gets level + speed t times that */
    double kz;
} fw_gas_swing;

/* It must not be moved. Start it zeroed, and close it also after a failure. */
typedef struct {
    fw_jet_line line;
    fw_zone *wide; /* the same film on some rows; NULL for a swing that is uniform along z */
    fw_jacobian jacobian;
    fw_gas_swing gas;
    double *of_level, *of_speed; /* F and G */
    double complex *band, *wave;
    int *pivots;
} fw_linear_film;

fw_status fw_linear_film_open(fw_linear_film *film, const fw_swing *swing, fw_upper_strip above,
                              double refinement, fw_error *error);
void fw_linear_film_close(fw_linear_film *film);

/* Sets `wave`; false if there is none. */
bool fw_solve_wave(fw_linear_film *film, double frequency);

static inline double complex fw_wave_in(const fw_linear_film *film, int field, int column) {
    return film->wave[column * film->jacobian.fields + field];
}

#endif
