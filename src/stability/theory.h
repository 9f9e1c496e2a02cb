/* Linear stability by either theory: the case's model, or Orr-Sommerfeld. */
#ifndef FW_STABILITY_THEORY_H
#define FW_STABILITY_THEORY_H

#include "stability/dispersion.h"

typedef struct {
    const char *name;
    double complex (*temporal)(const fw_film *film, double kx, double kz);
    double complex (*spatial)(const fw_film *film, double frequency, double kz);
} fw_theory;

extern const fw_theory fw_model_theory, fw_exact_theory;

/* These two are of plane waves with surface tension, and NaN if none grows. */
double fw_neutral_wavenumber(const fw_theory *theory, const fw_film *film);
double fw_fastest_wavenumber(const fw_theory *theory, const fw_film *film);

/* A wavenumber typical of the film's waves, whether or not they grow. */
double fw_typical_wavenumber(const fw_film *film);

#endif
