/* One reader for each kind of key. */
#ifndef FW_IO_CASE_KINDS_H
#define FW_IO_CASE_KINDS_H

#include "io/case/keys.h"

typedef struct {
    fw_case *setup;
    /* A dimensionless number, or formula of the key's variables, from text with an optional unit.
     */
    fw_status (*evaluate)(void *context, const fw_key *key, const char *written,
                          fw_expression *value, fw_error *error);
    void *context;
} fw_key_reader;

/* A key's text, or NULL if it has none, into its member of the case. */
fw_status fw_read_key(const fw_key_reader *reader, const fw_key *key, const char *written,
                      fw_error *error);

#endif
