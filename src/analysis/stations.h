/* The figures at stations. The film that passes one is a sheet, of time by z. It is read in tiles
 * of a fixed size, which the team shares. */
#ifndef FW_ANALYSIS_STATIONS_H
#define FW_ANALYSIS_STATIONS_H

#include "analysis/study.h"

enum { FW_STATION_FIGURES = 17, FW_DISTRIBUTION_BINS = 64 };

typedef struct {
    double x, height;
    double mean, rms, skewness, kurtosis, p1, median, p99;
    double wa, wq;
    double wavelength_x, wavelength_z;
    double crest_height, trough_height, crest_rate, speed;

    fw_span samples; /* that the figures cover */
    double thickness[FW_DISTRIBUTION_BINS], density[FW_DISTRIBUTION_BINS];
} fw_station;

/* But for rounding, in single precision too. */
static inline bool fw_is_flat(const fw_station *station) {
    return !(station->rms > 1e-7 * station->mean);
}

typedef struct {
    const char *name, *meaning;
    fw_quantity quantity;
    size_t offset;
} fw_station_figure;

extern const fw_station_figure fw_station_figures[FW_STATION_FIGURES];

static inline double *fw_figure_at(const fw_station *station, int figure) {
    return (double *)((char *)station + fw_station_figures[figure].offset);
}

/* Of h, as variance per unit of kx and kz. */
typedef struct {
    int lines_x, lines_z;
    double *kx, *kz;
    double *density; /* by station, kz and kx; NULL if there is none */
    double *along_x; /* its integral over kz, by station and kx */
} fw_station_spectra;

typedef struct {
    fw_station *at;
    int count;
    double interval;                     /* of the samples */
    bool aliases;                        /* it is too long for the waves */
    bool has_settled_late, is_unsettled; /* the coating at some station */
    double speed;                        /* of the waves past them, which turns time into length */
    double *row_means;                   /* by station and clear row */
    fw_band band;
    fw_station_spectra spectra;
} fw_station_set;

void fw_station_set_free(fw_station_set *set);

enum { FW_TILE_VALUES = 1 << 21 };

/* A station's samples in overlapping tiles. Each has `length` samples, and answers for those
 * between its margins that no earlier tile did. */
typedef struct {
    const fw_study *study;
    int station;
    fw_span samples;
    int length, margin;
} fw_tiling;

typedef struct {
    fw_span samples, rows; /* of the file, and among the clear rows */
    fw_span own;           /* among its samples */
    double *h;             /* by sample and then row */
} fw_tile;

typedef struct {
    size_t size;
    fw_status (*work)(const void *context, const fw_tile *tile, double *part, fw_error *error);
    const void *context;
    fw_fold *fold;
} fw_tile_task;

/* station_tiles.c */
fw_status fw_over_tiles(fw_tiling tiling, fw_tile_task task, double *total, fw_error *error);

/* Dimensionless, by sample and then row. */
fw_status fw_read_sheet(const fw_study *study, int station, fw_span samples, fw_span clear_rows,
                        double *h, fw_error *error);

/* The middle row of each station, one after another. Only the last of very many samples are read,
 * and `samples` is cut to those. The caller frees them, also after a failure. */
fw_status fw_read_middle_rows(const fw_study *study, fw_span *samples, double **h, fw_error *error);

/* Each of these finds some figures of the stations that have samples. */
fw_status fw_find_distribution(const fw_study *study, fw_station_set *set, int station,
                               fw_error *error);
fw_status fw_find_waviness(const fw_study *study, fw_station_set *set, int station,
                           fw_error *error);
fw_status fw_find_station_spectra(const fw_study *study, fw_station_set *set, fw_error *error);

#endif
