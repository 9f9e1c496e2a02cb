/* This only walks the words of a value, to respell them and to find where the unit starts; muparser
 * parses the result. It also stops what muparser lets pass in silence: `1,5` and `x=5`. */
#include "io/case/value.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "io/files/text_file.h"

#define NAME_LETTERS FW_DIGITS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_."

enum { LONGEST_FORMULA = 16000, LONGEST_RESPELLED = 19990, DEEPEST = 100 };

/* What lies between commas, ?, :, && and || at one depth of parentheses. */
typedef struct {
    bool compares, orders; /* it has a comparison; the last one is < or > */
    bool after_logic;
    size_t operand;      /* where the one after that comparison starts in the output */
    int operand_numbers; /* and in the numbers */
} clause;

typedef struct {
    const char *at;
    fw_text out;
    unsigned uses;
    int depth, words;
    clause clauses[DEEPEST + 1]; /* by depth */
    bool after_operand;
    double last_number;
    double *dimensions; /* of the numbers so far */
    int numbers;
    bool dimensional;
    bool converts_angles, in_degrees;
    int angle_depth; /* of the outermost sine, cosine or tangent that is open; else 0 */
    fw_name_lookup *lookup;
    void *context;
} walk;

static fw_status take_number(walk *w, double number, double dimension, fw_error *error) {
    if (!isfinite(number))
        return FW_REFUSE(error, "a number in it is not finite; check its exponent");
    fw_text_add(&w->out, signbit(number) ? "(%s)" : "%s", fw_exact(number).chars);
    w->last_number = number;
    w->dimensions[w->numbers++] = dimension;
    w->dimensional |= dimension != 0;
    w->after_operand = true;
    return FW_OK;
}

static bool opens_angle(const walk *w) {
    static const char *const functions[] = {"sin(", "cos(", "tan(", NULL};
    return w->out.length >= 4 && fw_find_word(functions, w->out.chars + w->out.length - 4) >= 0;
}

/* Degrees become radians where they are all that a sine, cosine or tangent is taken of. */
static fw_status take_degrees(walk *w, const char *name, double *angle, fw_error *error) {
    if (opens_angle(w) && w->at[strspn(w->at, " \t")] == ')')
        *angle *= M_PI / 180;
    else if (w->angle_depth > 0 && !w->converts_angles)
        return FW_REFUSE(error, "%s is in degrees, and the function takes radians; write %s*pi/180",
                         name, name);
    else
        w->in_degrees = !w->converts_angles;
    return FW_OK;
}

static fw_status take_name(walk *w, fw_error *error) {
    char name[100];
    const size_t length = strspn(w->at, NAME_LETTERS);
    snprintf(name, sizeof name, "%.*s", (int)length, w->at);
    w->at += length;
    if (w->at[strspn(w->at, " \t")] == '(') {
        const int function = fw_find_word(fw_function_names, name);
        if (function >= 0) {
            fw_text_add(&w->out, "%s", fw_function_names[function]);
            return FW_OK;
        }
        fw_error_set(error, "unknown function '%s' (a product needs a *); there are ", name);
        fw_error_list(error, fw_function_names);
        return FW_BAD_INPUT;
    }
    fw_meaning meaning = {.number = M_PI};
    if (strcasecmp(name, "pi") != 0)
        FW_TRY(w->lookup ? w->lookup(w->context, name, &meaning, error)
                         : FW_REFUSE(error, "'%s' is not a number", name));
    FW_TRY(meaning.in_degrees ? take_degrees(w, name, &meaning.number, error) : FW_OK);
    if (!meaning.variable)
        return take_number(w, meaning.number, meaning.dimension, error);
    fw_text_add(&w->out, "%c", tolower((unsigned char)*name));
    w->uses |= meaning.variable;
    w->after_operand = true;
    return FW_OK;
}

/* muparser folds constants beside && and || as integers, so each side is made a comparison. */
static void end_clause(walk *w, bool before_logic) {
    clause *c = &w->clauses[w->depth];
    if ((before_logic || c->after_logic) && !c->compares)
        fw_text_add(&w->out, "!=0");
    *c = (clause){.after_logic = before_logic};
}

/* a < t < b means a < t && t < b, and not what muparser would make of it. */
static fw_status take_comparison(walk *w, const char *sign, fw_error *error) {
    clause *c = &w->clauses[w->depth];
    const bool orders = *sign == '<' || *sign == '>';
    if (orders && c->orders && w->out.length <= LONGEST_RESPELLED && !w->out.failed) {
        char *middle = NULL;
        FW_TRY(fw_format(&middle, error, "%s", w->out.chars + c->operand));
        fw_text_add(&w->out, "&&%s", middle);
        free(middle);
        for (int k = c->operand_numbers, end = w->numbers; k < end; k++)
            w->dimensions[w->numbers++] = w->dimensions[k];
    }
    fw_text_add(&w->out, "%s", sign);
    *c = (clause){true, orders, c->after_logic, w->out.length, w->numbers};
    return FW_OK;
}

static fw_status take_sign(walk *w, fw_error *error) {
    static const char *const signs[] = {"==", "!=", "<=", ">=", "<", ">", "&&", "||", "**"};
    enum { LOGIC = 6, POWER = 8 };
    const char sign = *w->at;
    w->after_operand = sign == ')';
    for (int k = 0; k < FW_COUNT(signs); k++) {
        if (!fw_starts_with(w->at, signs[k]))
            continue;
        w->at += strlen(signs[k]);
        if (k < LOGIC)
            return take_comparison(w, signs[k], error);
        if (k < POWER)
            end_clause(w, true);
        fw_text_add(&w->out, "%s", k == POWER ? "^" : signs[k]);
        return FW_OK;
    }
    if (sign == ',' && w->depth == 0)
        return FW_REFUSE(error, "a comma outside a function is ambiguous; write decimals with a "
                                "point, no thousands separator, and lists under [sweep]");
    if (!strchr("+-*/^()?:,", sign))
        return FW_REFUSE(error,
                         "a formula cannot hold '%.20s'; it has numbers, names, functions, + - * / "
                         "^ ( ) and comparisons such as <= and ==",
                         w->at);
    if (strchr(")?:,", sign))
        end_clause(w, false);
    w->depth += (sign == '(') - (sign == ')');
    if (w->depth < 0)
        return FW_REFUSE(error,
                         "not a valid formula: a ) has no ( before it; check its parentheses");
    if (w->depth > DEEPEST)
        return FW_REFUSE(error, "more than %d parentheses deep; simplify the formula", DEEPEST);
    fw_text_add(&w->out, "%c", *w->at++);
    if (w->angle_depth > w->depth || (w->angle_depth == 0 && opens_angle(w)))
        w->angle_depth = sign == '(' ? w->depth : 0;
    return FW_OK;
}

/* Stops at the end, or at a unit: a word that follows an operand with no sign between them. */
static fw_status respell(walk *w, fw_error *error) {
    for (w->at += strspn(w->at, " \t"); *w->at; w->at += strspn(w->at, " \t"), w->words++) {
        const unsigned char letter = (unsigned char)*w->at;
        double number = 0;
        const size_t length = fw_scan_number(w->at, &number);
        if (w->after_operand && (length || isalpha(letter) || letter >= 0x80 || letter == '%')) {
            if (w->depth == 0 && (!length || fw_starts_with(w->at, "1/")))
                return FW_OK;
            return FW_REFUSE(error,
                             "a sign is missing before '%.20s'; a product needs a *, a number has "
                             "no spaces or second point, and a unit goes at the very end",
                             w->at);
        }
        w->at += length;
        FW_TRY(length            ? take_number(w, number, 0, error)
               : isalpha(letter) ? take_name(w, error)
                                 : take_sign(w, error));
    }
    return FW_OK;
}

/* A lone "0,25" can only be a decimal comma; "1,500" may also be fifteen hundred. */
static void mend_decimal_comma(char *text) {
    text += *text == '-';
    char *comma = text + strspn(text, FW_DIGITS);
    if (comma == text || *comma != ',' || strpbrk(comma + 1, ",.("))
        return;
    const size_t decimals = strspn(comma + 1, FW_DIGITS);
    if (decimals > 0 && (decimals != 3 || *text == '0'))
        *comma = '.';
}

static fw_status evaluate(fw_expression *formula, fw_error *error) {
    fw_formula compiled;
    formula->value = NAN;
    if (fw_formula_open(&compiled, formula, error) != FW_OK) {
        const fw_error cause = *error;
        return FW_REFUSE(error,
                         "not a valid formula (%s, in %.200s); check its signs and parentheses",
                         cause.message, formula->text);
    }
    const double value = formula->uses ? NAN : fw_formula_at(&compiled, 0, 0, 0);
    fw_formula_close(&compiled);
    formula->value = value;
    if (!formula->uses && !isfinite(value))
        return FW_REFUSE(error,
                         "%.200s is not finite; look for a division by zero, or a root or "
                         "logarithm of a negative number",
                         formula->text);
    return FW_OK;
}

static fw_status read_plain(walk *w, fw_value *value, fw_error *error) {
    FW_TRY(FW_NEW(w->dimensions, strlen(w->at) + (strpbrk(w->at, "<>") ? 2 * LONGEST_RESPELLED : 0),
                  error));
    FW_TRY(respell(w, error));
    end_clause(w, false);
    if (w->out.length > LONGEST_RESPELLED)
        return FW_REFUSE(error, "longer than %d characters once its names are numbers; shorten it",
                         LONGEST_RESPELLED);
    snprintf(value->unit, sizeof value->unit, "%s", w->at);
    FW_TRY(fw_text_take(&w->out, &value->formula.text, error));
    value->formula.uses = w->uses;
    value->in_degrees = w->in_degrees;
    value->formula.value = w->last_number;
    const bool one_number = w->words == 1 && w->after_operand && !w->uses && w->depth == 0;
    FW_TRY(one_number ? FW_OK : evaluate(&value->formula, error));
    return w->dimensional || w->uses ? fw_analyse_dimensions(value->formula.text, w->dimensions,
                                                             &value->dimensions, error)
                                     : FW_OK;
}

fw_status fw_value_read(const char *written, fw_name_lookup *lookup, void *context, fw_value *value,
                        fw_error *error) {
    *value = (fw_value){0};
    if (strlen(written) > LONGEST_FORMULA)
        return FW_REFUSE(
            error, "longer than %d characters; shorten it, or give the field in a NetCDF file",
            LONGEST_FORMULA);
    char *plain = NULL;
    FW_TRY(fw_format(&plain, error, "%s", written));
    fw_plain_signs(plain);
    char *trimmed = fw_trim(plain);
    mend_decimal_comma(trimmed);
    walk w = {.at = trimmed,
              .lookup = lookup,
              .context = context,
              .converts_angles = strcasestr(trimmed, "pi") || strstr(trimmed, "57.") ||
                                 strstr(trimmed, "3.14") || strstr(trimmed, ".0174")};
    const fw_status status = read_plain(&w, value, error);
    free(w.out.chars);
    free(w.dimensions);
    free(plain);
    if (status != FW_OK) {
        free(value->formula.text);
        value->formula.text = NULL;
    }
    return status;
}
