#include "formula/terms.h"

#include <stdlib.h>
#include <string.h>

#include "formula/formula.h"

/* An instruction, as the root of the part of the formula that it completes. */
typedef struct fw_term_node {
    int first, parent;
    bool timed;  /* the part uses t */
    bool linear; /* only sums and factors lie between it and the result */
    bool splits; /* a term lies within it */
} node;

static bool is_sum(fw_operation operation) {
    return operation == FW_OP_ADD || operation == FW_OP_SUBTRACT;
}

static void link_nodes(const fw_postfix *formula, node *nodes) {
    for (int k = 0; k < formula->count; k++) {
        const fw_instruction step = formula->instructions[k];
        nodes[k] = (node){k, k, step.operation == FW_OP_VARIABLE && step.number == FW_USES_T};
        for (int n = fw_operand_count(step.operation); n > 0; n--) {
            node *operand = &nodes[nodes[k].first - 1];
            operand->parent = k;
            nodes[k].timed |= operand->timed;
            nodes[k].first = operand->first;
        }
    }
    for (int k = formula->count - 1; k >= 0; k--) {
        const int parent = nodes[k].parent;
        const fw_operation above = formula->instructions[parent].operation;
        const bool passes = is_sum(above) || above == FW_OP_MULTIPLY || above == FW_OP_NEGATE ||
                            (above == FW_OP_DIVIDE && k != parent - 1) ||
                            (above == FW_OP_CHOOSE && nodes[k].first != nodes[parent].first);
        nodes[k].linear = parent == k || (passes && nodes[parent].linear);
    }
}

static bool is_addend(const fw_terms *terms, int k) {
    const int parent = terms->nodes[k].parent;
    return parent != k && terms->nodes[k].linear &&
           is_sum(terms->whole.instructions[parent].operation);
}

fw_status fw_terms_open(fw_terms *terms, const fw_postfix *formula, fw_error *error) {
    const int length = formula->count;
    *terms = (fw_terms){.whole.count = length};
    if (length == 0)
        return FW_OK;
    FW_TRY(FW_NEW(terms->whole.instructions, length, error));
    FW_TRY(FW_NEW(terms->nodes, length, error));
    FW_TRY(FW_NEW(terms->addends, length, error));
    memcpy(terms->whole.instructions, formula->instructions,
           (size_t)length * sizeof(fw_instruction));
    link_nodes(formula, terms->nodes);
    for (int k = 0; k < length; k++) {
        const node *part = &terms->nodes[k];
        const bool is_term = is_addend(terms, k) && part->timed && !part->splits;
        if (is_term)
            terms->addends[terms->count++] = k;
        terms->nodes[part->parent].splits |= is_term || part->splits;
    }
    terms->count = terms->count > 1 ? terms->count : 0;
    return FW_OK;
}

void fw_terms_close(fw_terms *terms) {
    fw_postfix_free(&terms->whole);
    free(terms->nodes);
    free(terms->addends);
    *terms = (fw_terms){0};
}

static bool holds(const fw_terms *terms, int part, int k) {
    return terms->nodes[part].first <= k && k <= part;
}

static bool is_sum_above(const fw_terms *terms, int sum, int k) {
    return sum > k && holds(terms, sum, k) && is_sum(terms->whole.instructions[sum].operation);
}

/* From the end, so that a sum's other operand can be skipped whole. */
void fw_terms_pick(const fw_terms *terms, int which, fw_postfix *term) {
    const int kept = terms->addends[which];
    fw_instruction *const end = term->instructions + terms->whole.count, *next = end;
    for (int k = terms->whole.count - 1; k >= 0; k--) {
        if (is_sum_above(terms, terms->nodes[k].parent, kept) && !holds(terms, k, kept))
            k = terms->nodes[k].first;
        else if (!is_sum_above(terms, k, kept))
            *--next = terms->whole.instructions[k];
    }
    term->count = (int)(end - next);
    memmove(term->instructions, next, (size_t)term->count * sizeof *next);
}
