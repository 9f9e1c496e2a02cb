/* What a result says of its waves. It is read a row at a time, so it may be larger than memory.
 * A figure that the file cannot support is NaN, and a note says which key would give it. */
#ifndef FW_ANALYSIS_ANALYSIS_H
#define FW_ANALYSIS_ANALYSIS_H

#include "analysis/study.h"

enum { FW_HARMONICS = 5, FW_MOST_NOTES = 16 };

typedef struct {
    double x, z;
    double frequency;               /* the strongest */
    double harmonics[FW_HARMONICS]; /* amplitudes at multiples of the dominant frequency */
} fw_station;

typedef struct {
    /* forcing.c */
    bool forced_unsteadily, forced_steadily; /* by the gas; neither if that is not known */
    double forcing_period;    /* the longest, of the inlet or the gas; NaN if none shows */
    double forcing_frequency; /* the highest */

    /* snapshot.c: what the last record alone says */
    int liveliest_row;
    double wavelength;
    double snapshot_speed;   /* NaN unless the waves move as a whole */
    double wave_period;      /* a rough one; NaN for a flat film */
    double longest_interval; /* between samples in time, beyond which the waves alias */
    double
        *faster_share; /* of their amplitude, that lies at or above each of `shares` frequencies */
    double share_spacing;
    int shares;

    /* envelope.c */
    bool statistics_hold;     /* they cover the waves, once those have arrived */
    double *lowest, *highest; /* along x, over time and z; NULL without statistics */
    double decay_rate, decay_intercept, fit_quality, linear_decay_rate;
    double amplitude; /* half the envelope's height at the far end of the window */

    /* span.c */
    double *width;              /* along x: spanwise deviation of the disturbance; NULL in 2-D */
    double spanwise_wavenumber; /* when one mode is most of the disturbance */
    double spanwise_spread;     /* the width at the far end of the window over that at its start */
    double spread_angle;        /* degrees */

    /* crests.c */
    double *three_dimensionality; /* along x; NULL in 2-D */

    /* spectra.c */
    fw_station *stations;
    double *spectra; /* per station, `lines` amplitudes */
    int station_count, lines;
    double line_spacing;
    double dominant_frequency, phase_speed;
    bool records_alias;

    /* coating.c */
    double coating_mean, coating_deviation, coating_least, coating_most, ripple_amplitude,
        ripple_wavelength;

    char notes[FW_MOST_NOTES][400];
    int note_count;
} fw_analysis;

fw_status fw_analyze(const fw_study *study, fw_analysis *analysis, fw_error *error);
void fw_analysis_free(fw_analysis *analysis);

/* The parts of fw_analyze, in its order. */
fw_status fw_analyze_forcing(const fw_study *study, fw_analysis *analysis, fw_error *error);
fw_status fw_analyze_snapshot(const fw_study *study, fw_analysis *analysis, fw_error *error);
fw_status fw_analyze_envelope(const fw_study *study, fw_analysis *analysis, fw_error *error);
fw_status fw_analyze_span(const fw_study *study, fw_analysis *analysis, fw_error *error);
fw_status fw_analyze_crests(const fw_study *study, fw_analysis *analysis, fw_error *error);
fw_status fw_analyze_spectra(const fw_study *study, fw_analysis *analysis, fw_error *error);
fw_status fw_analyze_coating(const fw_study *study, fw_analysis *analysis, fw_error *error);

void fw_note(fw_analysis *analysis, const char *format, ...) FW_PRINTF(2);

#endif
