/* muparser does the parsing here too. It gets the formula with every sign respelled as an operator
 * of ours, and evaluating that once calls them in order. The respelling must not grow, since
 * muparser limits its length: so every operand is a 1, and is put back afterwards. */
#include "formula/postfix.h"

#include <ctype.h>
#include <muParserDLL.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "formula/formula.h"

/* An operation, and a bit for each operand of it that is a plain number or variable. */
typedef struct {
    fw_operation operation;
    unsigned plain;
} call;

typedef struct {
    fw_instruction *operands; /* in the order of the text */
    call *calls;
    int operand_count, call_count;
} recording;

/* muparser's operators take no context. */
static _Thread_local recording *current;

/* An operand is 1, and the result of a call 0. */
static double record(fw_operation operation, double plain) {
    current->calls[current->call_count++] = (call){operation, (unsigned)plain};
    return 0;
}

/* The first argument says which function. min and max take any number of others. */
static double on_function(const double *arguments, int count) {
    const fw_operation function = (fw_operation)arguments[0];
    if (fw_operand_count(function) == 1)
        return record(function, arguments[1]);
    double result = arguments[count - 1];
    for (int k = count - 2; k > 0; k--)
        result = record(function, arguments[k] + 2 * result);
    return result;
}

static double on_else(double a, double b) {
    return a + 2 * b;
}

static double on_negation(double nothing, double a) {
    (void)nothing;
    return record(FW_OP_NEGATE, a);
}

#define RECORDER(NAME)                            \
    static double on_##NAME(double a, double b) { \
        return record(FW_OP_##NAME, a + 2 * b);   \
    }
// clang-format off
RECORDER(AT_MOST) RECORDER(AT_LEAST) RECORDER(EQUAL) RECORDER(UNEQUAL) RECORDER(AND) RECORDER(OR)
RECORDER(LESS) RECORDER(GREATER) RECORDER(ADD) RECORDER(SUBTRACT) RECORDER(MULTIPLY)
RECORDER(DIVIDE) RECORDER(POWER) RECORDER(CHOOSE)

/* `a ? b : c` becomes `a CHOOSE (b) else c`, and `-a` becomes `0 negation a`. */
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
    {":", ")", "", on_else, 1, true}, {"-", "0", "", on_negation, 7, true}};
// clang-format on

enum { NEGATION = FW_COUNT(operators) - 1 };

/* Letters that cannot go on a number. */
static const char operator_names[] = "GHJKLMNOQRSTUVWY";

/* These two return the length of what they have respelled. */
static size_t respell_word(const char *at, fw_text *out, recording *found) {
    static const char *const variables[] = {"x", "z", "t", "h", NULL};
    char name[8], *end = NULL;
    const double number = strtod(at, &end);
    const bool is_name = isalpha((unsigned char)*at);
    const size_t length = is_name ? strspn(at, "abcdefghijklmnopqrstuvwxyz01") : (size_t)(end - at);
    snprintf(name, sizeof name, "%.*s", (int)length, at);
    if (at[length] == '(') {
        fw_text_add(out, "@(%d,", fw_find_word(fw_function_names, name));
        return length + 1;
    }
    found->operands[found->operand_count++] =
        is_name ? (fw_instruction){FW_OP_VARIABLE, 1 << fw_find_word(variables, name)}
                : (fw_instruction){FW_OP_NUMBER, number};
    fw_text_add(out, "1");
    return length;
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
    fw_text_add(out, "%s%c%s", operators[k].before, operator_names[k], operators[k].after);
    return strlen(operators[k].sign);
}

static fw_status evaluate_once(const char *respelled, fw_error *error) {
    muParserHandle_t parser = mupCreate(muBASETYPE_FLOAT);
    if (!parser)
        return FW_NO_MEMORY(error);
    mupDefineNameChars(parser, "@");
    mupDefineMultFun(parser, "@", on_function, 0);
    for (int k = 0; k < FW_COUNT(operators); k++)
        mupDefineOprt(parser, (char[]){operator_names[k], '\0'}, operators[k].recorder,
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

/* From the end: each call opens a slot per operand, which a plain one or an earlier call fills. */
static void interleave(recording found, bool *slots, fw_postfix *postfix) {
    postfix->count = found.operand_count + found.call_count;
    int open = 1;
    slots[0] = found.call_count == 0;
    for (int k = postfix->count - 1; k >= 0; k--) {
        if (slots[--open]) {
            postfix->instructions[k] = found.operands[--found.operand_count];
            continue;
        }
        const call last = found.calls[--found.call_count];
        postfix->instructions[k] = (fw_instruction){last.operation};
        for (int n = 0; n < fw_operand_count(last.operation); n++)
            slots[open++] = last.plain >> n & 1;
    }
}

static fw_status record_calls(const char *text, recording *found, fw_error *error) {
    fw_text out = {0};
    char *respelled = NULL;
    FW_TRY(FW_NEW(found->operands, strlen(text), error));
    FW_TRY(FW_NEW(found->calls, strlen(text), error));
    for (const char *at = text; *at;) {
        const bool after_operand = at > text && (isalnum((unsigned char)at[-1]) || at[-1] == ')');
        at += isalnum((unsigned char)*at) ? respell_word(at, &out, found)
                                          : respell_sign(at, after_operand, &out);
    }
    FW_TRY(fw_text_take(&out, &respelled, error));
    current = found;
    const fw_status status = evaluate_once(respelled, error);
    current = NULL;
    free(respelled);
    return status;
}

fw_status fw_postfix_of(const char *text, fw_postfix *postfix, fw_error *error) {
    recording found = {0};
    bool *slots = NULL;
    *postfix = (fw_postfix){0};
    fw_status status = record_calls(text, &found, error);
    if (status == FW_OK)
        status = FW_NEW(slots, strlen(text), error);
    if (status == FW_OK)
        status = FW_NEW(postfix->instructions, strlen(text), error);
    if (status == FW_OK)
        interleave(found, slots, postfix);
    free(slots);
    free(found.operands);
    free(found.calls);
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
