#include "formula/survey.h"

#include <math.h>

#include "formula/transect.h"

enum { BREAKS_OF_A_TRAIN = 16, CYCLES_OF_A_TRAIN = 3 };

/* Samples resolve a wave whose phase turns by less than this between them. */
static const double resolved_phase = 0.4;

/* A part that varies by less than this share of the whole formula's range is only its tail. */
static const double negligible_share = 1e-4;

static const double notably_faster = 1.15;

fw_status fw_survey_scans(const fw_survey *survey, unsigned acts, fw_scans *scans,
                          fw_error *error) {
    scans->count = 0;
    for (int k = 0; k < survey->forcing->count; k++) {
        const fw_forcing_term *term = &survey->forcing->terms[k];
        if (!(term->formula->uses & FW_USES_T) || !(term->acts & acts))
            continue;
        scans->acts[scans->count] = term->acts;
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

/* What a formula, or a term of one, does along a transect. */
typedef struct {
    fw_sampled_part whole, fastest;
    double breaks[BREAKS_OF_A_TRAIN];
    int break_count;
    double range;
} course;

static course course_along(fw_transect *line) {
    const fw_interval part = fw_transect_fastest_part(line);
    course c = {.whole = fw_transect_sample(line, line->span)};
    c.fastest = part.high - part.low < line->span.high - line->span.low
                    ? fw_transect_sample(line, part)
                    : c.whole;
    c.break_count = fw_transect_breaks(line, c.breaks, BREAKS_OF_A_TRAIN);
    c.range = fmax(c.whole.highest, c.fastest.highest) - fmin(c.whole.lowest, c.fastest.lowest);
    return c;
}

/* What one formula asks of the cells. */
typedef struct {
    double sharpest; /* what is sharper is too sharp */
    double range;    /* of the whole formula */
    fw_detail found;
    double strongest_wave, weighted_wavenumber; /* among its terms */
} tally;

/* 0 if the part is flat, but for rounding or a tail. */
static double wavenumber_of(fw_sampled_part part, double whole_range) {
    const double least = fmax(negligible_share * whole_range, 1e-9 * fabs(part.highest));
    return part.highest - part.lowest > least ? part.wavenumber : 0;
}

/* A weak wave beside a strong one need not be as exact, and errors fall with the sixth power. */
static double weight_of(double range) {
    return pow(range, 1.0 / 6);
}

static void count_part(tally *sum, const fw_transect *line, fw_sampled_part part) {
    const double k = wavenumber_of(part, sum->range), range = part.highest - part.lowest;
    const bool is_train = part.cycles >= CYCLES_OF_A_TRAIN;
    if (k > sum->sharpest && !(is_train && line->axis == FW_USES_T)) {
        sum->found.too_sharp = line->scan.expression;
    } else if (k > 0 && is_train && line->of_term) {
        sum->strongest_wave = fmax(sum->strongest_wave, range);
        sum->weighted_wavenumber = fmax(sum->weighted_wavenumber, k * weight_of(range));
    } else {
        sum->found.wavenumber = fmax(sum->found.wavenumber, k);
    }
}

/* In space, each piece between two breaks counts as a wave. In time, only a train's mean one does.
 */
static void count_breaks(tally *sum, const fw_transect *line, const course *c) {
    const bool in_time = line->axis == FW_USES_T;
    const int pieces = in_time ? BREAKS_OF_A_TRAIN - 1 : 1;
    sum->found.has_breaks |= c->break_count > 0;
    if (in_time && c->break_count > 0)
        sum->found.too_sharp = line->scan.expression;
    for (int n = pieces; n < c->break_count; n++) {
        const double k = 2 * M_PI * pieces / (c->breaks[n] - c->breaks[n - pieces]);
        if (!in_time && k > sum->sharpest)
            sum->found.too_sharp = line->scan.expression;
        else
            sum->found.wavenumber = fmax(sum->found.wavenumber, k);
    }
}

static void count_course(tally *sum, fw_transect *line) {
    const course c = course_along(line);
    sum->range = fmax(sum->range, c.range);
    if (c.whole.wavenumber * c.whole.spacing < resolved_phase)
        count_part(sum, line, c.whole);
    count_part(sum, line, c.fastest);
    count_breaks(sum, line, &c);
}

static fw_status finest_detail(const fw_survey *survey, unsigned axis, fw_interval times,
                               double sharpest, fw_detail *found, fw_error *error) {
    fw_status status = FW_OK;
    *found = (fw_detail){0};
    for (int k = 0; k < survey->forcing->count && status == FW_OK; k++) {
        const fw_expression *formula = survey->forcing->terms[k].formula;
        tally sum = {.sharpest = sharpest, .found = *found};
        fw_transect line;
        if (!(formula->uses & axis))
            continue;
        status = fw_transect_open(&line, formula, axis, &survey->points, times, error);
        if (status == FW_OK)
            count_course(&sum, &line);
        for (int term = 0; term < line.terms.count; term++) {
            fw_transect_take_term(&line, term);
            count_course(&sum, &line);
        }
        fw_transect_close(&line);
        *found = sum.found;
        if (sum.strongest_wave > 0)
            found->wavenumber =
                fmax(found->wavenumber, sum.weighted_wavenumber / weight_of(sum.strongest_wave));
    }
    return status;
}

fw_status fw_survey_in_space(const fw_survey *survey, unsigned axis, double end, fw_detail *found,
                             fw_error *error) {
    const fw_interval span = axis == FW_USES_X ? survey->points.x : survey->points.z;
    return finest_detail(survey, axis, (fw_interval){0, end},
                         M_PI * FW_SURVEY_SAMPLES / (span.high - span.low), found, error);
}

fw_status fw_survey_in_time(const fw_survey *survey, double early, double end, double sharpest,
                            fw_detail *found, fw_error *error) {
    fw_detail whole = {0};
    sharpest = fmin(sharpest, resolved_phase * FW_SURVEY_SAMPLES / early);
    FW_TRY(finest_detail(survey, FW_USES_T, (fw_interval){0, early}, sharpest, found, error));
    if (end > early)
        FW_TRY(finest_detail(survey, FW_USES_T, (fw_interval){0, end}, sharpest, &whole, error));
    if (whole.too_sharp)
        found->too_sharp = whole.too_sharp;
    if (whole.wavenumber > notably_faster * found->wavenumber)
        found->wavenumber = whole.wavenumber;
    return FW_OK;
}

fw_status fw_survey_range(const fw_survey *survey, const fw_expression *formula, double end,
                          fw_interval *range, fw_error *error) {
    fw_scan scan;
    const fw_status status = fw_scan_open(&scan, formula, &survey->points, error);
    *range = (fw_interval){-INFINITY, INFINITY};
    if (status == FW_OK && !scan.blind) {
        const fw_enclosure found = fw_enclose(
            &scan.formula, &(fw_box){survey->points.x, survey->points.z, {0, end}}, scan.stack);
        *range = (fw_interval){found.low, found.high};
    }
    fw_scan_close(&scan);
    return status;
}

static void add_extremes(fw_extreme_times *times, fw_transect *line) {
    const course c = course_along(line);
    const double extremes[] = {c.whole.lowest_at, c.whole.highest_at, c.fastest.lowest_at,
                               c.fastest.highest_at};
    for (int n = 0; n < FW_COUNT(extremes); n++)
        times->at[times->count++] = extremes[n];
    for (int n = 1; n < c.break_count; n++)
        times->at[times->count++] = (c.breaks[n - 1] + c.breaks[n]) / 2;
}

fw_status fw_survey_extremes(const fw_survey *survey, unsigned acts, double end,
                             fw_extreme_times *times, fw_error *error) {
    _Static_assert((4 + BREAKS_OF_A_TRAIN) * FW_MOST_FORCING_TERMS <= FW_MOST_EXTREME_TIMES,
                   "too many times");
    fw_status status = FW_OK;
    times->count = 0;
    for (int k = 0; k < survey->forcing->count && end > 0 && status == FW_OK; k++) {
        const fw_forcing_term *term = &survey->forcing->terms[k];
        fw_transect line;
        if (!(term->acts & acts) || !(term->formula->uses & FW_USES_T))
            continue;
        status = fw_transect_open(&line, term->formula, FW_USES_T, &survey->points,
                                  (fw_interval){0, end}, error);
        if (status == FW_OK)
            add_extremes(times, &line);
        fw_transect_close(&line);
    }
    return status;
}
