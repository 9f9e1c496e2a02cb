/* Least squares on the logarithm of predicted over measured. The unknowns are the logarithms of the
 * keys over their first guesses. A sample of the coils gets near the answer, so that all of them
 * need only a few passes. */
#include "campaign/calibration.h"

#include <stdlib.h>
#include <string.h>

#include "analysis/wiping.h"
#include "campaign/coil_errors.h"

enum { SAMPLE = 120, SPARE_COILS = 3, COILS_FOR_HOLDOUT = 20 };

/* A full model's weight jumps by about 0.1 % from grid to grid, so slopes need a wide nudge. Where
 * passes are cheap a narrow one follows, which can feel its way to a kink of the jet. */
typedef struct {
    int most_steps, fresh_slopes;
    double nudge;
    bool is_careful; /* takes slopes to both sides */
} pace;

static const pace roughly = {15, 15, 0.08}, sparingly = {3, 1, 0.08},
                  carefully = {15, 15, 0.01, true};
static const double longest_step = 0.6;

typedef struct {
    fw_calibration *fit;
    const fw_operating_points *points;
    fw_settings *settings;
    int *coils, count; /* those that the fit may see, in an order of which any start is a sample */
    double at[FW_MOST_UNKNOWNS];
    fw_residuals now;
    double *tried;
    bool *is_outlier; /* of each of those coils */
    int passes;
    fw_error first_failure;
} search;

static fw_status set_keys(search *s, const double *at, fw_error *error) {
    for (int k = 0; k < s->fit->count; k++) {
        fw_fitted_key *key = &s->fit->keys[k];
        key->value = key->first * exp(at[k]);
        FW_TRY(fw_settings_put(s->settings, key->key, fw_fitted_value(key).chars, "--fit", false,
                               error));
    }
    return FW_OK;
}

static double residual_of(search *s, int point) {
    fw_case *setup = NULL;
    fw_wiping found;
    fw_error failure;
    fw_status status = fw_point_case(s->points, point, FW_FOR_KNIFE, &setup, &failure);
    if (status == FW_OK)
        status = fw_need_weights(setup, &failure);
    if (status == FW_OK)
        status = fw_wipe(setup, (fw_wiping_task){s->fit->full, NAN}, &found, &failure);
    const double weight = status == FW_OK ? fw_calibrated_weight(setup, found.coating) : NAN;
    if (status != FW_OK && !*s->first_failure.message)
        s->first_failure = failure;
    fw_case_free(setup);
    return log(weight / fw_point_measured(s->points, point));
}

static fw_status find_residuals(search *s, const double *at, double *residuals, fw_error *error) {
    FW_TRY(set_keys(s, at, error));
    s->passes++;
    for (int n = 0; n < s->now.rows; n++) {
        residuals[n] = s->is_outlier[n] ? NAN : residual_of(s, s->coils[n]);
        s->fit->progress(s->fit->context, s->passes, n + 1, s->now.rows);
    }
    return FW_OK;
}

static bool is_factor(const search *s, int k) {
    return strcmp(s->fit->keys[k].key, "wipe.factor") == 0;
}

static fw_status nudge_key(search *s, int k, double by, double *residuals, fw_error *error) {
    double at[FW_MOST_UNKNOWNS];
    memcpy(at, s->at, sizeof at);
    at[k] += by;
    return is_factor(s, k) ? FW_OK : find_residuals(s, at, residuals, error);
}

static fw_status find_slopes(search *s, int k, pace how, fw_error *error) {
    const double *before = how.is_careful ? s->tried : s->now.residual;
    double *slope = s->now.slope[k], largest = 0;
    FW_TRY(nudge_key(s, k, how.nudge, slope, error));
    FW_TRY(how.is_careful ? nudge_key(s, k, -how.nudge, s->tried, error) : FW_OK);
    for (int n = 0; n < s->now.rows; n++) {
        slope[n] =
            is_factor(s, k) ? 1 : (slope[n] - before[n]) / (how.nudge * (1 + how.is_careful));
        largest = fmax(largest, fabs(slope[n]));
    }
    if (largest < 1e-6)
        return FW_REFUSE(error, "--fit: %s changes no coat weight%s; fit another key",
                         s->fit->keys[k].key, s->fit->full ? "" : " in the knife model");
    return FW_OK;
}

/* Over the rows that `other` has too. */
static double sum_of_squares(const double *values, const double *other, int count) {
    double sum = 0;
    for (int n = 0; n < count; n++)
        sum += isnan(values[n] + other[n]) ? 0 : values[n] * values[n];
    return sum;
}

static int count_known(const double *values, int count) {
    int known = 0;
    for (int n = 0; n < count; n++)
        known += !isnan(values[n]);
    return known;
}

static double variance_of(const fw_residuals *r) {
    return sum_of_squares(r->residual, r->residual, r->rows) /
           (count_known(r->residual, r->rows) - r->unknowns);
}

/* Takes as much of the step as lowers the sum, and loses few coils; *taken is false if none does.
 */
static fw_status descend(search *s, const double *step, double share, double pull, bool *taken,
                         fw_error *error) {
    const fw_residuals *now = &s->now;
    double at[FW_MOST_UNKNOWNS] = {0};
    *taken = false;
    for (int halving = 0; halving < 3 && !*taken; halving++, share /= 2) {
        double gain = 0;
        for (int k = 0; k < now->unknowns; k++) {
            at[k] = s->at[k] + share * step[k];
            gain += pull * (s->at[k] * s->at[k] - at[k] * at[k]);
        }
        FW_TRY(find_residuals(s, at, s->tried, error));
        gain += sum_of_squares(now->residual, s->tried, now->rows) -
                sum_of_squares(s->tried, now->residual, now->rows);
        *taken = gain > 0 &&
                 count_known(s->tried, now->rows) > 0.9 * count_known(now->residual, now->rows);
    }
    if (*taken) {
        memcpy(s->at, at, sizeof at);
        memcpy(now->residual, s->tried, (size_t)now->rows * sizeof *s->tried);
    }
    return FW_OK;
}

/* For a step along which the residuals are as good as straight. */
static void follow_slopes(search *s, const double *step) {
    for (int k = 0; k < s->now.unknowns; k++) {
        s->at[k] += step[k];
        for (int n = 0; n < s->now.rows; n++)
            s->now.residual[n] += s->now.slope[k][n] * step[k];
    }
}

/* No plant measures to better than 1 %, whatever the residuals are. */
static void judge_keys(search *s, const fw_least_squares *found) {
    for (int k = 0; k < s->fit->count; k++) {
        fw_fitted_key *key = &s->fit->keys[k];
        key->error = sqrt(fmax(variance_of(&s->now), 1e-4) * found->covariance[k][k]);
        key->partner = -1;
        key->correlation = 0;
        for (int n = 0; n < s->fit->count; n++) {
            const double correlation = fabs(found->covariance[k][n]) /
                                       sqrt(found->covariance[k][k] * found->covariance[n][n]);
            if (n != k && correlation > key->correlation) {
                key->partner = n;
                key->correlation = correlation;
            }
        }
    }
}

/* Against the others, since at the first guess all may be far off. Gives one that the fit cannot
 * spare, or -1. */
static int drop_outliers(search *s) {
    const fw_usual_errors usual = fw_usual_errors_of(s->now.residual, s->now.rows, s->tried);
    int spare = count_known(s->now.residual, s->now.rows) - s->fit->count - SPARE_COILS;
    for (int n = 0; n < s->now.rows; n++)
        if (fabs(s->now.residual[n] - usual.middle) > usual.reach) {
            if (spare-- <= 0)
                return s->coils[n];
            s->now.residual[n] = NAN;
            s->is_outlier[n] = true;
        }
    return -1;
}

/* The pull keeps keys that the coils cannot tell apart near their first guesses: to change one by a
 * factor e costs as much as one more coil. */
static fw_status fit_to(search *s, int coils, pace how, fw_error *error) {
    const double enough = how.nudge / 5;
    s->now.rows = coils;
    s->fit->converged = false;
    FW_TRY(find_residuals(s, s->at, s->now.residual, error));
    if (count_known(s->now.residual, coils) < s->fit->count + SPARE_COILS)
        return FW_REFUSE(error, "--fit: too few coils have a coating; the first that has none: %s",
                         s->first_failure.message);
    for (int n = 0; n < how.most_steps && !s->fit->converged; n++) {
        drop_outliers(s);
        for (int k = 0; k < s->now.unknowns && n < how.fresh_slopes; k++)
            FW_TRY(find_slopes(s, k, how, error));
        const double pull = variance_of(&s->now) + 1e-10;
        const fw_least_squares found = fw_least_squares_step(&s->now, s->at, pull);
        double longest = 0, of_keys = 0;
        for (int k = 0; k < s->fit->count; k++) {
            longest = fmax(longest, fabs(found.step[k]));
            of_keys = fmax(of_keys, is_factor(s, k) ? 0 : fabs(found.step[k]));
        }
        judge_keys(s, &found);
        bool taken = true;
        if (of_keys < enough)
            follow_slopes(s, found.step);
        else
            FW_TRY(descend(s, found.step, fmin(1, longest_step / of_keys), pull, &taken, error));
        s->fit->converged = !taken || longest < enough;
    }
    return FW_OK;
}

/* Multiples of the golden ratio spread evenly, and keep no step with a table's own order. */
static double lot_of(int point) {
    return fmod((point + 1) * 0.6180339887498949, 1);
}

static int by_lot(const void *a, const void *b) {
    const double difference = lot_of(*(const int *)a) - lot_of(*(const int *)b);
    return (difference > 0) - (difference < 0);
}

static fw_status choose_coils(search *s, fw_error *error) {
    fw_calibration *fit = s->fit;
    FW_TRY(FW_NEW(s->coils, s->points->count, error));
    FW_TRY(FW_NEW(fit->held_out, s->points->count, error));
    int usable = 0;
    for (int point = 0; point < s->points->count; point++)
        if (fw_point_measured(s->points, point) > 0)
            s->coils[usable++] = point;
    qsort(s->coils, (size_t)usable, sizeof *s->coils, by_lot);
    const double share = !isnan(fit->holdout)          ? fit->holdout
                         : usable >= COILS_FOR_HOLDOUT ? 0.2
                                                       : 0;
    s->count = usable - (int)ceil(share * usable - 1e-9);
    for (int n = s->count; n < usable; n++)
        fit->held_out[s->coils[n]] = true;
    if (s->count < fit->count + SPARE_COILS)
        return FW_REFUSE(error,
                         "%s: too few coils: %d with a measured weight are left for the fit, which "
                         "needs %d; add coils, fit fewer keys%s",
                         s->points->table.path, s->count, fit->count + SPARE_COILS,
                         s->count < usable ? ", or lower --holdout" : "");
    return FW_OK;
}

static fw_status calibrate(search *s, fw_error *error) {
    FW_TRY(choose_coils(s, error));
    FW_TRY(FW_NEW(s->tried, (size_t)s->count * (size_t)(2 + s->fit->count), error));
    FW_TRY(FW_NEW(s->is_outlier, s->count, error));
    s->now = (fw_residuals){.unknowns = s->fit->count, .residual = s->tried + s->count};
    for (int k = 0; k < s->now.unknowns; k++)
        s->now.slope[k] = s->tried + (ptrdiff_t)(2 + k) * s->count;
    const bool costly = s->fit->full && s->count > 2 * SAMPLE;
    FW_TRY(fit_to(s, costly ? SAMPLE : s->count, roughly, error));
    /* A coil that was an outlier at the first guess may not be one now. */
    memset(s->is_outlier, 0, (size_t)s->count * sizeof *s->is_outlier);
    FW_TRY(fit_to(s, s->count, costly ? sparingly : carefully, error));
    const int kept = drop_outliers(s);
    if (kept >= 0)
        return FW_REFUSE(error,
                         "%s: this coil is far further off than the rest, and without it there are "
                         "too few coils; check it for a slip, add coils, or fit fewer keys",
                         fw_point_name(s->points, kept).chars);
    return set_keys(s, s->at, error);
}

fw_status fw_calibrate(fw_calibration *fit, const fw_operating_points *points,
                       fw_settings *settings, fw_error *error) {
    if (points->measured < 0)
        return FW_REFUSE(error,
                         "%s: --fit needs the coils' weights; add a column headed measured "
                         "[g/m2]",
                         points->table.path);
    search s = {fit, points, settings};
    const fw_status status = calibrate(&s, error);
    free(s.coils);
    free(s.tried);
    free(s.is_outlier);
    return status;
}
