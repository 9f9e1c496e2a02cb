/* The cells for a case that gives none, from the lengths in its physics. docs/numerics.md
 * has the rules and their evidence. */
#ifndef FW_RESOLUTION_GRID_CHOICE_H
#define FW_RESOLUTION_GRID_CHOICE_H

#include "jet/jet_range.h"
#include "problem/problem.h"

typedef struct {
    double length;
    char spacing[256]; /* a formula of x; empty if the case has cells of its own */
    int cells_z;       /* 0 unless it was asked for */
    fw_error reason;
    const fw_expression *too_sharp; /* a formula whose finest shapes the cells ignore */
    bool has_fronts;                /* the forcing has jumps or kinks */
} fw_grid_choice;

/* By how much fw_cell_at_foot must be divided for the steady coating under a jet to be right. */
typedef double fw_foot_refinement(const fw_problem *problem, const fw_jet_state *jet);

/* What the problem lacks along x, and if `across` the cells along z too. */
fw_status fw_choose_grid(const fw_problem *given, bool across, fw_foot_refinement *refinement,
                         fw_grid_choice *choice, fw_error *error);

/* The highest wavenumbers of the forcing along z; 0 where there is none. */
typedef struct {
    double of_formulas, of_noise;
    bool has_edges; /* jumps or kinks, which those leave out */
} fw_span_detail;

fw_status fw_finest_across(const fw_problem *problem, fw_span_detail *found, fw_error *error);

/* How far below a jet the domain must reach for the coating not to feel its end. */
double fw_reach_below(const fw_film *film, const fw_jet_range *jet);

/* The cell that the foot of the run-back needs. */
double fw_cell_at_foot(const fw_film *film, const fw_jet_range *jet);

/* From `foot`, growing to `above` towards the outlet. Needs choice->length. */
void fw_grade_round_jet(const fw_film *film, const fw_jet_range *jet, double foot, double above,
                        fw_grid_choice *choice);

#endif
