#include "stability/theory.h"

#include "maths/search.h"
#include "model/model.h"
#include "stability/orr_sommerfeld.h"

const fw_theory fw_model_theory = {"model", fw_temporal_mode, fw_spatial_mode},
                fw_exact_theory = {"orr-sommerfeld", fw_exact_temporal_mode, fw_exact_spatial_mode};

typedef struct {
    const fw_theory *theory;
    const fw_film *film;
} judged_film;

static double growth(double k, const void *context) {
    const judged_film *judged = context;
    fw_film tense = *judged->film;
    tense.capillarity = 1;
    return cimag(judged->theory->temporal(&tense, k, 0));
}

static bool grows(double k, void *judged) {
    return growth(k, judged) > 0;
}

/* Long waves grow in Orr-Sommerfeld exactly when they do in the weighted model. */
static double stable_wavenumber(const fw_theory *theory, const fw_film *film) {
    fw_film weighted = *film;
    weighted.model = FW_MODEL_weighted;
    double k = fw_cutoff_wavenumber(theory == &fw_model_theory ? film : &weighted);
    for (int doubling = 0;
         theory != &fw_model_theory && doubling < 40 && grows(k, &(judged_film){theory, film});
         doubling++)
        k *= 1.2;
    return k;
}

double fw_neutral_wavenumber(const fw_theory *theory, const fw_film *film) {
    const fw_bracket start = {0, stable_wavenumber(theory, film)};
    if (theory == &fw_model_theory)
        return start.fails;
    return fw_bisect(grows, &(judged_film){theory, film}, start, 1000, 1e-7).fails;
}

double fw_fastest_wavenumber(const fw_theory *theory, const fw_film *film) {
    return fw_maximise_by_golden_section(growth, &(judged_film){theory, film}, 0,
                                         stable_wavenumber(theory, film),
                                         theory == &fw_model_theory ? 1e-9 : 2e-6);
}

double fw_typical_wavenumber(const fw_film *film) {
    const double cutoff = fw_cutoff_wavenumber(film),
                 vertical = sqrt(film->delta * pow(film->h0, 3) / 3);
    return film->zeta > 0 && !(cutoff > 0.3 * vertical) ? 0.3 * vertical : cutoff;
}
