#include "formula/transect.h"

#include <math.h>

#include "maths/instants.h"

enum { SAMPLES_PER_WAVE = 16, MOST_HALVINGS = 60 };

static fw_interval half_of(fw_interval whole, bool upper) {
    const double middle = (whole.low + whole.high) / 2;
    return upper ? (fw_interval){middle, whole.high} : (fw_interval){whole.low, middle};
}

static fw_interval centre_of(fw_interval whole) {
    const double middle = (whole.low + whole.high) / 2;
    return (fw_interval){middle, middle};
}

static fw_enclosure over(const fw_transect *line, fw_interval part) {
    fw_box box = line->scan.domain;
    box.t = part;
    return fw_enclose(&line->scan.formula, &box, line->scan.stack);
}

/* The scan follows t, so t and the axis change places in its formula and its domain. */
static void exchange_axes(fw_transect *line, fw_interval times) {
    fw_scan *scan = &line->scan;
    line->span = times;
    if (line->axis == FW_USES_T)
        return;
    fw_interval *range = line->axis == FW_USES_X ? &scan->domain.x : &scan->domain.z;
    double *spacing = line->axis == FW_USES_X ? &scan->dx : &scan->dz;
    line->span = *range;
    *range = times;
    *spacing = scan->expression->uses & FW_USES_T ? (times.high - times.low) / FW_SURVEY_SAMPLES
                                                  : INFINITY;
    for (int k = 0; k < scan->formula.count; k++) {
        fw_instruction *step = &scan->formula.instructions[k];
        if (step->operation == FW_OP_VARIABLE &&
            (step->number == line->axis || step->number == FW_USES_T))
            step->number = step->number == FW_USES_T ? line->axis : FW_USES_T;
    }
}

/* A formula that only jumps has no slope, and is judged by its range. */
static bool varies_more(fw_enclosure a, fw_enclosure b) {
    if (a.slope != b.slope)
        return a.slope > b.slope;
    return (a.switches != 0) * (a.high - a.low) > (b.switches != 0) * (b.high - b.low);
}

static fw_enclosure with_range(fw_transect *line, fw_interval *range, fw_interval value) {
    *range = value;
    return over(line, line->span);
}

/* Narrows one of the ranges of the scan's domain to a point. The halving may end at the edge of a
 * gate, and on its closed side, so the best point on the way is kept. */
static void close_in(fw_transect *line, fw_interval *range, double spacing) {
    fw_interval part = *range, best = centre_of(part);
    fw_enclosure most = {0};
    for (int k = 0; k < MOST_HALVINGS && part.high - part.low > spacing && !line->scan.blind; k++) {
        const fw_interval halves[] = {half_of(part, false), half_of(part, true)};
        for (int n = 0; n < FW_COUNT(halves); n++) {
            const fw_enclosure there = with_range(line, range, centre_of(halves[n]));
            if (varies_more(there, most)) {
                most = there;
                best = *range;
            }
        }
        const fw_enclosure lower = with_range(line, range, halves[0]);
        part = halves[!varies_more(lower, with_range(line, range, halves[1]))];
    }
    *range = best;
}

static void find_place(fw_transect *line) {
    line->scan.domain.smallest = true;
    close_in(line, &line->scan.domain.x, line->scan.dx);
    close_in(line, &line->scan.domain.z, line->scan.dz);
}

fw_status fw_transect_open(fw_transect *line, const fw_expression *expression, unsigned axis,
                           const fw_lattice *points, fw_interval times, fw_error *error) {
    *line = (fw_transect){.axis = axis};
    FW_TRY(fw_formula_open(&line->formula, expression, error));
    FW_TRY(fw_scan_open(&line->scan, expression, points, error));
    exchange_axes(line, times);
    line->unused_scan = line->scan;
    find_place(line);
    return fw_terms_open(&line->terms, &line->scan.formula, error);
}

void fw_transect_close(fw_transect *line) {
    fw_formula_close(&line->formula);
    fw_scan_close(&line->scan);
    fw_terms_close(&line->terms);
}

void fw_transect_take_term(fw_transect *line, int term) {
    line->scan = line->unused_scan;
    line->of_term = true;
    fw_terms_pick(&line->terms, term, &line->scan.formula);
    find_place(line);
}

double fw_transect_value(fw_transect *line, double at) {
    const double x = line->scan.domain.x.low, z = line->scan.domain.z.low;
    if (line->of_term)
        return over(line, (fw_interval){at, at}).low;
    if (line->axis == FW_USES_T)
        return fw_formula_at(&line->formula, x, z, at);
    return line->axis == FW_USES_X ? fw_formula_at(&line->formula, at, z, x)
                                   : fw_formula_at(&line->formula, x, at, z);
}

static double mean_frequency(const fw_transect *line, fw_interval part) {
    enum { PROBES = 16 };
    double sum = 0;
    for (int k = 0; k < PROBES; k++) {
        const double at = part.low + (k + 0.5) / PROBES * (part.high - part.low);
        sum += over(line, (fw_interval){at, at}).frequency;
    }
    return sum / PROBES;
}

/* A part at the edge of a gate may hold only a sliver of the wave, and its neighbour the rest. */
static fw_interval away_from_edge(const fw_transect *line, fw_interval part) {
    const double length = part.high - part.low, own = mean_frequency(line, part);
    for (int way = -1; way <= 1; way += 2) {
        const fw_interval next = {part.low + way * length, part.high + way * length};
        if (next.low > line->span.low - length / 2 && next.high < line->span.high + length / 2 &&
            mean_frequency(line, next) > 1.5 * own)
            return next;
    }
    return part;
}

fw_interval fw_transect_fastest_part(const fw_transect *line) {
    const double most_phase = 2 * M_PI * FW_SURVEY_SAMPLES / SAMPLES_PER_WAVE;
    fw_interval part = line->span;
    for (int k = 0;
         k < MOST_HALVINGS && over(line, part).frequency * (part.high - part.low) > most_phase; k++)
        part = half_of(part, over(line, half_of(part, true)).frequency >
                                 over(line, half_of(part, false)).frequency);
    return over(line, part).switches ? away_from_edge(line, part) : part;
}

fw_sampled_part fw_transect_sample(fw_transect *line, fw_interval part) {
    fw_sampled_part found = {(part.high - part.low) / FW_SURVEY_SAMPLES, .lowest = INFINITY,
                             .highest = -INFINITY, .lowest_at = part.low, .highest_at = part.low};
    const bool may_break = over(line, part).switches != 0;
    double before = NAN, slope = NAN, slopes = 0, bends = 0, travel = 0;
    uint64_t sides = 0;
    for (int k = 0; k < FW_SURVEY_SAMPLES; k++) {
        const double at = part.low + (k + 0.5) * found.spacing, value = fw_transect_value(line, at);
        const uint64_t sides_before = sides;
        sides = may_break ? over(line, (fw_interval){at, at}).switches : 0;
        const double next_slope = sides == sides_before ? value - before : NAN,
                     bend = next_slope - slope;
        if (isfinite(bend)) {
            slopes += next_slope * next_slope;
            bends += bend * bend;
            travel += fabs(next_slope);
        }
        slope = next_slope;
        before = value;
        found.lowest_at = value < found.lowest ? at : found.lowest_at;
        found.highest_at = value > found.highest ? at : found.highest_at;
        found.lowest = fmin(found.lowest, value);
        found.highest = fmax(found.highest, value);
    }
    if (slopes > 0) {
        found.wavenumber = sqrt(bends / slopes) / found.spacing;
        found.cycles = travel / (2 * (found.highest - found.lowest));
    }
    return found;
}

int fw_transect_breaks(fw_transect *line, double *breaks, int most) {
    int count = 0;
    line->scan.searched = line->span.low;
    for (double last = line->span.low; count < most;) {
        const double next = fw_scan_next_break(&line->scan, line->span.high);
        if (isinf(next))
            break;
        if (next - last > 64 * fw_instant(next)) /* those that coincide are one */
            breaks[count++] = last = next;
    }
    return count;
}
