/* The cells along x for a case that gives none, from the lengths in its physics. docs/numerics.md
 * has the rules and their evidence. */
#ifndef FW_RESOLUTION_GRID_CHOICE_H
#define FW_RESOLUTION_GRID_CHOICE_H

#include "jet/jet_range.h"
#include "problem/problem.h"

typedef struct {
    double length;
    char spacing[256]; /* a formula of x; empty if the case has cells of its own */
    fw_error reason;
    const fw_expression *too_sharp; /* a formula whose finest shapes the cells ignore */
} fw_grid_choice;

fw_status fw_choose_grid(const fw_problem *problem, fw_grid_choice *choice, fw_error *error);

/* How far below a jet the domain must reach for the coating not to feel its end. */
double fw_reach_below(const fw_film *film, const fw_jet_range *jet);

/* The cell that the foot of the run-back needs. */
double fw_cell_at_foot(const fw_film *film, const fw_jet_range *jet);

/* Fine at the foot, growing to `above` towards the outlet. Needs choice->length. */
void fw_grade_round_jet(const fw_film *film, const fw_jet_range *jet, double above,
                        fw_grid_choice *choice);

#endif
