/* muparser does the parsing here too. It gets the formula with every sign respelled as an operator
 * of ours, and evaluating that once calls them in order. */
#include "formula/postfix.h"

#include <ctype.h>
#include <muParserDLL.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "formula/formula.h"

/* Its operators take no context. */
static _Thread_local fw_postfix *recording;

static double record(fw_operation operation, double number) {
    recording->instructions[recording->count++] = (fw_instruction){operation, number};
    return 0;
}

static double on_number(double number) {
    return record(FW_OP_NUMBER, number);
}
static double on_variable(double bit) {
    return record(FW_OP_VARIABLE, bit);
}

/* The first argument says which function. min and max take any number of others. */
static double on_function(const double *arguments, int count) {
    const fw_operation function = (fw_operation)arguments[0];
    for (int k = fw_operand_count(function); k < count; k++)
        record(function, 0);
    return 0;
}

static double on_else(double a, double b) {
    return a + b;
}

#define RECORDER(NAME)                            \
    static double on_##NAME(double a, double b) { \
        return record(FW_OP_##NAME, a + b);       \
    }
// clang-format off
RECORDER(AT_MOST) RECORDER(AT_LEAST) RECORDER(EQUAL) RECORDER(UNEQUAL) RECORDER(AND) RECORDER(OR)
RECORDER(LESS) RECORDER(GREATER) RECORDER(ADD) RECORDER(SUBTRACT) RECORDER(MULTIPLY)
RECORDER(DIVIDE) RECORDER(POWER) RECORDER(CHOOSE) RECORDER(NEGATE)

/* `a ? b : c` becomes `a CHOOSE (b) else c`, and `-a` becomes `0 NEGATE a`. */
static const struct {
    const char *sign, *before, *after;
    double (*recorder)(double, double);
    int precedence;
    bool from_right;
} operators[] = {
    {"<=", "", "", on_AT_MOST, 4}, {">=", "", "", on_AT_LEAST, 4}, {"==", "", "", on_EQUAL, 4},
    {"!=", "", "", on_UNEQUAL, 4}, {"<", "", "", on_LESS, 4},      {">", "", "", on_GREATER, 4},
    {"&&", "", "", on_AND, 3},     {"||", "", "", on_OR, 2},       {"+", "", "", on_ADD, 5},
    {"-", "", "", on_SUBTRACT, 5}, {"*", "", "", on_MULTIPLY, 6},  {"/", "", "", on_DIVIDE, 6},
    {"^", "", "", on_POWER, 7, true}, {"?", "", "(", on_CHOOSE, 1, true},
    {":", ")", "", on_else, 1, true}, {"-", "0", "", on_NEGATE, 7, true}};
// clang-format on

enum { NEGATION = FW_COUNT(operators) - 1 };

static fw_word operator_name(int k) {
    return (fw_word){{'$', (char)('a' + k)}};
}

/* These two return the length of what they have respelled. */
static size_t respell_word(const char *at, fw_text *out) {
    static const char *const variables[] = {"x", "z", "t", "h", NULL};
    if (!isalpha((unsigned char)*at)) {
        char *end = NULL;
        fw_text_add(out, "n(%s)", fw_exact(strtod(at, &end)).chars);
        return (size_t)(end - at);
    }
    char name[8];
    const size_t length = strspn(at, "abcdefghijklmnopqrstuvwxyz01");
    snprintf(name, sizeof name, "%.*s", (int)length, at);
    if (at[length] != '(') {
        fw_text_add(out, "v(%d)", 1 << fw_find_word(variables, name));
        return length;
    }
    fw_text_add(out, "f(%d,", fw_find_word(fw_function_names, name));
    return length + 1;
}

static size_t respell_sign(const char *at, bool after_operand, fw_text *out) {
    if (strchr("(),", *at)) {
        fw_text_add(out, "%c", *at);
        return 1;
    }
    if (*at == '+' && !after_operand)
        return 1;
    int k = after_operand ? 0 : NEGATION;
    while (k < NEGATION && !fw_starts_with(at, operators[k].sign))
        k++;
    fw_text_add(out, "%s %s %s", operators[k].before, operator_name(k).chars, operators[k].after);
    return strlen(operators[k].sign);
}

static fw_status evaluate_once(const char *respelled, fw_error *error) {
    muParserHandle_t parser = mupCreate(muBASETYPE_FLOAT);
    if (!parser)
        return FW_NO_MEMORY(error);
    mupDefineFun1(parser, "n", on_number, 0);
    mupDefineFun1(parser, "v", on_variable, 0);
    mupDefineMultFun(parser, "f", on_function, 0);
    for (int k = 0; k < FW_COUNT(operators); k++)
        mupDefineOprt(parser, operator_name(k).chars, operators[k].recorder,
                      operators[k].precedence,
                      operators[k].from_right ? muOPRT_ASCT_RIGHT : muOPRT_ASCT_LEFT, 0);
    mupSetExpr(parser, respelled);
    bool failed = mupError(parser);
    if (!failed) {
        mupEval(parser);
        failed = mupError(parser);
    }
    const fw_status status = failed ? FW_REFUSE(error, "%s", mupGetErrorMsg(parser)) : FW_OK;
    mupRelease(parser);
    return status;
}

fw_status fw_postfix_of(const char *text, fw_postfix *postfix, fw_error *error) {
    fw_text out = {0};
    char *respelled = NULL;
    *postfix = (fw_postfix){0};
    FW_TRY(FW_NEW(postfix->instructions, strlen(text), error));
    for (const char *at = text; *at;) {
        const bool after_operand = at > text && (isalnum((unsigned char)at[-1]) || at[-1] == ')');
        at += isalnum((unsigned char)*at) ? respell_word(at, &out)
                                          : respell_sign(at, after_operand, &out);
    }
    fw_status status = fw_text_take(&out, &respelled, error);
    recording = postfix;
    if (status == FW_OK)
        status = evaluate_once(respelled, error);
    recording = NULL;
    free(respelled);
    if (status != FW_OK)
        fw_postfix_free(postfix);
    return status;
}

void fw_postfix_free(fw_postfix *postfix) {
    free(postfix->instructions);
    *postfix = (fw_postfix){0};
}

int fw_operand_count(fw_operation operation) {
    if (operation < FW_OP_MIN || operation == FW_OP_NEGATE)
        return 1;
    if (operation <= FW_OP_OR)
        return 2;
    return operation == FW_OP_CHOOSE ? 3 : 0;
}
