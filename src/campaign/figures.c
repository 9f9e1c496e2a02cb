#include "campaign/figures.h"

#include <stdlib.h>
#include <string.h>

#define AT(name, member, meaning) #name, meaning, offsetof(fw_member_record, member)
#define PURE(name, meaning) \
    { AT(name, analysis.name, meaning), FW_PURE }
#define SCALED_AT(name, member, quantity, meaning) \
    { AT(name, analysis.member, meaning), quantity }
#define SCALED(name, quantity, meaning) SCALED_AT(name, name, quantity, meaning)
#define OF_RUN(name, meaning) \
    { AT(name, name, meaning), FW_PURE }

const fw_figure fw_figures[] = {
    SCALED(decay_rate, FW_WAVENUMBER, "spatial decay rate"),
    SCALED(linear_decay_rate, FW_WAVENUMBER, "decay rate of linear theory"),
    PURE(fit_quality, "R^2 of the decay fit"),
    SCALED(phase_speed, FW_VELOCITY, "phase speed"),
    SCALED(dominant_frequency, FW_FREQUENCY, "dominant frequency"),
    SCALED(amplitude, FW_THICKNESS, "wave amplitude at 90 % of the length"),
    PURE(spanwise_spread, "width at 90 % of the length over that at 30 %"),
    {AT(spread_angle, analysis.spread_angle, "angle at which the width grows"), FW_ANGLE},
    SCALED(spanwise_wavenumber, FW_WAVENUMBER, "spanwise wavenumber"),
    OF_RUN(low_order_share, "share of the low-order flux"),
    OF_RUN(resolution_warning, "1 if the run warned that its grid is coarse"),
    SCALED(coating_mean, FW_THICKNESS, "mean coating thickness"),
    SCALED(coating_deviation, FW_THICKNESS, "deviation of the coating across the strip"),
    SCALED(ripple_amplitude, FW_THICKNESS, "amplitude of the coating's ripple"),
    SCALED(ripple_wavelength, FW_LENGTH, "wavelength of the coating's ripple"),
    SCALED(decay_rate_error, FW_WAVENUMBER, "standard error of the decay rate"),
    SCALED(dominant_frequency_error, FW_FREQUENCY, "standard error of the dominant frequency"),
    {AT(spread_angle_error, analysis.spread_angle_error, "standard error of that angle"), FW_ANGLE},
    SCALED_AT(crest_rate, crest_rate.value, FW_FREQUENCY, "crests per time at the last probe"),
    SCALED_AT(crest_spacing, crest_spacing.value, FW_LENGTH, "mean distance between crests"),
    SCALED(numerical_decay_rate, FW_WAVENUMBER, "the scheme's own part of the decay rate"),
    SCALED(crest_height, FW_THICKNESS, "mean thickness at the crests"),
    SCALED(trough_height, FW_THICKNESS, "mean thickness in the troughs"),
    SCALED(probe_speed, FW_VELOCITY, "speed of the waves between two probes"),
    OF_RUN(grid_error_x, "estimated share by which the cells along x put the waves' size off"),
    OF_RUN(grid_error_z, "the same along z"),
    OF_RUN(steps, "time steps"),
    OF_RUN(cell_steps, "cost in cell-steps"),
    OF_RUN(core_seconds, "cost of the last leg in core-seconds"),
};

int fw_figure_index(const char *name) {
    int k = 0;
    while (k < FW_FIGURES && strcmp(fw_figures[k].name, name) != 0)
        k++;
    if (k == FW_FIGURES) /* a misspelling in the source */
        abort();
    return k;
}
