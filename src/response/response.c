/* The cells follow a wave for its first few lengths above the jet. From there it goes on as the
 * spatial mode of the film that it passes, so a greater height costs almost nothing. */
#include "response/response.h"

#include "grid/grading.h"
#include "maths/six_points.h"
#include "response/linear_film.h"
#include "stability/dispersion.h"

/* On the first grid the cells follow a wave so many radians, and so many half-widths at least. */
static const double followed_radians = 30, followed_widths = 8;

/* A ripple below this share of its largest need not be right in itself. */
static const double negligible = 1e-3;

static fw_upper_strip strip_for(const fw_swing *swing, const fw_ripple *ripples, int count) {
    const double width = swing->jet.pressure_width;
    fw_upper_strip above = {1.25 * swing->height + 24 * width, width / 2, 1.0 / 90};
    for (int n = 0; n < count; n++)
        above.cell = fmin(above.cell, 0.3 / (2 * M_PI * ripples[n].frequency));
    return above;
}

/* The film at a height above the jet. */
typedef struct {
    double height;
    fw_film flat;
    double complex wave, k;
} place;

static place place_at(const fw_linear_film *film, double height) {
    const fw_zone *zone = film->line.zone;
    const fw_jet_state *jet = &zone->problem.jet.start;
    const fw_six_taps taps = fw_six_taps_at(fw_index_at(&film->line.grid, jet->position - height),
                                            0, film->line.grid.cells_x - FW_TAPS);
    place here = {height, zone->problem.film};
    here.flat.h0 = fw_tapped(&taps, fw_row(&zone->state, FW_H, 0) + taps.first);
    here.flat.shear = fw_jet_shear(jet, -height);
    for (int k = 0; k < FW_TAPS; k++)
        here.wave += taps.weight[k] * fw_wave_in(film, FW_H, taps.first + k);
    return here;
}

/* Crests overtake troughs, since the speed of long waves depends on h. */
static double steepening_rate(const place *here, double frequency) {
    const double speed = fw_kinematic_speed(&here->flat);
    return 2 * M_PI * frequency * fabs(2 * here->flat.h0 + here->flat.shear) * cabs(here->wave) /
           (speed * speed);
}

/* A slow change of the film leaves the wave's flow rate as it is, and h is that times k over the
 * frequency. The modes go as exp(-i w t), and so have the opposite phase. */
static void carry_on(const place *from, place *to, double frequency, double kz) {
    const double complex k =
        isnan(creal(from->k)) ? fw_spatial_mode(&from->flat, frequency, kz) : from->k;
    to->k = fw_spatial_mode_near(&to->flat, frequency, kz, k);
    to->wave =
        from->wave * conj(to->k / k * cexp(-I * (k + to->k) / 2 * (to->height - from->height)));
}

static fw_ripple follow_wave(const fw_linear_film *film, const fw_swing *swing, double frequency) {
    const double width = swing->jet.pressure_width, refinement = film->line.grid.refine_x,
                 handover = fmax(refinement, 1) * fmax(followed_widths * width,
                                                       followed_radians / (2 * M_PI * frequency));
    fw_ripple ripple = {frequency};
    place here = place_at(film, 0);
    here.k = NAN;
    while (here.height < swing->height) {
        const double step = 0.1 * fmax(here.height, width) / refinement;
        place next = place_at(film, fmin(here.height + step, here.height < handover
                                                                 ? fmin(handover, swing->height)
                                                                 : swing->height));
        next.k = NAN;
        if (next.height > handover)
            carry_on(&here, &next, frequency, swing->kz);
        if (next.height > width)
            ripple.steepening += (next.height - here.height) * steepening_rate(&next, frequency);
        ripple.largest = fmax(ripple.largest, cabs(next.wave));
        ripple.strain = fmax(ripple.strain, cabs(next.wave) / next.flat.h0);
        here = next;
    }
    ripple.h = here.wave;
    return ripple;
}

static double strain_below_jet(const fw_linear_film *film) {
    const fw_zone *zone = film->line.zone;
    const fw_jet_state *jet = &zone->problem.jet.start;
    double strain = 0;
    for (int i = (int)fw_index_at(&film->line.grid, jet->position);
         fw_cell_x(&film->line.grid, i) < jet->position + 3 * jet->pressure_width; i++)
        strain = fmax(strain, cabs(fw_wave_in(film, FW_H, i)) / fw_row(&zone->state, FW_H, 0)[i]);
    return strain;
}

/* A third as much weight goes to the phase, whose error grows with the height. */
static double difference(const fw_ripple *fine, double complex coarse) {
    const double size = fmax(cabs(fine->h), negligible * fine->largest);
    return fmax(fabs(cabs(coarse) - cabs(fine->h)), cabs(coarse - fine->h) / 3) / size;
}

static bool is_settled(const fw_ripple *ripple) {
    return ripple->doubt < FW_RIPPLE_AGREEMENT;
}

static fw_status try_grid(const fw_swing *swing, double refinement, fw_ripple *ripples, int count,
                          fw_error *error) {
    fw_linear_film film = {0};
    const fw_status status =
        fw_linear_film_open(&film, swing, strip_for(swing, ripples, count), refinement, error);
    for (fw_ripple *ripple = ripples; ripple < ripples + count && status == FW_OK; ripple++) {
        if (is_settled(ripple) || !fw_solve_wave(&film, ripple->frequency))
            continue;
        const double complex coarse = ripple->h;
        *ripple = follow_wave(&film, swing, ripple->frequency);
        ripple->strain = fmax(ripple->strain, strain_below_jet(&film));
        ripple->doubt = difference(ripple, coarse);
    }
    fw_linear_film_close(&film);
    return status;
}

fw_status fw_find_response(const fw_swing *swing, fw_ripple *ripples, int count, fw_error *error) {
    for (int n = 0; n < count; n++)
        ripples[n] = (fw_ripple){ripples[n].frequency, NAN, .doubt = NAN};
    for (int k = 0, failures = 0, open = count; k < FW_MOST_GRIDS && open > 0; k++) {
        const fw_status status = try_grid(
            swing, swing->problem->grid.refine_x * pow(FW_FINER_BY, k), ripples, count, error);
        if (status != FW_OK && (status != FW_BREAKDOWN || ++failures == FW_MOST_FAILED_GRIDS))
            return status;
        open = 0;
        for (int n = 0; n < count; n++)
            open += !is_settled(&ripples[n]);
    }
    for (int n = 0; n < count; n++)
        if (isnan(ripples[n].doubt))
            return FW_FAIL(
                error, FW_BREAKDOWN,
                "found no small wave of %s on this film; `filmwave run` shows what it does",
                fw_say(&swing->problem->message_units, FW_FREQUENCY, ripples[n].frequency).chars);
    return FW_OK;
}
