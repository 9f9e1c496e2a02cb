/* What the default scheme does to a small wave on a flat film, beyond what the model does. */
#ifndef FW_ZONE_SCHEME_DAMPING_H
#define FW_ZONE_SCHEME_DAMPING_H

#include <complex.h>

#include "model/film.h"

/* The wave goes as exp(rate t). */
typedef struct {
    double complex exact, slowed;
} fw_wave_rates;

/* By the model, and with friction slowed for steps of dt, but with no other error. */
fw_wave_rates fw_rates_under_slowing(const fw_film *film, double k, double dt);

/* The rate in time at which it damps a plane wave of wavenumber k, on cells of dx and steps of dt.
 * It is negative where the scheme weakens the model's own damping. For `gentle`, see fw_is_gentle.
 */
double fw_scheme_damping(const fw_film *film, bool gentle, double k, double dx, double dt);

#endif
