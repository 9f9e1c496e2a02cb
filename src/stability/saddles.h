/* Along a ray x = v t, an impulse grows as the wave at a saddle of complex k does, where
 * d omega/dk = v. Only a saddle that pinches counts: one in which a wave from upstream meets a wave
 * from downstream. */
#ifndef FW_STABILITY_SADDLES_H
#define FW_STABILITY_SADDLES_H

#include "stability/theory.h"

typedef struct {
    double complex k, omega;
} fw_saddle;

static inline double fw_growth_on_ray(fw_saddle s, double speed) {
    return cimag(s.omega - speed * s.k);
}

/* All that pinch in the film's model, but for their mirror images at -k. `fastest` is the growth
 * of its fastest real wave, or 0. Gives their number. */
int fw_pinching_saddles(const fw_film *film, double speed, double fastest,
                        fw_saddle saddles[FW_MOST_DEGREE]);

/* That of Orr-Sommerfeld which continues one of the film's model; NaN if it is lost on the way. */
fw_saddle fw_exact_saddle(const fw_film *film, double speed, fw_saddle s);

#endif
