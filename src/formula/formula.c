#include "formula/formula.h"

#include <math.h>
#include <muParserDLL.h>

const char *const fw_function_names[] = {
    "sin", "cos",   "tan",  "asin", "acos", "atan", "sinh",  "cosh", "tanh", "exp", "log",
    "ln",  "log10", "sqrt", "cbrt", "abs",  "sign", "floor", "erf",  "min",  "max", NULL};

fw_status fw_formula_open(fw_formula *formula, const fw_expression *expression, fw_error *error) {
    *formula = (fw_formula){.expression = expression, .h = expression->usual_h};
    if (!expression->text || (!expression->uses && !isnan(expression->value)))
        return FW_OK;
    muParserHandle_t parser = formula->parser = mupCreate(muBASETYPE_FLOAT);
    if (!parser)
        return FW_NO_MEMORY(error);
    mupDefineVar(parser, "x", &formula->x);
    mupDefineVar(parser, "z", &formula->z);
    mupDefineVar(parser, "t", &formula->t);
    mupDefineVar(parser, "h", &formula->h);
    mupDefineFun1(parser, "log", log, 1); /* base 10 in some versions of muparser */
    mupDefineFun1(parser, "erf", erf, 1);
    mupDefineFun1(parser, "cbrt", cbrt, 1);
    mupDefineFun1(parser, "floor", floor, 1);
    mupSetExpr(parser, expression->text);
    if (!mupError(parser)) {
        mupEval(parser); /* the first evaluation parses */
        if (!mupError(parser))
            return FW_OK;
    }
    fw_error_set(error, "%s", mupGetErrorMsg(parser));
    fw_formula_close(formula);
    return FW_BAD_INPUT;
}

void fw_formula_close(fw_formula *formula) {
    if (formula->parser)
        mupRelease(formula->parser);
    formula->parser = NULL;
}

double fw_formula_at(fw_formula *formula, double x, double z, double t) {
    if (!formula->parser)
        return formula->expression->text ? formula->expression->value : 0;
    formula->x = x;
    formula->z = z;
    formula->t = t;
    return mupEval(formula->parser);
}

fw_status fw_formula_row(fw_formula *formula, const double *x, const double *h, int count, double z,
                         double t, double *values, fw_error *error) {
    const unsigned uses = formula->expression->uses;
    for (int i = 0; i < count; i++) {
        if (i > 0 && !(uses & FW_USES_X) && (!(uses & FW_USES_H) || h[i] == h[i - 1])) {
            values[i] = values[i - 1];
            continue;
        }
        if (uses & FW_USES_H)
            formula->h = h[i];
        values[i] = fw_formula_at(formula, x[i], z, t);
        if (!isfinite(values[i]))
            return FW_REFUSE(error,
                             "%s: the formula is not finite at %s; look for a "
                             "division by zero, or a root or logarithm of a negative number",
                             formula->expression->origin,
                             fw_say_place(formula->expression->message_units, x[i], z, t).chars);
    }
    return FW_OK;
}
