/* fmin and fmax for counts of cells and samples. */
#ifndef FW_MATHS_INTEGERS_H
#define FW_MATHS_INTEGERS_H

static inline int fw_lesser(int a, int b) {
    return a < b ? a : b;
}

static inline int fw_greater(int a, int b) {
    return a > b ? a : b;
}

#endif
