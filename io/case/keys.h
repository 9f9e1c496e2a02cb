/* The one table of case keys: the parser, `filmwave keys` and docs/keys.md all come from it. */
#ifndef FW_IO_CASE_KEYS_H
#define FW_IO_CASE_KEYS_H

#include "filmwave/case.h"
#include "io/case/case.h"
#include "io/units/units.h"

/* What a key holds, and the type of its member in fw_case. */
typedef enum {
    FW_NUMBER,    /* double */
    FW_INTEGER,   /* int */
    FW_DURATION,  /* double: seconds of wall clock, infinite for `never` */
    FW_FIELD,     /* fw_expression */
    FW_CHOICE,    /* int: position in `choices`, or -1 */
    FW_SWITCH,    /* int: 0 or 1 */
    FW_CHOICES,   /* int: a bit for each of `choices` */
    FW_POINTS,    /* fw_points */
    FW_LENGTHS,   /* fw_points, with no z */
    FW_RANGE,     /* fw_points: two of those, rising */
    FW_STRING,    /* char * */
    FW_INPUT_PATH /* char *: absolute */
} fw_key_kind;

typedef struct {
    const char *name;
    size_t offset;
    bool may_change; /* between a run and its resume */
    bool only_3d;
    bool may_be_automatic; /* an integer that is 0 if it is given as that word */
    fw_key_kind kind;
    const char *meaning;
    const char *fallback; /* the default, as a user would write it */
    const char *derived;  /* or the default in words, when rules.c works it out */
    const char *const *choices;
    fw_quantity quantity;
    unsigned variables; /* FW_USES_* that a field may use */
    unsigned acts;      /* where a field forces the film: see formula/forcing.h */
    enum { FW_ANY, FW_POSITIVE, FW_NOT_NEGATIVE } sign;
    double most; /* 0 for no limit */
} fw_key;

extern const fw_key fw_keys[];
extern const int fw_key_count;
enum { FW_MOST_KEYS = 200 };

static inline bool fw_is_list(const fw_key *key) {
    return key->kind == FW_POINTS || key->kind == FW_LENGTHS || key->kind == FW_RANGE;
}

/* NULL if there is no such key; letter case does not matter. */
const fw_key *fw_key_find(const char *name);

/* As the case holds it, which for some is in SI; NaN if it is no number. */
double fw_key_number(const fw_case *setup, const char *name);

/* For an unknown key: "did you mean ...?" if one is near, and where to find them all. */
typedef struct {
    char chars[512];
} fw_hint;

fw_hint fw_key_hint(const char *name);

static inline void *fw_key_member(const fw_key *key, const fw_case *setup) {
    return (char *)setup + key->offset;
}

#endif
