/* Band-limited noise of unit variance: hashed random values on a lattice in z and t, joined by a
 * windowed sinc. It is a function of z, t and the seed alone, so it has no state to checkpoint and
 * does not depend on the grid or the ranks. */
#ifndef FW_MODEL_NOISE_H
#define FW_MODEL_NOISE_H

#include <stdbool.h>
#include <stdint.h>

enum { FW_NOISE_TAPS = 16 };

/* The lattice values that matter at one position or time, and their weights. */
typedef struct {
    int64_t first;
    double weight[FW_NOISE_TAPS];
} fw_noise_window;

/* The noise at one z. It remembers the lattice times that it last used. */
typedef struct {
    uint64_t seed;
    int64_t period;       /* lattice points across a periodic strip, else 0 */
    int64_t period_along; /* the same for noise that has x in the place of t */
    fw_noise_window across;
    int64_t time_of[FW_NOISE_TAPS];
    double value_at[FW_NOISE_TAPS];
} fw_noise;

typedef struct {
    int seed;
    double wavelength; /* the shortest along z */
    double width;      /* of the strip; 0 for noise that does not vary along z */
    bool periodic;
} fw_noise_form;

fw_noise fw_noise_at(fw_noise_form form, double z);
fw_noise_window fw_noise_moment(double highest_frequency, double t);

/* In a moment's place, for noise along a film of some length. `form` has that for its width. */
fw_noise_window fw_noise_along(fw_noise_form form, double x);
int64_t fw_noise_period(fw_noise_form form);

double fw_noise_value(fw_noise *noise, const fw_noise_window *moment);

#endif
