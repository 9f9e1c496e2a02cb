#include "io/case/dimension.h"

#include <math.h>
#include <stdlib.h>

#include "formula/postfix.h"

double fw_dimension_of(fw_quantity quantity) {
    const double time = 1, length = M_PI, thickness = M_E;
    const double dimensions[] = {[FW_THICKNESS] = thickness,
                                 [FW_LENGTH] = length,
                                 [FW_TIME] = time,
                                 [FW_FREQUENCY] = -time,
                                 [FW_FLOW_RATE] = thickness + length - time,
                                 [FW_PRESSURE] = M_SQRT2,
                                 [FW_SHEAR] = M_LN10,
                                 [FW_VELOCITY] = length - time,
                                 [FW_WAVENUMBER] = -length};
    return fw_is_scaled(quantity) ? dimensions[quantity] : 0;
}

bool fw_same_dimension(double a, double b) {
    return fabs(a - b) < 1e-9;
}

typedef struct {
    double dimension;
    double number; /* NaN unless it is a plain one */
    unsigned uses;
} term;

static void demand_alike(term a, term b, fw_dimensions *found) {
    if (a.number == 0 || b.number == 0 || fw_same_dimension(a.dimension, b.dimension))
        return;
    /* The model's own relations, such as h^3/3 - h, are not meant in units. */
    found->mixed |= !((a.uses | b.uses) & FW_USES_H) &&
                    (fw_same_dimension(a.dimension, 0) || fw_same_dimension(b.dimension, 0));
    found->mixed_uses |= (fw_same_dimension(a.dimension, 0) ? 0 : a.uses) |
                         (fw_same_dimension(b.dimension, 0) ? 0 : b.uses);
}

static double dimension_after(fw_operation operation, const term *operand, fw_dimensions *found) {
    const term pure = {0, 1, 0};
    switch (operation) {
    case FW_OP_NEGATE:
    case FW_OP_ABS:
        return operand[0].dimension;
    case FW_OP_SQRT:
        return operand[0].dimension / 2;
    case FW_OP_CBRT:
        return operand[0].dimension / 3;
    case FW_OP_MULTIPLY:
        return operand[0].dimension + operand[1].dimension;
    case FW_OP_DIVIDE:
        return operand[0].dimension - operand[1].dimension;
    case FW_OP_POWER:
        demand_alike(operand[1], pure, found);
        return isnan(operand[1].number) ? operand[0].dimension
                                        : operand[0].dimension * operand[1].number;
    case FW_OP_CHOOSE:
        return dimension_after(FW_OP_ADD, operand + 1, found);
    case FW_OP_SIGN:
    case FW_OP_AND:
    case FW_OP_OR:
        return 0;
    default:
        demand_alike(operand[0], operation < FW_OP_MIN ? pure : operand[1], found);
    }
    if (operation < FW_OP_MIN || operation >= FW_OP_LESS)
        return 0;
    return operand[fw_same_dimension(operand[0].dimension, 0)].dimension;
}

static term variable(unsigned which) {
    const fw_quantity quantity = which == FW_USES_T   ? FW_TIME
                                 : which == FW_USES_H ? FW_THICKNESS
                                                      : FW_LENGTH;
    return (term){fw_dimension_of(quantity), NAN, which};
}

static void analyse(const fw_postfix *formula, const double *of_numbers, term *stack,
                    fw_dimensions *found) {
    term *next = stack;
    for (int k = 0; k < formula->count; k++, next++) {
        const fw_instruction step = formula->instructions[k];
        const int operands = fw_operand_count(step.operation);
        next -= operands;
        if (operands == 0) {
            *next = step.operation == FW_OP_NUMBER ? (term){*of_numbers++, step.number, 0}
                                                   : variable((unsigned)step.number);
            continue;
        }
        term result = {dimension_after(step.operation, next, found),
                       step.operation == FW_OP_NEGATE ? -next->number : NAN, 0};
        for (int n = 0; n < operands; n++)
            result.uses |= next[n].uses;
        result.uses = fw_same_dimension(result.dimension, 0) ? 0 : result.uses;
        *next = result;
    }
    found->of_value = stack->dimension;
    found->value_uses = stack->uses;
}

fw_status fw_analyse_dimensions(const char *text, const double *of_numbers, fw_dimensions *found,
                                fw_error *error) {
    fw_postfix formula;
    fw_error too_long;
    term *stack = NULL;
    *found = (fw_dimensions){0};
    if (fw_postfix_of(text, &formula, &too_long) != FW_OK)
        return FW_OK;
    const fw_status status = FW_NEW(stack, formula.count, error);
    if (status == FW_OK)
        analyse(&formula, of_numbers, stack, found);
    free(stack);
    fw_postfix_free(&formula);
    return status;
}
