#include "model/theory.h"

#include "model/model.h"
#include "model/orr_sommerfeld.h"

const fw_theory fw_model_theory = {"model", fw_temporal_mode, fw_spatial_mode},
                fw_exact_theory = {"orr-sommerfeld", fw_exact_temporal_mode, fw_exact_spatial_mode};

static double growth(const fw_theory *theory, const fw_film *film, double k) {
    fw_film tense = *film;
    tense.capillarity = 1;
    return cimag(theory->temporal(&tense, k, 0));
}

/* Long waves grow in Orr-Sommerfeld exactly when they do in the weighted model. */
static double stable_wavenumber(const fw_theory *theory, const fw_film *film) {
    fw_film weighted = *film;
    weighted.model = FW_MODEL_weighted;
    double k = fw_cutoff_wavenumber(theory == &fw_model_theory ? film : &weighted);
    for (int doubling = 0;
         theory != &fw_model_theory && doubling < 40 && growth(theory, film, k) > 0; doubling++)
        k *= 1.2;
    return k;
}

double fw_neutral_wavenumber(const fw_theory *theory, const fw_film *film) {
    double low = 0, high = stable_wavenumber(theory, film);
    while (theory != &fw_model_theory && high - low > 1e-7 * high) {
        const double middle = (low + high) / 2;
        *(growth(theory, film, middle) > 0 ? &low : &high) = middle;
    }
    return high;
}

/* By golden section: the growth rate has one maximum. */
double fw_fastest_wavenumber(const fw_theory *theory, const fw_film *film) {
    const double shorter = 0.3819660112501051, tolerance = theory == &fw_model_theory ? 1e-9 : 2e-6;
    double near = 0, far = stable_wavenumber(theory, film), best = shorter * far,
           highest = growth(theory, film, best);
    while (fabs(far - near) > tolerance * best) {
        const double trial = best + shorter * (far - best), rate = growth(theory, film, trial);
        if (rate > highest) {
            near = best;
            best = trial;
            highest = rate;
        } else {
            far = near;
            near = trial;
        }
    }
    return best;
}

double fw_typical_wavenumber(const fw_film *film) {
    const double cutoff = fw_cutoff_wavenumber(film),
                 vertical = sqrt(film->delta * pow(film->h0, 3) / 3);
    return film->zeta > 0 && !(cutoff > 0.3 * vertical) ? 0.3 * vertical : cutoff;
}
