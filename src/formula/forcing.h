/* The formulas that drive a film, as one list. The table of keys says which they are. */
#ifndef FW_FORMULA_FORCING_H
#define FW_FORMULA_FORCING_H

#include "formula/formula.h"

/* Where a formula acts. They are bits, so that a question can be about several. */
enum { FW_AT_START = 1, FW_AT_INLET = 2, FW_IN_GAS = 4, FW_IN_JET = 8 };

typedef struct {
    const fw_expression *formula;
    unsigned acts;
    double width; /* if the formula is the position of something: its size. Else infinite */
} fw_forcing_term;

enum { FW_MOST_FORCING_TERMS = 16 };

typedef struct {
    fw_forcing_term terms[FW_MOST_FORCING_TERMS]; /* only those that vary */
    int count;
    double wave_frequency, noise_frequency; /* of the inlet; 0 for none */
    double noise_wavenumber;                /* the highest in the initial noise; 0 for none */
} fw_forcing;

#endif
