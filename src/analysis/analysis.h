/* What a result says of its waves. It is read a row at a time, so it may be larger than memory.
 * A figure that the file cannot support is NaN, and a note says which key would give it. */
#ifndef FW_ANALYSIS_ANALYSIS_H
#define FW_ANALYSIS_ANALYSIS_H

#include "analysis/stations.h"
#include "maths/random_waves.h"

enum { FW_HARMONICS = 5, FW_MOST_NOTES = 24, FW_MOST_TRACKED = 64 };

/* Which figures a film can have depends on its kind. */
typedef enum {
    FW_FILM_WAVES,        /* regular ones, or none of the kinds below */
    FW_FILM_NOISY,        /* noise outweighs any forced wave */
    FW_FILM_STEADY,       /* it may vary in space, as a streak or a wiped film does */
    FW_FILM_SPOT,         /* one disturbance passes */
    FW_FILM_SELF_EXCITED, /* it oscillates whatever the inlet does */
    FW_FILM_STREAK,       /* on a piece of strip: narrow, and as long as the piece */
} fw_film_kind;

extern const char *const fw_film_kind_names[];

/* A point with a series in time: a probe, the middle of a station, or a cell of the records. */
typedef struct {
    double x, z;
    double crest_height, trough_height;
    double speed;                   /* from the nearest one upstream with the same z */
    fw_estimate frequency;          /* the strongest; only that of random waves has an error */
    fw_estimate crest_rate;         /* of random waves */
    double harmonics[FW_HARMONICS]; /* amplitudes at multiples of the dominant frequency */
} fw_gauge;

/* The disturbance in one record. Its length and width are standard deviations, weighted by
 * (h - h0)^2. It has a place and an extent only along an axis where it is compact. */
typedef struct {
    double time, x, z, peak, length, width;
    double rms;       /* of h about its mean */
    double travelled; /* by the wall; NaN for a fixed one */
    double mean;      /* of h */
} fw_spot;

enum { FW_TRACK_COLUMNS = 8 };

typedef struct {
    const char *name, *stored_as, *meaning;
    fw_quantity quantity;
    size_t offset;
} fw_track_column;

extern const fw_track_column fw_track_columns[FW_TRACK_COLUMNS];

static inline double fw_track_value(const fw_spot *spot, int column) {
    return *(const double *)((const char *)spot + fw_track_columns[column].offset);
}

typedef struct {
    /* forcing.c */
    bool forced_unsteadily, forced_steadily; /* by the gas; neither if that is not known */
    bool inlet_varies, inlet_is_noisy;
    double forcing_period;    /* the longest, of the inlet or the gas; NaN if none shows */
    double forcing_frequency; /* the highest */
    double arrival;           /* when what the forcing now does has filled the window */
    double rests_from;        /* since when it has not changed */

    /* snapshot.c: what the last record alone says */
    int liveliest_row, waves_in_window;
    double wavelength;
    double snapshot_speed;   /* NaN unless the waves move as a whole */
    double rough_speed;      /* the size of h_t over that of h_x */
    double wave_period;      /* a rough one; NaN for a flat film */
    double longest_interval; /* between samples in time, beyond which the waves alias */
    double
        *faster_share; /* of their amplitude, that lies at or above each of `shares` frequencies */
    double share_spacing;
    int shares;
    bool has_sharp_line; /* in its spectrum along x */

    /* kind.c */
    fw_film_kind kind;
    bool absolutely_unstable;

    /* track.c */
    fw_spot track[FW_MOST_TRACKED];
    int tracked;
    double spot_speed;

    /* drift.c: of a jet's coating, as it settles from the start */
    double drift;     /* its range while the statistics were gathered */
    double unsettled; /* the share by which it has yet to change */

    /* envelope.c */
    bool statistics_hold;     /* they cover the waves, once those have arrived */
    double *lowest, *highest; /* along x, over time and z; NULL without statistics */
    double *rms;              /* of h about its mean in time, over z */
    double decay_rate, decay_rate_error, decay_intercept, fit_quality, linear_decay_rate;
    double numerical_decay_rate; /* what the scheme adds to decay_rate */
    double amplitude;            /* half the envelope's height at the far end of the window */

    /* span.c */
    double *width;              /* along x: spanwise deviation of the disturbance; NULL in 2-D */
    double *peak;               /* along x: a steady streak's largest |h - h0|; else NULL */
    double spanwise_wavenumber; /* when one mode is most of the disturbance */
    double spanwise_spread;     /* the width at the far end of the window over that at its start */
    double spread_angle, spread_angle_error; /* degrees */

    /* crests.c */
    double *three_dimensionality; /* along x; NULL in 2-D */
    fw_estimate crest_spacing;    /* of random waves */

    /* spectra.c */
    fw_gauge *gauges;
    double *spectra; /* per gauge, `lines` amplitudes */
    int gauge_count, lines;
    double line_spacing;
    double spectrum_error; /* of each amplitude, as a share; NaN unless the spectra are averaged */
    double dominant_frequency, dominant_frequency_error;
    double strongest_line;  /* its frequency, even if only by chance */
    fw_estimate crest_rate; /* at the gauge furthest downstream */

    /* passage.c: likewise */
    double crest_height, trough_height, probe_speed;

    /* stations.c */
    fw_station_set stations;

    /* speed.c */
    double phase_speed;

    /* coating.c */
    double coating_mean, coating_deviation, coating_least, coating_most, ripple_amplitude,
        ripple_wavelength;

    char notes[FW_MOST_NOTES][400];
    int note_count;
} fw_analysis;

/* Collective over the study's team. The band is that of waviness, and may be NaN. */
fw_status fw_analyze(const fw_study *study, fw_band band, fw_analysis *analysis, fw_error *error);
void fw_analysis_free(fw_analysis *analysis);
fw_status fw_write_analysis(const char *path, const fw_study *study, const fw_analysis *found,
                            fw_error *error);

/* The parts of fw_analyze, in its order. */
fw_status fw_analyze_forcing(const fw_study *study, fw_analysis *analysis, fw_error *error);
fw_status fw_analyze_snapshot(const fw_study *study, fw_analysis *analysis, fw_error *error);
fw_status fw_analyze_kind(const fw_study *study, fw_analysis *analysis, fw_error *error);
void fw_analyze_drift(const fw_study *study, fw_analysis *analysis);
fw_status fw_analyze_envelope(const fw_study *study, fw_analysis *analysis, fw_error *error);
fw_status fw_analyze_span(const fw_study *study, fw_analysis *analysis, fw_error *error);
fw_status fw_analyze_crests(const fw_study *study, fw_analysis *analysis, fw_error *error);
fw_status fw_open_stations(const fw_study *study, fw_analysis *analysis, fw_error *error);
fw_status fw_analyze_spectra(const fw_study *study, fw_analysis *analysis, fw_error *error);
fw_status fw_analyze_speed(const fw_study *study, fw_analysis *analysis, fw_error *error);
fw_status fw_analyze_coating(const fw_study *study, fw_analysis *analysis, fw_error *error);
fw_status fw_analyze_stations(const fw_study *study, fw_analysis *analysis, fw_error *error);

/* What those parts share. */

/* stations.c: the samples that count at all stations; none if they alias. */
fw_span fw_common_samples(const fw_station_set *set);

/* passage.c: the crests, troughs and speeds at the gauges, whose series follow each other. */
fw_status fw_measure_passage(const fw_study *study, fw_analysis *analysis, fw_series each,
                             fw_error *error);

/* The speed at which waves get from one series to another, `distance` further along x. */
fw_status fw_speed_between(const fw_study *study, const fw_analysis *analysis, fw_series first,
                           const double *second, double distance, double *speed, fw_error *error);

/* track.c: follows a spot through the records, and says whether it is all that disturbs the film.
 */
fw_status fw_track_spot(const fw_study *study, fw_analysis *analysis, bool *alone, fw_error *error);

/* Follows whatever a piece of strip holds, and makes its kind a spot or a streak if it is one. */
fw_status fw_track_piece(const fw_study *study, fw_analysis *analysis, fw_error *error);

/* envelope.c: the rate at which `sizes` at the places `x` fall along the film's way. */
void fw_fit_decay(const fw_study *study, fw_analysis *analysis, const double *x, double *sizes,
                  int count);

/* spectra.c: evenly spaced samples, from when the waves have arrived if that leaves enough. None if
 * they are too few, or too far apart for the waves. */
fw_span fw_usable_samples(const fw_study *study, const fw_analysis *analysis, const double *times,
                          int count);

static inline bool fw_has_waves(const fw_analysis *analysis) {
    return analysis->kind != FW_FILM_STEADY && analysis->kind != FW_FILM_SPOT &&
           analysis->kind != FW_FILM_STREAK;
}

/* A step or a pulse has a strongest frequency too, but it is no wave. */
static inline int fw_fewest_waves(const fw_analysis *analysis) {
    return analysis->kind == FW_FILM_SPOT ? 3 : isnan(analysis->forcing_period) ? 2 : 0;
}

void fw_note(fw_analysis *analysis, const char *format, ...) FW_PRINTF(2);

/* numerical_decay.c: once the decay rate and the waves' frequency are known. */
void fw_find_numerical_decay(const fw_study *study, fw_analysis *analysis);

#endif
