#include "advice/model_advice.h"

#include "model/model.h"
#include "problem/flat_gas.h"
#include "setup/load.h"
#include "stability/absolute.h"

/* docs/model.md has the evidence for these. */
static const double most_delta = 60, most_epsilon = 1, most_reynolds = 400;

/* Waves saturate once they have grown a hundredfold or so, and matter no more once they have shrunk
 * so much. */
static const double linear_e_folds = 4.6;

static double fastest_growth(const fw_theory *theory, const fw_film *film) {
    const double k = fw_fastest_wavenumber(theory, film);
    return isnan(k) ? 0 : cimag(theory->temporal(film, k, 0));
}

static bool can_be_judged(const fw_film *film) {
    return film->epsilon > 0 && film->capillarity;
}

double fw_model_error(const fw_film *film) {
    const double exact = can_be_judged(film) ? fastest_growth(&fw_exact_theory, film) : 0;
    return exact > 0 ? fastest_growth(&fw_model_theory, film) / exact - 1 : NAN;
}

double fw_flow_reynolds(const fw_film *film) {
    return film->epsilon > 0 ? fabs(film->q0) * film->delta / film->epsilon : NAN;
}

/* The factor, less 1, between two amplitudes that grow at these rates for so long. */
static double amplitude_error(double rate, double exact_rate, double extent) {
    return expm1(fabs(rate - exact_rate) *
                 fmin(extent, linear_e_folds / fmax(fabs(rate), fabs(exact_rate))));
}

/* By Orr-Sommerfeld: the fastest wave's growth and how long it has, and the forced wave's decay. */
typedef struct {
    double growth, duration, decay;
} verdict;

static verdict judge(const fw_case *setup) {
    const fw_film *film = &setup->film;
    const double k = film->capillarity ? fw_fastest_wavenumber(&fw_exact_theory, film) : NAN;
    const double complex omega = isnan(k) ? NAN + NAN * I : fw_exact_theory.temporal(film, k, 0);
    const bool forced = setup->boundary.x == FW_X_INLET && setup->inlet.frequency > 0 &&
                        setup->inlet.amplitude != 0;
    const double crossing = setup->boundary.x == FW_X_PERIODIC
                                ? INFINITY
                                : setup->grid.length_x * k / fabs(creal(omega));
    return (verdict){
        cimag(omega), fmin(setup->time.end, crossing),
        forced ? fw_decay_of(film, fw_exact_theory.spatial(film, setup->inlet.frequency, 0)) : NAN};
}

static double worst_error(const fw_case *setup, const fw_film *film, verdict exact) {
    return fmax(
        isnan(exact.growth)
            ? 0
            : amplitude_error(fastest_growth(&fw_model_theory, film), exact.growth, exact.duration),
        isnan(exact.decay) ? 0
                           : amplitude_error(fw_spatial_decay(film, setup->inlet.frequency, 0),
                                             exact.decay, setup->grid.length_x));
}

static void on_error(fw_adviser to, const fw_case *setup) {
    const verdict exact = judge(setup);
    fw_film weighted = setup->film;
    weighted.model = FW_MODEL_weighted;
    const double own = worst_error(setup, &setup->film, exact),
                 other = worst_error(setup, &weighted, exact);
    if (own <= 0.1)
        return;
    fw_error remedy = {
        "rely on the waves' shape more than on where they appear, or shorten the domain"};
    if (other < own)
        fw_error_set(&remedy, "film.model = weighted is off by %.2g %%", 100 * other);
    fw_warn(to,
            "against Orr-Sommerfeld, this model misjudges the amplitude of small waves by up to "
            "%.0f %% across the domain; "
            "%s. `filmwave stability --theory orr-sommerfeld` gives the right rates",
            100 * own, remedy.message);
}

/* In the flat film's own thickness, whatever set the scales. */
static void on_range(fw_adviser to, const fw_film *film) {
    const double delta = film->delta * pow(film->h0, 11.0 / 3),
                 epsilon = film->epsilon * pow(film->h0, 2.0 / 3),
                 reynolds =
                     film->epsilon > 0 ? film->delta / film->epsilon * pow(film->h0, 3) / 3 : 0;
    static const char outside[] = "the film is outside the range of any long-wave laminar model";
    if (reynolds > most_reynolds)
        fw_warn(
            to,
            "%s: at q/nu = %.3g it is turbulent, as films are above about %g; use a thinner film",
            outside, reynolds, most_reynolds);
    else if (epsilon > most_epsilon)
        fw_warn(
            to,
            "%s: its own epsilon is %.3g, above %g, so its waves are not long; use a thinner film",
            outside, epsilon, most_epsilon);
    else if (delta > most_delta)
        fw_warn(to,
                "%s: its own delta is %.3g, and above %g they miss its growth rates by over 10 %%; "
                "use a thinner film, or take "
                "the waves as a sketch",
                outside, delta, most_delta);
}

/* NaN where it cannot matter, since the eigenproblems take a while. */
static double exact_absolute_growth(const fw_film *film, double own) {
    fw_film weighted = *film;
    weighted.model = FW_MODEL_weighted;
    const bool is_near = own > 0 || fw_absolute_growth(&fw_model_theory, &weighted) >
                                        -2 * fastest_growth(&fw_model_theory, &weighted);
    return is_near && can_be_judged(film) ? fw_absolute_growth(&fw_exact_theory, film) : NAN;
}

static void on_impulse(fw_adviser to, const fw_film *film, bool has_gas) {
    const double own = fw_absolute_growth(&fw_model_theory, film),
                 exact = has_gas ? NAN : exact_absolute_growth(film, own);
    fw_film weighted = *film;
    weighted.model = FW_MODEL_weighted;
    if (own > 0)
        fw_warn(to,
                "the film is absolutely unstable in this model: a disturbance grows where it "
                "began, so the film will oscillate by itself whatever the inlet does. `filmwave "
                "stability` gives the rate");
    if (own * exact < 0)
        fw_warn(to,
                "this model and Orr-Sommerfeld disagree on absolute instability: the real film "
                "%s; %s",
                exact > 0 ? "oscillates by itself, and the model's only amplifies what comes in"
                          : "only amplifies what comes in",
                fw_absolute_growth(&fw_model_theory, &weighted) * exact > 0
                    ? "film.model = weighted gets that right"
                    : "it is near the threshold, or beyond both models, so do not rely on the "
                      "verdict of a run");
}

void fw_advise_on_model(fw_adviser to, const fw_case *setup) {
    on_range(to, &setup->film);
    if (setup->film.epsilon > 0)
        on_error(to, setup);
    /* On a ring every growing wave comes back. No film stays at h0 under a gas that varies, or
     * under a shear behind an inlet. */
    const fw_problem problem = fw_case_problem(setup);
    const fw_flat_gas flat = fw_flat_gas_of(&problem);
    const bool leaves_h0 = flat.varies || (setup->boundary.x == FW_X_INLET && flat.film.shear != 0);
    if (setup->boundary.x != FW_X_PERIODIC && !leaves_h0 && !flat.is_rough)
        on_impulse(to, &flat.film, fw_has_gas(setup));
}
