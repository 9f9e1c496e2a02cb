/* From a value as people write it to a formula that muparser can take, and its unit. */
#ifndef FW_IO_CASE_VALUE_H
#define FW_IO_CASE_VALUE_H

#include "io/case/dimension.h"

/* What a name in a formula stands for. */
typedef struct {
    unsigned variable; /* FW_USES_*, or 0 for a number */
    double number, dimension;
    bool in_degrees;
} fw_meaning;

typedef fw_status fw_name_lookup(void *context, const char *name, fw_meaning *meaning,
                                 fw_error *error);

typedef struct {
    fw_expression formula; /* the caller frees its text */
    char unit[64];         /* empty if there is none */
    fw_dimensions dimensions;
    bool in_degrees; /* it holds an angle that it does not convert */
} fw_value;

/* `lookup` may be NULL: then only pi has a meaning. */
fw_status fw_value_read(const char *written, fw_name_lookup *lookup, void *context, fw_value *value,
                        fw_error *error);

#endif
