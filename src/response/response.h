/* The ripple that a small swing of a jet leaves, by linear theory about the steady film.
 * docs/response.md has the method. Not collective. */
#ifndef FW_RESPONSE_RESPONSE_H
#define FW_RESPONSE_RESPONSE_H

#include <complex.h>

#include "problem/problem.h"

/* The input swings by sin(2 pi f t) cos(kz z) about its value in `jet`. */
typedef struct {
    const fw_problem *problem; /* gives the film, the nozzle and grid.refine_x */
    fw_jet_state jet;
    fw_jet_input input;
    double height; /* above the jet */
    double kz;
} fw_swing;

/* For a swing of 1. The caller sets the frequency. */
typedef struct {
    double frequency;
    double complex h;  /* its size and phase at that height */
    double largest;    /* its size where that is greatest, above the jet */
    double strain;     /* the largest change of h over h, down to the run-back's foot */
    double steepening; /* 1 where a front would form */
    double doubt;      /* how far the last two grids differed, as a share */
} fw_ripple;

/* Grids are refined until they differ by less. */
#define FW_RIPPLE_AGREEMENT 0.01

/* FW_BREAKDOWN if no steady film is found. */
fw_status fw_find_response(const fw_swing *swing, fw_ripple *ripples, int count, fw_error *error);

/* The cells resolve no faster swing. */
static inline double fw_highest_frequency(const fw_jet_state *jet) {
    return 10 / jet->pressure_width;
}

/* What counts as a large change of the input. */
static inline double fw_size_of_input(const fw_swing *swing) {
    return swing->input == FW_JET_POSITION ? swing->jet.pressure_width
                                           : swing->jet.inputs[swing->input];
}

static inline fw_jet_state fw_swung_jet(const fw_swing *swing, double by) {
    const double usual =
        swing->input == FW_JET_POSITION ? swing->jet.position : swing->jet.inputs[swing->input];
    return fw_jet_with(&swing->problem->jet, &swing->jet, swing->input, usual + by);
}

/* linearity.c: the largest swing whose ripple is in proportion to it, to about 3 %. The first is
 * the limit that the gas alone sets, at any frequency. */
double fw_linear_gas_limit(const fw_swing *swing);
double fw_linear_limit(const fw_swing *swing, const fw_ripple *ripple);

#endif
