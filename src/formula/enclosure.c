#include "formula/enclosure.h"

#include <math.h>

#include "base/hash.h"
#include "formula/formula.h"

typedef fw_enclosure value;

/* exp(-36) is lost beside 1. */
static const double e_folds = 36;

enum { NO, YES, UNDECIDED };

/* A product in which 0 beats infinity. */
static double times(double a, double b) {
    return a == 0 || b == 0 ? 0 : a * b;
}
static double most_of(value u) {
    return fmax(fabs(u.low), fabs(u.high));
}
static double least_of(value u) {
    return fmax(0, fmax(u.low, -u.high));
}
static value constant(double number) {
    return (value){.low = number, .high = number};
}

static value ranging(value u, double a, double b, double slope) {
    const bool known = !isnan(a) && !isnan(b);
    u.low = known ? fmin(a, b) : -INFINITY;
    u.high = known ? fmax(a, b) : INFINITY;
    u.slope = isnan(slope) ? INFINITY : slope;
    return u;
}

/* For a monotonic function whose derivative is at most `steepest` over u. */
static value through(value u, double (*function)(double), double steepest) {
    return ranging(u, function(u.low), function(u.high), times(steepest, u.slope));
}

static value with_frequency(value u, double frequency) {
    u.frequency = fmax(u.frequency, frequency);
    return u;
}

/* `a`, with what it owes to `b` having been evaluated too. */
static value joined(value a, value b) {
    a.frequency = fmax(a.frequency, b.frequency);
    a.switches = b.switches ? fw_mix(a.switches + FW_GOLDEN) + b.switches : a.switches;
    a.timed |= b.timed;
    a.spatial |= b.spatial;
    a.travels |= b.travels;
    return a;
}

/* Notes the side that u puts a jump or kink on. */
static value switched(value u, int side) {
    if (u.timed) {
        u.switches = fw_mix(u.switches + (uint64_t)side + 1);
        u.travels |= side == UNDECIDED && u.spatial;
    }
    return u;
}

static value stepwise(value u, double low, double high) {
    u.timed = false;
    return ranging(u, low, high, 0);
}

static value truth(value u, bool surely, bool surely_not) {
    return stepwise(switched(u, surely ? YES : surely_not ? NO : UNDECIDED), surely, !surely_not);
}

static value is_nonzero(value u) {
    return truth(u, least_of(u) > 0, most_of(u) == 0);
}
static value negated(value u) {
    return ranging(u, -u.low, -u.high, u.slope);
}
static value opposite(value u) {
    return ranging(u, 1 - u.low, 1 - u.high, 0);
}
static value magnitude(value u) {
    return ranging(u, least_of(u), most_of(u), u.slope);
}

static value sum(value a, value b) {
    return ranging(joined(a, b), a.low + b.low, a.high + b.high, a.slope + b.slope);
}

static value product(value a, value b) {
    if (!a.timed && most_of(a) == 0) /* a closed gate hides what is behind it */
        return a;
    if (!b.timed && most_of(b) == 0)
        return b;
    const double corners[] = {times(a.low, b.low), times(a.low, b.high), times(a.high, b.low),
                              times(a.high, b.high)};
    return ranging(joined(a, b), fmin(fmin(corners[0], corners[1]), fmin(corners[2], corners[3])),
                   fmax(fmax(corners[0], corners[1]), fmax(corners[2], corners[3])),
                   times(a.slope, most_of(b)) + times(b.slope, most_of(a)));
}

/* How fast u changes, for its size. */
static double relative_slope(value u, const fw_box *box) {
    const double rate = times(u.slope, 1 / (fmax(least_of(u), box->smallest ? most_of(u) / 4 : 0)));
    return isnan(rate) ? INFINITY : rate;
}

static value reciprocal(value u, const fw_box *box) {
    const double least = least_of(u);
    u = with_frequency(u, log(least) > e_folds ? 0 : relative_slope(u, box));
    return ranging(u, least > 0 ? 1 / u.low : NAN, 1 / u.high, times(u.slope, 1 / (least * least)));
}

/* Of exp, tanh and their kin, which do nothing of note far from 0. */
static double saturating_frequency(value u, double reach) {
    return least_of(u) > reach ? 0 : u.slope / (1 + least_of(u));
}

static value exponential(value u) {
    return through(with_frequency(u, saturating_frequency(u, e_folds)), exp, exp(u.high));
}

static value logarithm(value u, const fw_box *box) {
    u = ranging(u, fmax(u.low, 0), fmax(u.high, 0), u.slope);
    return through(with_frequency(u, relative_slope(u, box)), log, 1 / u.low);
}

static value sine(value u, double phase) {
    const double from = (u.low + phase) / (2 * M_PI), to = (u.high + phase) / (2 * M_PI);
    const double a = sin(u.low + phase), b = sin(u.high + phase);
    return ranging(with_frequency(u, u.slope), ceil(from - 0.75) <= to - 0.75 ? -1 : fmin(a, b),
                   ceil(from - 0.25) <= to - 0.25 ? 1 : fmax(a, b), u.slope);
}

static value power(value u, value exponent, const fw_box *box) {
    const double n = exponent.low;
    if (exponent.timed || exponent.high != n)
        return u.low >= 0 ? exponential(product(exponent, logarithm(u, box)))
                          : ranging(joined(u, exponent), NAN, NAN, NAN);
    if (n < 0)
        return reciprocal(power(u, negated(exponent), box), box);
    u = joined(u, exponent);
    if (n > 3) { /* a high power makes pulses of its own, as exp(n log u) does */
        const double folds = n * fmax(0, fmax(log(least_of(u)), -log(most_of(u))));
        u = with_frequency(u, folds > e_folds ? 0 : n * u.slope / most_of(u) / (1 + folds));
    }
    if (fmod(n, 2) != 1)
        u = magnitude(u);
    return ranging(u, pow(u.low, n), pow(u.high, n),
                   times(u.slope, times(n, pow(n < 1 ? least_of(u) : most_of(u), n - 1))));
}

static value larger(value a, value b) {
    const int side = a.low >= b.high ? YES : b.low >= a.high ? NO : UNDECIDED;
    value both = switched(joined(a, b), side);
    if (side == UNDECIDED)
        return ranging(both, fmax(a.low, b.low), fmax(a.high, b.high), fmax(a.slope, b.slope));
    value winner = side == YES ? a : b;
    winner.switches = both.switches;
    winner.spatial = both.spatial;
    return winner;
}

static value choice(value test, value yes, value no) {
    test = is_nonzero(test);
    if (test.low == test.high)
        return joined(test.low > 0 ? yes : no, test);
    return ranging(joined(joined(yes, no), test), fmin(yes.low, no.low), fmax(yes.high, no.high),
                   fmax(yes.slope, no.slope));
}

static value rounded_down(value u) {
    const double low = floor(u.low), high = floor(u.high);
    u = switched(u, low == high ? YES : UNDECIDED);
    u.switches += u.timed && low == high ? fw_checksum(&(double){low + 0.5}, 1, 0) : 0;
    return stepwise(u, low, high);
}

static value exceeds(value a, value b) {
    return truth(joined(a, b), a.low > b.high, a.high <= b.low);
}

static value differs(value a, value b) {
    return is_nonzero(sum(a, negated(b)));
}

static value function_of(fw_operation function, value u, const fw_box *box) {
    switch (function) {
    case FW_OP_SIN:
        return sine(u, 0);
    case FW_OP_COS:
        return sine(u, M_PI / 2);
    case FW_OP_TAN:
        return product(sine(u, 0), reciprocal(sine(u, M_PI / 2), box));
    case FW_OP_ASIN:
    case FW_OP_ACOS:
        return through(u, function == FW_OP_ASIN ? asin : acos,
                       1 / sqrt(1 - most_of(u) * most_of(u)));
    case FW_OP_ATAN:
        return through(with_frequency(u, saturating_frequency(u, INFINITY)), atan,
                       1 / (1 + least_of(u) * least_of(u)));
    case FW_OP_SINH:
        return through(with_frequency(u, saturating_frequency(u, e_folds)), sinh, cosh(most_of(u)));
    case FW_OP_COSH:
        return through(magnitude(with_frequency(u, saturating_frequency(u, e_folds))), cosh,
                       sinh(most_of(u)));
    case FW_OP_TANH:
        return through(with_frequency(u, saturating_frequency(u, e_folds / 2)), tanh,
                       pow(cosh(least_of(u)), -2));
    case FW_OP_ERF:
        return through(with_frequency(u, saturating_frequency(u, sqrt(e_folds))), erf,
                       M_2_SQRTPI * exp(-least_of(u) * least_of(u)));
    case FW_OP_EXP:
        return exponential(u);
    case FW_OP_LOG:
    case FW_OP_LN:
        return logarithm(u, box);
    case FW_OP_LOG10:
        return product(logarithm(u, box), constant(M_LOG10E));
    case FW_OP_SQRT:
        return power(u, constant(0.5), box);
    case FW_OP_CBRT:
        return through(switched(u, u.low >= 0    ? YES
                                   : u.high <= 0 ? NO
                                                 : UNDECIDED),
                       cbrt, pow(least_of(u), -2.0 / 3) / 3);
    case FW_OP_ABS:
        return magnitude(switched(u, u.low >= 0 ? YES : u.high <= 0 ? NO : UNDECIDED));
    case FW_OP_SIGN:
        return sum(exceeds(u, constant(0)), negated(exceeds(constant(0), u)));
    case FW_OP_FLOOR:
        return rounded_down(u);
    default:
        return negated(u);
    }
}

static value operator_on(fw_operation operation, value a, value b, const fw_box *box) {
    switch (operation) {
    case FW_OP_MIN:
        return negated(larger(negated(a), negated(b)));
    case FW_OP_MAX:
        return larger(a, b);
    case FW_OP_ADD:
        return sum(a, b);
    case FW_OP_SUBTRACT:
        return sum(a, negated(b));
    case FW_OP_MULTIPLY:
        return product(a, b);
    case FW_OP_DIVIDE:
        return product(a, reciprocal(b, box));
    case FW_OP_POWER:
        return power(a, b, box);
    case FW_OP_LESS:
        return exceeds(b, a);
    case FW_OP_AT_MOST:
        return opposite(exceeds(a, b));
    case FW_OP_GREATER:
        return exceeds(a, b);
    case FW_OP_AT_LEAST:
        return opposite(exceeds(b, a));
    case FW_OP_EQUAL:
        return opposite(differs(a, b));
    case FW_OP_UNEQUAL:
        return differs(a, b);
    case FW_OP_AND:
        return product(is_nonzero(a), is_nonzero(b));
    default:
        return opposite(product(opposite(is_nonzero(a)), opposite(is_nonzero(b))));
    }
}

static value variable(unsigned which, const fw_box *box) {
    if (which == FW_USES_T)
        return (value){.low = box->t.low, .high = box->t.high, .slope = 1, .timed = true};
    const fw_interval range = which == FW_USES_X ? box->x : box->z;
    return (value){.low = range.low, .high = range.high, .spatial = range.high > range.low};
}

fw_enclosure fw_enclose(const fw_postfix *formula, const fw_box *box, fw_enclosure *stack) {
    value *next = stack;
    for (int k = 0; k < formula->count; k++, next++) {
        const fw_instruction step = formula->instructions[k];
        const int operands = fw_operand_count(step.operation);
        next -= operands;
        if (operands == 0)
            *next = step.operation == FW_OP_NUMBER ? constant(step.number)
                                                   : variable((unsigned)step.number, box);
        else if (operands == 1)
            *next = function_of(step.operation, next[0], box);
        else if (operands == 2)
            *next = operator_on(step.operation, next[0], next[1], box);
        else
            *next = choice(next[0], next[1], next[2]);
    }
    return stack[0];
}
