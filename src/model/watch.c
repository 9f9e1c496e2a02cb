#include "model/watch.h"

#include <math.h>
#include <stdlib.h>

#include "model/schedule.h"

enum { STEPS_PER_STRETCH = 8, STEPS_PER_PIECE = 8, MOST_BOXES = 64, MOST_FALSE_ALARMS = 2000 };

fw_status fw_watch_open(fw_watch *watch, const fw_expression *expression, const fw_grid *grid,
                        fw_error *error) {
    *watch = (fw_watch){.expression = expression,
                        .domain = {{fw_cell_x(grid, 0), fw_cell_x(grid, grid->cells_x - 1)},
                                   {fw_cell_z(grid, 0), fw_cell_z(grid, grid->cells_z - 1)}},
                        .dx = expression->uses & FW_USES_X ? grid->dx : INFINITY,
                        .dz = expression->uses & FW_USES_Z ? grid->dz : INFINITY,
                        .width = INFINITY,
                        .stretch = {-1, 0},
                        .next_break = INFINITY,
                        .stride = 1};
    fw_error too_long;
    watch->blind = fw_postfix_of(expression->text, &watch->formula, &too_long) != FW_OK;
    return FW_NEW(watch->stack, watch->formula.count, error);
}

void fw_watch_close(fw_watch *watch) {
    fw_postfix_free(&watch->formula);
    free(watch->stack);
    watch->stack = NULL;
}

static fw_enclosure over(const fw_watch *watch, double start, double end) {
    fw_box box = watch->domain;
    box.t = (fw_interval){start, end};
    return fw_enclose(&watch->formula, &box, watch->stack);
}

bool fw_watch_travels(const fw_watch *watch, double end) {
    return over(watch, 0, end).travels;
}

static double cells_in(fw_interval range, double spacing) {
    return (range.high - range.low) / spacing;
}
static double middle_of(fw_interval range) {
    return (range.low + range.high) / 2;
}

static double pace_in(const fw_watch *watch, fw_box *box) {
    box->smallest |= cells_in(box->x, watch->dx) <= 1 && cells_in(box->z, watch->dz) <= 1;
    const fw_enclosure found = fw_enclose(&watch->formula, box, watch->stack);
    return fmax(found.frequency, found.slope / watch->width);
}

static double pace_at_centre(const fw_watch *watch, fw_box box) {
    box.x.low = box.x.high = middle_of(box.x);
    box.z.low = box.z.high = middle_of(box.z);
    return pace_in(watch, &box);
}

/* The bound for a wide box is loose, so the box that sets it is split until it is near a value. */
static double pace_between(const fw_watch *watch, double start, double end) {
    fw_box boxes[MOST_BOXES] = {watch->domain};
    boxes[0].t = (fw_interval){start, end};
    double paces[MOST_BOXES] = {pace_in(watch, &boxes[0])}, attained = 0;
    for (int count = 1, top = 0;;) {
        fw_box *box = &boxes[top];
        if (box->smallest || paces[top] == 0)
            return paces[top];
        attained = fmax(attained, pace_at_centre(watch, *box));
        if (isfinite(paces[top]) && (paces[top] <= 1.5 * attained || count == MOST_BOXES))
            return paces[top];
        if (count == MOST_BOXES) {
            box->smallest = true;
        } else {
            fw_box *other = &boxes[count];
            *other = *box;
            if (cells_in(box->x, watch->dx) > cells_in(box->z, watch->dz))
                other->x.low = box->x.high = middle_of(box->x);
            else
                other->z.low = box->z.high = middle_of(box->z);
            paces[count++] = pace_in(watch, other);
        }
        paces[top] = pace_in(watch, box);
        for (int k = 0; k < count; k++)
            top = paces[k] > paces[top] ? k : top;
    }
}

/* Stretches are a few steps long, or double in length while nothing happens. */
static fw_stretch stretch_after(fw_watch *watch, fw_stretch last) {
    const double start = last.end, shortest = 64 * fw_instant(start);
    for (double length = 2 * (last.end - last.start);; length /= 2) {
        const double step =
            2 * M_PI / FW_STEPS_PER_PERIOD / pace_between(watch, start, start + length);
        if (length <= STEPS_PER_STRETCH * step)
            return (fw_stretch){start, start + length, step};
        if (length <= shortest) { /* a pole, or a bound that says nothing */
            watch->blind |= ++watch->false_alarms > MOST_FALSE_ALARMS;
            return (fw_stretch){start, start + length, length};
        }
    }
}

double fw_watch_step(fw_watch *watch, double t, double dt) {
    while (!watch->blind && watch->stretch.end <= t)
        watch->stretch = stretch_after(watch, watch->stretch);
    if (watch->blind)
        return dt;
    fw_watch ahead = *watch;
    dt = fmin(dt, ahead.stretch.longest_step);
    while (!ahead.blind && ahead.stretch.end < t + dt) {
        ahead.stretch = stretch_after(&ahead, ahead.stretch);
        dt = fmin(dt, fmax(ahead.stretch.start - t, ahead.stretch.longest_step));
    }
    return dt;
}

/* Strides on while no switch can change sides, and closes in where one may. */
static void search_for_break(fw_watch *watch, double horizon) {
    for (int alarms = 0; isinf(watch->next_break) && watch->searched < horizon && !watch->blind;) {
        const double start = watch->searched, end = start + watch->stride;
        const uint64_t sides = over(watch, start, start).switches;
        if (over(watch, start, end).switches == sides) {
            watch->searched = end;
            watch->stride *= 2;
        } else if (watch->stride > fw_instant(start)) {
            watch->stride /= 2;
        } else {
            watch->searched = end;
            if (over(watch, end, end).switches != sides)
                watch->next_break = (start + end) / 2;
            else
                watch->blind = ++alarms > MOST_FALSE_ALARMS;
        }
    }
}

double fw_watch_landing(fw_watch *watch, double t, double dt) {
    const double horizon = t + STEPS_PER_PIECE * dt + 4 * fw_instant(t);
    for (;;) {
        search_for_break(watch, horizon);
        if (isinf(watch->next_break))
            return INFINITY;
        if (!fw_reached(t, watch->next_break + 2 * fw_instant(watch->next_break)))
            break;
        watch->last_break = watch->next_break;
        watch->next_break = INFINITY;
    }
    const double next = watch->next_break, margin = 2 * fw_instant(next);
    if (fw_reached(t, next - margin))
        return next + margin;
    const double share = fmax((next - watch->last_break) / STEPS_PER_PIECE, margin);
    return share < dt && t + 1.5 * share < next - margin ? t + share : next - margin;
}
