/* Ranges of a formula's variables. */
#ifndef FW_FORMULA_LATTICE_H
#define FW_FORMULA_LATTICE_H

typedef struct {
    double low, high;
} fw_interval;

/* Where a formula is evaluated: the ranges of the points, and their least spacings. */
typedef struct {
    fw_interval x, z;
    double dx, dz;
} fw_lattice;

/* How many points stand for an axis that has none of its own yet. */
enum { FW_SURVEY_SAMPLES = 8192 };

#endif
