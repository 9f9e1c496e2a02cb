#include "resolution/span_jumps.h"

#include "formula/transect.h"

enum { MOST_BREAKS = 16 };

static void add_piece(fw_pieces *pieces, const fw_expression *formula, double start, double end,
                      double weight) {
    if (pieces->count == FW_MOST_PIECES || !(weight > 0.01) ||
        end - start < 1.0 / FW_SURVEY_SAMPLES)
        return;
    pieces->of[pieces->count].formula = formula;
    pieces->of[pieces->count].start = start;
    pieces->of[pieces->count].end = end;
    pieces->of[pieces->count++].weight = fmin(weight, 1);
}

static void add_pieces(fw_pieces *pieces, fw_transect *line, double width) {
    const fw_sampled_part whole = fw_transect_sample(line, line->span);
    double breaks[MOST_BREAKS], start = 0, jump_at_start = 0;
    const int count = fw_transect_breaks(line, breaks, MOST_BREAKS);
    for (int n = 0; n < count; n++) {
        const double jump = fabs(fw_transect_value(line, breaks[n] + 1e-7 * width) -
                                 fw_transect_value(line, breaks[n] - 1e-7 * width)) /
                            (whole.highest - whole.lowest);
        if (!(jump > 0.01)) /* a kink */
            continue;
        if (start > 0)
            add_piece(pieces, line->scan.expression, start, breaks[n] / width,
                      fmax(jump, jump_at_start));
        start = breaks[n] / width;
        jump_at_start = jump;
    }
}

fw_status fw_find_pieces(const fw_problem *problem, fw_pieces *pieces, fw_error *error) {
    const fw_survey survey = fw_survey_of(problem);
    fw_status status = FW_OK;
    pieces->count = 0;
    for (int k = 0; k < problem->forcing.count && status == FW_OK; k++) {
        const fw_expression *formula = problem->forcing.terms[k].formula;
        fw_transect line;
        if (!(formula->uses & FW_USES_Z))
            continue;
        status = fw_transect_open(&line, formula, FW_USES_Z, &survey.points,
                                  (fw_interval){0, problem->time.end}, error);
        if (status == FW_OK)
            add_pieces(pieces, &line, problem->grid.length_z);
        fw_transect_close(&line);
    }
    return status;
}

double fw_width_error(const fw_pieces *pieces, int cells, const fw_expression **formula) {
    double worst = 0;
    for (int n = 0; n < pieces->count; n++) {
        /* A centre that lies on a jump may fall to either side. */
        for (int way = -1; way <= 1; way += 2) {
            const double start = cells * pieces->of[n].start, end = cells * pieces->of[n].end,
                         held = round(end + way * 1e-6) - round(start - way * 1e-6),
                         share = pieces->of[n].weight * fabs(held / (end - start) - 1);
            if (share > worst && formula)
                *formula = pieces->of[n].formula;
            worst = fmax(worst, share);
        }
    }
    return worst;
}

int fw_cells_for_pieces(const fw_pieces *pieces, int least) {
    int best = least;
    for (int cells = least; cells / 3 < least && fw_width_error(pieces, best, NULL) > 0.015;
         cells++)
        if (fw_width_error(pieces, cells, NULL) < fw_width_error(pieces, best, NULL))
            best = cells;
    return best;
}
