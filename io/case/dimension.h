/* Dimensional analysis of a formula, to find the bare numbers in it that stand for a time or a
 * length. A dimension is one number: the sum of its powers times incommensurate weights. */
#ifndef FW_IO_CASE_DIMENSION_H
#define FW_IO_CASE_DIMENSION_H

#include "formula/formula.h"

double fw_dimension_of(fw_quantity quantity);
bool fw_same_dimension(double a, double b);

typedef struct {
    double of_value;
    unsigned value_uses; /* the variables that give it that */
    bool mixed; /* it adds a bare number to a quantity, compares them, or takes a function of one */
    unsigned mixed_uses; /* the variables that are in those */
} fw_dimensions;

/* `of_numbers` holds the dimension of each number in the text, in order. */
fw_status fw_analyse_dimensions(const char *text, const double *of_numbers, fw_dimensions *found,
                                fw_error *error);

#endif
