/* A formula's terms: in 3*(1 + a(t) + b(t)) they are 3*a(t) and 3*b(t). Taken one at a time, a
 * strong one cannot hide a fast one. */
#ifndef FW_FORMULA_TERMS_H
#define FW_FORMULA_TERMS_H

#include "formula/postfix.h"

typedef struct {
    fw_postfix whole;
    struct fw_term_node *nodes; /* one for each instruction */
    int *addends, count;        /* the last instruction of each term's own part */
} fw_terms;

/* Those that use t; none if there is only one. Close them also after a failure. */
fw_status fw_terms_open(fw_terms *terms, const fw_postfix *formula, fw_error *error);
void fw_terms_close(fw_terms *terms);

/* But for its sign. `term` must have room for the whole formula. */
void fw_terms_pick(const fw_terms *terms, int which, fw_postfix *term);

#endif
