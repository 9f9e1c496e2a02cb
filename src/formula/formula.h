/* Formulas of x, z, t and h, evaluated by muparser. */
#ifndef FW_FORMULA_FORMULA_H
#define FW_FORMULA_FORMULA_H

#include <stdbool.h>

#include "base/quantity.h"

enum { FW_USES_X = 1, FW_USES_Z = 2, FW_USES_T = 4, FW_USES_H = 8 };

/* A dimensionless formula in which every name but the four variables is already a number. */
typedef struct {
    char *text;   /* NULL when the key is not set */
    char *origin; /* "file:line: key", for messages */
    unsigned uses;
    double value;                          /* when it uses no variable */
    const fw_message_units *message_units; /* of its case */
    fw_message_unit unit;
    double usual_h; /* stands for h in a survey */
} fw_expression;

static inline bool fw_expression_is_zero(const fw_expression *expression) {
    return !expression->text || (!expression->uses && expression->value == 0);
}

extern const char *const fw_function_names[]; /* NULL-terminated */

/* An expression ready to evaluate. The parser points into it, so it must not be moved. */
typedef struct {
    const fw_expression *expression;
    void *parser;
    double x, z, t, h;
} fw_formula;

/* `expression` must outlive the formula; one that is not set evaluates to 0. */
fw_status fw_formula_open(fw_formula *formula, const fw_expression *expression, fw_error *error);
void fw_formula_close(fw_formula *formula);

double fw_formula_at(fw_formula *formula, double x, double z, double t);

/* Evaluates along a row, once only if x plays no part. `h` may be NULL unless the formula uses it.
 * Refuses a value that is not finite. */
fw_status fw_formula_row(fw_formula *formula, const double *x, const double *h, int count, double z,
                         double t, double *values, fw_error *error);

#endif
