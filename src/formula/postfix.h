/* A formula as a list of operations in the order of their evaluation, for what muparser's own
 * evaluation cannot tell: its range over an interval, and its dimension. */
#ifndef FW_FORMULA_POSTFIX_H
#define FW_FORMULA_POSTFIX_H

#include "base/error.h"

typedef enum {
    /* The functions, in the order of fw_function_names. */
    FW_OP_SIN,
    FW_OP_COS,
    FW_OP_TAN,
    FW_OP_ASIN,
    FW_OP_ACOS,
    FW_OP_ATAN,
    FW_OP_SINH,
    FW_OP_COSH,
    FW_OP_TANH,
    FW_OP_EXP,
    FW_OP_LOG,
    FW_OP_LN,
    FW_OP_LOG10,
    FW_OP_SQRT,
    FW_OP_CBRT,
    FW_OP_ABS,
    FW_OP_SIGN,
    FW_OP_FLOOR,
    FW_OP_ERF,
    FW_OP_MIN,
    FW_OP_MAX,
    /* Two operands, as the last two functions have. */
    FW_OP_ADD,
    FW_OP_SUBTRACT,
    FW_OP_MULTIPLY,
    FW_OP_DIVIDE,
    FW_OP_POWER,
    FW_OP_LESS,
    FW_OP_AT_MOST,
    FW_OP_GREATER,
    FW_OP_AT_LEAST,
    FW_OP_EQUAL,
    FW_OP_UNEQUAL,
    FW_OP_AND,
    FW_OP_OR,
    /* The rest. */
    FW_OP_NEGATE,
    FW_OP_CHOOSE,
    FW_OP_NUMBER,
    FW_OP_VARIABLE
} fw_operation;

typedef struct {
    fw_operation operation;
    double number; /* of a variable, its FW_USES_* bit */
} fw_instruction;

typedef struct {
    fw_instruction *instructions;
    int count;
} fw_postfix;

/* `text` is that of a valid fw_expression. Its numbers come out in the order that it has them. */
fw_status fw_postfix_of(const char *text, fw_postfix *postfix, fw_error *error);
void fw_postfix_free(fw_postfix *postfix);

int fw_operand_count(fw_operation operation);

#endif
