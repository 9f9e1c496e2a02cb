/* Interval arithmetic against muparser's own values, on random formulas. */
#include <stdlib.h>

#include "formula/enclosure.h"
#include "tests/support.h"

static void add_term(fw_text *text, int depth);

static void add_formula(fw_text *text, int depth) {
    static const char *const signs[] = {"+", "-", "*", "/", "*", "+", "<", ">=", "&&", "||"};
    add_term(text, depth);
    for (int more = any_below(3); more > 0; more--) {
        fw_text_add(text, "%s", signs[any_below(FW_COUNT(signs))]);
        add_term(text, depth);
    }
    if (depth > 0 && any_below(8) == 0)
        for (const char *sign = "?:"; *sign; sign++) {
            fw_text_add(text, "%c", *sign);
            add_formula(text, depth - 1);
        }
}

static void add_term(fw_text *text, int depth) {
    const int kind = any_below(depth > 0 ? 7 : 4), function = any_below(FW_OP_MAX + 1);
    fw_text_add(text, "%s", any_below(6) == 0 ? "-" : "");
    if (kind < 3)
        fw_text_add(text, "%c", "txt"[kind]);
    else if (kind == 3)
        fw_text_add(text, "%.3g", uniform(0.1, 3));
    else
        for (int argument = 0, count = kind > 4 && function >= FW_OP_MIN ? 2 + any_below(2) : 1;
             argument < count; argument++) {
            fw_text_add(text, "%s%c", argument == 0 && kind > 4 ? fw_function_names[function] : "",
                        argument ? ',' : '(');
            add_formula(text, depth - 1);
            fw_text_add(text, "%s", argument + 1 == count ? ")" : "");
        }
    if (any_below(6) == 0)
        fw_text_add(text, "^%d", any_below(8) - 2);
}

Test(enclosure, holds_every_value_and_slope_of_random_formulas) {
    int checked = 0, tight = 0;
    for (int trial = 0; trial < 1500; trial++) {
        fw_text text = {0};
        add_formula(&text, 2);
        const fw_expression expression = {.text = text.chars, .uses = FW_USES_X | FW_USES_T};
        fw_formula formula;
        fw_postfix postfix;
        fw_error error;
        cr_assert(fw_formula_open(&formula, &expression, &error) == FW_OK &&
                      fw_postfix_of(text.chars, &postfix, &error) == FW_OK,
                  "%s: %s", text.chars, error.message);
        fw_enclosure *stack = calloc((size_t)postfix.count, sizeof *stack);
        const double x = uniform(0.1, 2), t = uniform(0.1, 2), span = 0.05;
        const fw_enclosure whole = fw_enclose(
                               &postfix, &(fw_box){{x, x + span}, {0, 0}, {t, t + span}}, stack),
                           line = fw_enclose(&postfix, &(fw_box){{x, x}, {0, 0}, {t, t + span}},
                                             stack),
                           point = fw_enclose(&postfix, &(fw_box){{x, x}, {0, 0}, {t, t}}, stack);
        const double start = fw_formula_at(&formula, x, 0, t),
                     later = fw_formula_at(&formula, x, 0, t + span),
                     inside =
                         fw_formula_at(&formula, x + uniform(0, span), 0, t + uniform(0, span)),
                     rounding = 1e-9 * (1 + fabs(start) + fabs(later) + fabs(inside));
        /* Where a part is undefined, comparisons with NaN give values that mean nothing. */
        const bool defined = fabs(point.low - start) + fabs(point.high - start) < rounding;
        tight += defined;
        checked += isfinite(rounding);
        if (defined && isfinite(rounding)) {
            cr_expect(inside > whole.low - rounding && inside < whole.high + rounding,
                      "%s at %g, %g", text.chars, x, t);
            cr_expect(line.switches != point.switches ||
                          fabs(later - start) <= line.slope * span + rounding,
                      "%s at %g, %g", text.chars, x, t);
        }
        fw_formula_close(&formula);
        fw_postfix_free(&postfix);
        free(stack);
        free(text.chars);
    }
    cr_expect(checked > 1000 && tight > 0.95 * checked, "%d of %d", tight, checked);
}
