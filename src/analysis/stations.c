/* Which samples count at each station, and what the figures there need. */
#include <stdlib.h>

#include "analysis/analysis.h"
#include "setup/aliasing.h"
#include "stability/dispersion.h"

#define FIGURE(name, member, quantity, meaning) \
    { name, meaning, quantity, offsetof(fw_station, member) }
#define OWN(member, quantity, meaning) FIGURE("station_" #member, member, quantity, meaning)

const fw_station_figure fw_station_figures[] = {
    OWN(x, FW_LENGTH, "position of the station"),
    OWN(height, FW_LENGTH, "distance from the inlet or the jet"),
    OWN(mean, FW_THICKNESS, "mean thickness"),
    OWN(rms, FW_THICKNESS, "rms of the waves"),
    OWN(skewness, FW_PURE, "skewness of the waves"),
    OWN(kurtosis, FW_PURE, "kurtosis of the waves"),
    OWN(p1, FW_THICKNESS, "first percentile of the thickness"),
    OWN(median, FW_THICKNESS, "median thickness"),
    OWN(p99, FW_THICKNESS, "99th percentile of the thickness"),
    FIGURE("waviness_wa", wa, FW_THICKNESS, "waviness Wa"),
    FIGURE("waviness_wq", wq, FW_THICKNESS, "waviness Wq"),
    OWN(wavelength_x, FW_LENGTH, "mean wavelength along x"),
    OWN(wavelength_z, FW_LENGTH, "mean wavelength along z"),
    OWN(crest_height, FW_THICKNESS, "mean thickness at the crests"),
    OWN(trough_height, FW_THICKNESS, "mean thickness in the troughs"),
    OWN(crest_rate, FW_FREQUENCY, "crests per time"),
    OWN(speed, FW_VELOCITY, "speed of the waves from the station before")};

void fw_station_set_free(fw_station_set *set) {
    void *all[] = {set->at,         set->row_means,       set->spectra.kx,
                   set->spectra.kz, set->spectra.density, set->spectra.along_x};
    for (int k = 0; k < FW_COUNT(all); k++)
        free(all[k]);
}

static fw_status place_stations(const fw_study *study, fw_station_set *set, fw_error *error) {
    double *x = NULL;
    size_t shape[2] = {0};
    FW_TRY(FW_NEW(set->at, study->stations.stations, error));
    fw_status status = fw_study_get_all(study, "station_x", &x, shape, error);
    if (status == FW_OK && shape[0] != (size_t)study->stations.stations)
        status = FW_REFUSE(error, "%s: station_x does not match station_h; restore the file",
                           study->file.path);
    for (; status == FW_OK && set->count < study->stations.stations; set->count++) {
        fw_station *station = &set->at[set->count];
        for (int figure = 0; figure < FW_STATION_FIGURES; figure++)
            *fw_figure_at(station, figure) = NAN;
        for (int k = 0; k < FW_DISTRIBUTION_BINS; k++)
            station->thickness[k] = station->density[k] = NAN;
        station->x = x[set->count];
        station->height = !isnan(study->jet) ? study->jet - station->x
                          : study->has_inlet ? fw_distance_from_inlet(study, station->x)
                                             : NAN;
    }
    free(x);
    return status;
}

/* From when the film at a station is what a lasting forcing makes of it. A pulse is wanted whole.
 */
static double settled_at(const fw_study *study, const fw_analysis *analysis, double height) {
    const bool lasts =
        !isnan(study->jet) || analysis->inlet_is_noisy || !isnan(analysis->forcing_period);
    /* A falling film's waves slow as they shorten, but a user who gives a time is trusted on that.
     */
    const double speed = fabs(fw_kinematic_speed(&study->film)) *
                         (study->direction > 0 && isnan(study->statistics_from) ? 0.6 : 1);
    return lasts && height > 0 ? height / speed + analysis->arrival - fw_arrival_time(study) : 0;
}

static void choose_samples(const fw_study *study, fw_analysis *analysis, double first_time) {
    fw_station_set *set = &analysis->stations;
    const fw_span written = study->stations.written;
    const double asked = fmax(study->statistics_from, 0);
    double latest = 0;
    bool any_empty = false;
    for (fw_station *at = set->at; at < set->at + set->count; at++) {
        const double from = fmax(asked, settled_at(study, analysis, at->height));
        const int skipped =
            (int)fmin(fmax(ceil((from - first_time) / set->interval - 1e-6), 0), written.count);
        at->samples = (fw_span){written.first + skipped, written.count - skipped};
        at->samples.count *= at->samples.count >= 8;
        any_empty |= at->samples.count == 0;
        latest = fmax(latest, from);
    }
    if (any_empty)
        fw_note(analysis,
                "no figures at some stations: they need samples from after %s; raise time.end",
                fw_study_say_time(study, latest).chars);
    else if (latest > asked)
        fw_note(analysis,
                "the figures at a station begin when the waves have reached it, which is up to "
                "%s; to cover one time at all, set output.statistics_from to that or later",
                fw_study_say_time(study, latest).chars);
}

fw_status fw_open_stations(const fw_study *study, fw_analysis *analysis, fw_error *error) {
    fw_station_set *set = &analysis->stations;
    const fw_span written = study->stations.written;
    double ends[2];
    if (study->stations.stations == 0)
        return FW_OK;
    FW_TRY(place_stations(study, set, error));
    if (written.count < 2) {
        fw_note(analysis, "no figures at the stations: they have under two samples; let the run go "
                          "on, or lower output.station_every");
        return FW_OK;
    }
    for (int k = 0; k < 2; k++) {
        FW_TRY(fw_read_of_samples(&study->stations, "station_time",
                                  (fw_span){written.first + k * (written.count - 1), 1}, &ends[k],
                                  error));
        ends[k] /= fw_study_factor(study, "station_time");
    }
    set->interval = (ends[1] - ends[0]) / (written.count - 1);
    if (!(set->interval > 0))
        return FW_REFUSE(error, "%s: station_time does not rise; restore the file",
                         study->file.path);
    set->aliases = set->interval >= analysis->longest_interval ||
                   (study->setup && fw_aliasing_of(study->setup).stations.aliases);
    if (set->aliases && !isnan(analysis->forcing_period)) /* they may all fall on one phase */
        fw_note(analysis, "no figures at the stations: their samples alias the waves; lower "
                          "output.station_every, or leave it out");
    else
        choose_samples(study, analysis, ends[0]);
    return FW_OK;
}

fw_span fw_common_samples(const fw_station_set *set) {
    fw_span common = {0};
    for (int k = 0; k < set->count && !set->aliases; k++)
        common = k == 0 || set->at[k].samples.count < common.count ? set->at[k].samples : common;
    return common;
}

static fw_status measure_speeds(const fw_study *study, fw_analysis *analysis, fw_error *error) {
    fw_station_set *set = &analysis->stations;
    fw_span samples = fw_common_samples(set);
    double *h = NULL;
    if (set->count < 2 || samples.count == 0)
        return FW_OK;
    fw_status status = fw_read_middle_rows(study, &samples, &h, error);
    for (int k = 0; k < set->count && status == FW_OK; k++) {
        int before = -1;
        for (int other = 0; other < set->count; other++)
            if (study->direction * (set->at[k].x - set->at[other].x) > 0 &&
                (before < 0 || study->direction * (set->at[other].x - set->at[before].x) > 0))
                before = other;
        if (before >= 0 && !fw_is_flat(&set->at[k]))
            status = fw_speed_between(
                study, analysis,
                (fw_series){h + (ptrdiff_t)before * samples.count, samples.count, set->interval},
                h + (ptrdiff_t)k * samples.count, set->at[k].x - set->at[before].x,
                &set->at[k].speed, error);
    }
    free(h);
    return status;
}

/* On a moving wall all waves have nearly the speed of long ones. On a fixed one it is measured. */
static double passing_speed(const fw_study *study, fw_analysis *analysis) {
    const fw_station_set *set = &analysis->stations;
    double thickness = 0, measured = 0;
    int thicknesses = 0, speeds = 0;
    for (const fw_station *at = set->at; at < set->at + set->count; at++) {
        const bool counts = !isnan(at->mean) && !(at->height < 0);
        thickness += counts ? at->mean : 0;
        thicknesses += counts;
        measured += isnan(at->speed) ? 0 : fabs(at->speed);
        speeds += !isnan(at->speed);
    }
    fw_film film = study->film;
    film.h0 = thickness / thicknesses;
    if (film.alpha < 0 && film.h0 < 0.5)
        return fabs(fw_kinematic_speed(&film));
    if (speeds > 0)
        return measured / speeds;
    const bool has_flow = fw_study_has(study, FW_OF_H) && fw_study_has(study, FW_OF_QX);
    const double speed = isfinite(analysis->phase_speed) ? fabs(analysis->phase_speed)
                         : has_flow                      ? analysis->rough_speed
                                                         : NAN;
    if (speed > 0)
        fw_note(analysis,
                "the lengths at the stations take the waves' speed from the records, as %s; to "
                "measure it where they are, put two stations within a wavelength",
                fw_say(&study->message_units, FW_VELOCITY, speed).chars);
    return speed;
}

static fw_status measure_waviness(const fw_study *study, fw_analysis *analysis, fw_error *error) {
    fw_station_set *set = &analysis->stations;
    const double spacing = set->speed * set->interval;
    bool too_few = false;
    if (isnan(set->band.shortest)) {
        fw_note(analysis,
                "no waviness: it needs a band of wavelengths; set analysis.band, or add --band");
        return FW_OK;
    }
    if (set->band.shortest < 1.99 * spacing) {
        fw_note(analysis,
                "no waviness: the stations' samples lie %s apart on the film; start the band at "
                "twice that, or lower output.station_every",
                fw_say_roughly(&study->message_units, FW_LENGTH, spacing).chars);
        return FW_OK;
    }
    for (int k = 0; k < set->count; k++) {
        if (set->at[k].samples.count == 0 || set->at[k].height < 0)
            continue;
        FW_TRY(fw_find_waviness(study, set, k, error));
        too_few |= isnan(set->at[k].wa);
    }
    if (too_few)
        fw_note(
            analysis,
            "no waviness at some stations: the band's longest wave needs samples over %s; raise "
            "time.end, or end the band sooner",
            fw_study_say_time(study, FW_WAVES_FOR_WAVINESS * set->band.longest / set->speed).chars);
    return FW_OK;
}

/* A jet's coating settles for a while after the start, and that drift is no wave. So the earlier
 * half of the samples is dropped until it no longer changes the rms. If that never holds, the
 * station keeps only its mean, and its waviness, from which the filter takes the drift. */
static fw_status measure_settled(const fw_study *study, fw_analysis *analysis, int which,
                                 fw_error *error) {
    fw_station_set *set = &analysis->stations;
    fw_station *at = &set->at[which];
    const fw_station blank = *at;
    const double fewest = fmax(16, 4 * analysis->forcing_period / set->interval);
    FW_TRY(fw_find_distribution(study, set, which, error));
    if (!(at->height > 0) || isnan(study->jet) ||
        (isnan(analysis->forcing_period) && !analysis->forced_steadily))
        return FW_OK;
    while (at->rms > 1e-5 * at->mean && at->samples.count / 2.0 >= fewest) {
        const fw_station longer = *at;
        const int half = longer.samples.count / 2;
        at->samples = (fw_span){longer.samples.first + half, longer.samples.count - half};
        FW_TRY(fw_find_distribution(study, set, which, error));
        if (fabs(longer.rms / at->rms - 1) < 0.03) {
            at->samples = longer.samples;
            return fw_find_distribution(study, set, which, error);
        }
        set->has_settled_late = true;
    }
    /* A start that has long passed needs no such proof. */
    const double start = study->statistics_to - at->samples.count * set->interval;
    if (at->rms <= 1e-5 * at->mean ||
        (at->samples.count == blank.samples.count && start > 2 * analysis->arrival))
        return FW_OK;
    const double mean = at->mean;
    *at = blank;
    at->mean = mean;
    set->is_unsettled = true;
    return FW_OK;
}

static void note_settling(fw_analysis *analysis) {
    if (analysis->stations.is_unsettled)
        fw_note(analysis,
                "no rms, distribution, wavelengths or crests at some stations: they need eight "
                "periods of a coating that has settled from the start; raise time.end");
    else if (analysis->stations.has_settled_late)
        fw_note(analysis,
                "the figures at some stations leave out their earlier samples, in which the "
                "coating was still settling from the start");
}

fw_status fw_analyze_stations(const fw_study *study, fw_analysis *analysis, fw_error *error) {
    fw_station_set *set = &analysis->stations;
    bool any = false;
    FW_TRY(FW_NEW(set->row_means, set->count * study->clear_across.count, error));
    for (int k = 0; k < set->count; k++) {
        FW_TRY(set->at[k].samples.count > 0 ? measure_settled(study, analysis, k, error) : FW_OK);
        any |= set->at[k].samples.count > 0;
    }
    if (!any)
        return FW_OK;
    note_settling(analysis);
    if (set->aliases) {
        fw_note(analysis, "no waviness, spectra or crests at the stations: their samples alias the "
                          "waves; lower output.station_every, or leave it out");
        return FW_OK;
    }
    FW_TRY(measure_speeds(study, analysis, error));
    set->speed = passing_speed(study, analysis);
    if (!(set->speed > 0 && isfinite(set->speed))) {
        fw_note(
            analysis,
            "no waviness or spectra at the stations: they need the waves' speed; put "
            "two stations within a wavelength, or keep records of h and qx that show the waves");
        return FW_OK;
    }
    FW_TRY(measure_waviness(study, analysis, error));
    return fw_find_station_spectra(study, set, error);
}
