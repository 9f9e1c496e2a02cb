#include "formula/scan.h"

#include <math.h>
#include <stdlib.h>

#include "maths/instants.h"

enum { STEPS_PER_STRETCH = 8, STEPS_PER_PIECE = 8, MOST_BOXES = 64, MOST_FALSE_ALARMS = 2000 };

fw_status fw_scan_open(fw_scan *scan, const fw_expression *expression, const fw_lattice *points,
                       fw_error *error) {
    *scan = (fw_scan){.expression = expression,
                      .domain = {points->x, points->z},
                      .dx = expression->uses & FW_USES_X ? points->dx : INFINITY,
                      .dz = expression->uses & FW_USES_Z ? points->dz : INFINITY,
                      .width = INFINITY,
                      .stretch = {-1, 0},
                      .next_break = INFINITY,
                      .stride = 1};
    fw_error too_long;
    scan->blind = fw_postfix_of(expression->text, &scan->formula, &too_long) != FW_OK;
    for (int k = 0; k < scan->formula.count; k++) {
        fw_instruction *step = &scan->formula.instructions[k];
        if (step->operation == FW_OP_VARIABLE && step->number == FW_USES_H)
            *step = (fw_instruction){.operation = FW_OP_NUMBER, .number = expression->usual_h};
    }
    return FW_NEW(scan->stack, scan->formula.count, error);
}

void fw_scan_close(fw_scan *scan) {
    fw_postfix_free(&scan->formula);
    free(scan->stack);
    scan->stack = NULL;
}

static fw_enclosure over(const fw_scan *scan, double start, double end) {
    fw_box box = scan->domain;
    box.t = (fw_interval){start, end};
    return fw_enclose(&scan->formula, &box, scan->stack);
}

bool fw_scan_travels(const fw_scan *scan, double end) {
    return over(scan, 0, end).travels;
}

static double cells_in(fw_interval range, double spacing) {
    return (range.high - range.low) / spacing;
}
static double middle_of(fw_interval range) {
    return (range.low + range.high) / 2;
}

static double frequency_in(const fw_scan *scan, fw_box *box) {
    box->smallest |= cells_in(box->x, scan->dx) <= 1 && cells_in(box->z, scan->dz) <= 1;
    const fw_enclosure found = fw_enclose(&scan->formula, box, scan->stack);
    return fmax(found.frequency, found.slope / scan->width);
}

static double frequency_at_centre(const fw_scan *scan, fw_box box) {
    box.x.low = box.x.high = middle_of(box.x);
    box.z.low = box.z.high = middle_of(box.z);
    return frequency_in(scan, &box);
}

/* The bound for a wide box is loose, so the box that sets it is split until it is near a value. */
static double frequency_between(const fw_scan *scan, double start, double end) {
    fw_box boxes[MOST_BOXES] = {scan->domain};
    boxes[0].t = (fw_interval){start, end};
    double bounds[MOST_BOXES] = {frequency_in(scan, &boxes[0])}, attained = 0;
    for (int count = 1, top = 0;;) {
        fw_box *box = &boxes[top];
        if (box->smallest || bounds[top] == 0)
            return bounds[top];
        attained = fmax(attained, frequency_at_centre(scan, *box));
        if (isfinite(bounds[top]) && (bounds[top] <= 1.5 * attained || count == MOST_BOXES))
            return bounds[top];
        if (count == MOST_BOXES) {
            box->smallest = true;
        } else {
            fw_box *other = &boxes[count];
            *other = *box;
            if (cells_in(box->x, scan->dx) > cells_in(box->z, scan->dz))
                other->x.low = box->x.high = middle_of(box->x);
            else
                other->z.low = box->z.high = middle_of(box->z);
            bounds[count++] = frequency_in(scan, other);
        }
        bounds[top] = frequency_in(scan, box);
        for (int k = 0; k < count; k++)
            top = bounds[k] > bounds[top] ? k : top;
    }
}

/* Stretches are a few steps long, or double in length while nothing happens. */
static fw_stretch stretch_after(fw_scan *scan, fw_stretch last) {
    const double start = last.end, shortest = 64 * fw_instant(start);
    for (double length = 2 * (last.end - last.start);; length /= 2) {
        const double step =
            2 * M_PI / FW_STEPS_PER_PERIOD / frequency_between(scan, start, start + length);
        if (length <= STEPS_PER_STRETCH * step)
            return (fw_stretch){start, start + length, step};
        if (length <= shortest) { /* a pole, or a bound that says nothing */
            scan->blind |= ++scan->false_alarms > MOST_FALSE_ALARMS;
            return (fw_stretch){start, start + length, length};
        }
    }
}

double fw_scan_step(fw_scan *scan, double t, double dt) {
    while (!scan->blind && scan->stretch.end <= t)
        scan->stretch = stretch_after(scan, scan->stretch);
    if (scan->blind)
        return dt;
    fw_scan ahead = *scan;
    dt = fmin(dt, ahead.stretch.longest_step);
    while (!ahead.blind && ahead.stretch.end < t + dt) {
        ahead.stretch = stretch_after(&ahead, ahead.stretch);
        dt = fmin(dt, fmax(ahead.stretch.start - t, ahead.stretch.longest_step));
    }
    return dt;
}

/* Strides on while no switch can change sides, and closes in where one may. */
static void search_for_break(fw_scan *scan, double horizon) {
    for (int alarms = 0; isinf(scan->next_break) && scan->searched < horizon && !scan->blind;) {
        const double start = scan->searched, end = start + scan->stride;
        const uint64_t sides = over(scan, start, start).switches;
        if (over(scan, start, end).switches == sides) {
            scan->searched = end;
            scan->stride *= 2;
        } else if (scan->stride > fw_instant(start)) {
            scan->stride /= 2;
        } else {
            scan->searched = end;
            if (over(scan, end, end).switches != sides)
                scan->next_break = (start + end) / 2;
            else
                scan->blind = ++alarms > MOST_FALSE_ALARMS;
        }
    }
}

double fw_scan_next_break(fw_scan *scan, double end) {
    search_for_break(scan, end);
    const double found = scan->next_break;
    scan->next_break = INFINITY;
    return found < end ? found : INFINITY;
}

double fw_scan_landing(fw_scan *scan, double t, double dt) {
    const double horizon = t + STEPS_PER_PIECE * dt + 4 * fw_instant(t);
    for (;;) {
        search_for_break(scan, horizon);
        if (isinf(scan->next_break))
            return INFINITY;
        if (!fw_reached(t, scan->next_break + 2 * fw_instant(scan->next_break)))
            break;
        scan->last_break = scan->next_break;
        scan->next_break = INFINITY;
    }
    const double next = scan->next_break, margin = 2 * fw_instant(next);
    if (fw_reached(t, next - margin))
        return next + margin;
    const double share = fmax((next - scan->last_break) / STEPS_PER_PIECE, margin);
    return share < dt && t + 1.5 * share < next - margin ? t + share : next - margin;
}
