#include "formula/survey.h"

#include <math.h>

#include "formula/transect.h"

enum { MOST_BREAKS = 16, BREAKS_OF_A_TRAIN = 6, CYCLES_OF_A_TRAIN = 3 };

/* Samples resolve a wave whose phase turns by less than this between them. */
static const double resolved_phase = 0.4;

/* A part that varies by less than this share of the whole formula's range is only its tail. */
static const double negligible_share = 1e-4;

static const double notably_faster = 1.15;

fw_status fw_survey_scans(const fw_survey *survey, fw_scans *scans, fw_error *error) {
    scans->count = 0;
    for (int k = 0; k < survey->forcing->count; k++) {
        const fw_forcing_term *term = &survey->forcing->terms[k];
        if (!(term->formula->uses & FW_USES_T))
            continue;
        fw_scan *scan = &scans->of[scans->count++];
        FW_TRY(fw_scan_open(scan, term->formula, &survey->points, error));
        scan->width = term->width;
    }
    return FW_OK;
}

void fw_scans_close(fw_scans *scans) {
    for (; scans->count > 0; scans->count--)
        fw_scan_close(&scans->of[scans->count - 1]);
}

/* What a formula does along a transect. */
typedef struct {
    fw_sampled_part whole, fastest;
    double breaks[MOST_BREAKS];
    int break_count;
} course;

static fw_status follow(const fw_survey *survey, const fw_expression *formula, unsigned axis,
                        fw_interval times, course *found, fw_error *error) {
    fw_transect line;
    const fw_status status = fw_transect_open(&line, formula, axis, &survey->points, times, error);
    if (status == FW_OK) {
        const fw_interval part = fw_transect_fastest_part(&line);
        found->whole = fw_transect_sample(&line, line.span);
        found->fastest = part.high - part.low < line.span.high - line.span.low
                             ? fw_transect_sample(&line, part)
                             : found->whole;
        found->break_count = fw_transect_breaks(&line, found->breaks, MOST_BREAKS);
    }
    fw_transect_close(&line);
    return status;
}

static double range_of(const course *c) {
    return fmax(c->whole.highest, c->fastest.highest) - fmin(c->whole.lowest, c->fastest.lowest);
}

/* 0 if the part is flat, but for rounding or a tail. */
static double wavenumber_of(fw_sampled_part part, double whole_range) {
    const double least = fmax(negligible_share * whole_range, 1e-9 * fabs(part.highest));
    return part.highest - part.lowest > least ? part.wavenumber : 0;
}

/* What samples of the whole cannot resolve is left to those of the fastest part. */
static double resolved_wavenumber(const course *c, double whole_range) {
    const double k = wavenumber_of(c->whole, whole_range);
    return k * c->whole.spacing < resolved_phase ? k : 0;
}

fw_status fw_survey_shape(const fw_survey *survey, unsigned axis, fw_interval times,
                          fw_detail *found, fw_error *error) {
    *found = (fw_detail){0};
    for (int k = 0; k < survey->forcing->count; k++) {
        const fw_expression *formula = survey->forcing->terms[k].formula;
        course c;
        if (!(formula->uses & axis))
            continue;
        FW_TRY(follow(survey, formula, axis, times, &c, error));
        const double whole = resolved_wavenumber(&c, range_of(&c));
        found->wavenumber = fmax(found->wavenumber, whole);
        found->wavenumber = fmax(found->wavenumber, wavenumber_of(c.fastest, range_of(&c)));
        for (int n = 1; n < c.break_count; n++) /* the piece between two breaks counts as a wave */
            found->wavenumber = fmax(found->wavenumber, 2 * M_PI / (c.breaks[n] - c.breaks[n - 1]));
    }
    return FW_OK;
}

/* A lone pulse above `sudden_frequency` is sudden. */
static void add_course(fw_detail *found, const course *c, double whole_range,
                       double sudden_frequency) {
    const double fastest = wavenumber_of(c->fastest, whole_range);
    const bool lone = fastest > sudden_frequency && c->fastest.cycles < CYCLES_OF_A_TRAIN;
    found->wavenumber =
        fmax(found->wavenumber, fmax(resolved_wavenumber(c, whole_range), lone ? 0 : fastest));
    found->sudden |= lone || c->break_count > 0;
    if (c->break_count >= BREAKS_OF_A_TRAIN) /* its mean piece counts as a wave */
        found->wavenumber =
            fmax(found->wavenumber,
                 2 * M_PI * (c->break_count - 1) / (c->breaks[c->break_count - 1] - c->breaks[0]));
}

fw_status fw_survey_course(const fw_survey *survey, double early, double end, fw_detail *found,
                           fw_error *error) {
    const double sudden_frequency = resolved_phase * FW_TRANSECT_SAMPLES / early;
    fw_detail later = {0};
    *found = (fw_detail){0};
    for (int k = 0; k < survey->forcing->count; k++) {
        const fw_expression *formula = survey->forcing->terms[k].formula;
        course first, rest = {0};
        if (!(formula->uses & FW_USES_T))
            continue;
        FW_TRY(follow(survey, formula, FW_USES_T, (fw_interval){0, early}, &first, error));
        if (end > early)
            FW_TRY(follow(survey, formula, FW_USES_T, (fw_interval){early, end}, &rest, error));
        add_course(found, &first, range_of(&first), sudden_frequency);
        if (end > early)
            add_course(&later, &rest, fmax(range_of(&first), range_of(&rest)), sudden_frequency);
    }
    found->sudden |= later.sudden;
    if (later.wavenumber > notably_faster * found->wavenumber)
        found->wavenumber = later.wavenumber;
    return FW_OK;
}

fw_status fw_survey_extremes(const fw_survey *survey, unsigned acts, double end,
                             fw_telling_times *times, fw_error *error) {
    _Static_assert((4 + MOST_BREAKS) * FW_MOST_FORCING_TERMS <= FW_MOST_TELLING_TIMES,
                   "too many times");
    times->count = 0;
    for (int k = 0; k < survey->forcing->count && end > 0; k++) {
        const fw_forcing_term *term = &survey->forcing->terms[k];
        course c;
        if (!(term->acts & acts) || !(term->formula->uses & FW_USES_T))
            continue;
        FW_TRY(follow(survey, term->formula, FW_USES_T, (fw_interval){0, end}, &c, error));
        const double extremes[] = {c.whole.lowest_at, c.whole.highest_at, c.fastest.lowest_at,
                                   c.fastest.highest_at};
        for (int n = 0; n < FW_COUNT(extremes); n++)
            times->at[times->count++] = extremes[n];
        for (int n = 1; n < c.break_count; n++)
            times->at[times->count++] = (c.breaks[n - 1] + c.breaks[n]) / 2;
    }
    return FW_OK;
}
