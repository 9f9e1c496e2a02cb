/* What the rules for the cells share: the least of some lengths, and what it is for. */
#ifndef FW_RESOLUTION_NEED_H
#define FW_RESOLUTION_NEED_H

#include "resolution/grid_choice.h"

typedef struct {
    double size;
    const char *purpose;
} fw_need;

static inline void fw_require_cell(fw_need *least, double size, const char *purpose) {
    if (size < least->size)
        *least = (fw_need){size, purpose};
}

/* Two digits read well, and do not follow every change in the case. */
static inline double fw_two_digits(double size) {
    const double unit = pow(10, floor(log10(size)) - 1);
    return unit * round(size / unit);
}

static inline fw_word fw_say_length(const fw_problem *problem, double length) {
    return fw_say_roughly(&problem->message_units, FW_LENGTH, length);
}

/* wave_cells.c */

/* That of long waves, unless they nearly stand still. */
double fw_carrying_speed(const fw_film *film);

/* The integral model's cut-off wavenumber on a vertical wall. It has a value even where no wave
 * grows. */
double fw_rough_cutoff(const fw_film *film);

/* For a small wave that is carried so far. */
double fw_cell_for_wave(const fw_problem *problem, double k, double distance);

/* Where the film carries what the formulas put into it. A sudden change makes a front about `front`
 * wide, if that is not 0. */
typedef struct {
    double speed, distance, front;
} fw_carriage;

typedef struct {
    double of_shapes, of_waves; /* the highest wavenumbers; 0 if there is none */
} fw_wavenumbers;

fw_status fw_follow_formulas(const fw_problem *problem, fw_carriage way, fw_need *cell,
                             fw_wavenumbers *found, fw_grid_choice *choice, fw_error *error);

/* The highest that any forcing gives the film along x; 0 if there is none. */
fw_status fw_forcing_wavenumber(const fw_problem *problem, double *k, fw_error *error);

fw_status fw_choose_for_waves(const fw_problem *problem, fw_grid_choice *choice, fw_error *error);

/* paper_cells.c: for a forced wave that stays in the domain for so long. */
void fw_require_for_papers_schemes(const fw_problem *problem, double k, double time, fw_need *cell);

/* jet_cells.c */
fw_status fw_choose_for_jet(const fw_problem *given, bool has_cells, fw_foot_refinement *refinement,
                            fw_grid_choice *choice, fw_error *error);

/* span_cells.c */
fw_status fw_choose_across(const fw_problem *problem, fw_grid_choice *choice, fw_error *error);

#endif
