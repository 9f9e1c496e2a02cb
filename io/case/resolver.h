/* Evaluates settings into a case. Keys may refer to each other, so each is worked out on demand. */
#ifndef FW_IO_CASE_RESOLVER_H
#define FW_IO_CASE_RESOLVER_H

#include "io/case/case.h"

typedef enum { FW_UNSEEN, FW_UNDER_WAY, FW_RESOLVED } fw_visit;

typedef struct {
    fw_case *c;
    fw_units *units;
    fw_visit *keys;      /* per row of the table */
    fw_visit *constants; /* per setting */
    fw_meaning *constant_values;
    fw_visit scales;
    int depth;
    bool dynamic_viscosity;
    bool located; /* the error already says where it is */
} fw_resolver;

static inline bool fw_is_given(const fw_case *c, const char *key) {
    return fw_settings_find(c->settings, key) != NULL;
}

/* resolve.c: every key and constant. */
fw_status fw_resolve_all(fw_resolver *r, fw_error *error);
fw_status fw_resolve_key(fw_resolver *r, const char *name, fw_error *error);

/* A dimensionless number, or formula of the key's variables, from text with an optional unit. */
fw_status fw_resolve_value(fw_resolver *r, const fw_key *key, const char *written,
                           fw_expression *value, fw_error *error);

/* kinds.c: one key's text into its member. */
fw_status fw_resolve_member(fw_resolver *r, const fw_key *key, const char *written,
                            fw_error *error);

/* fluid.c: the fluid and the scales, with the keys of [film] that follow from them. */
fw_status fw_resolve_scales(fw_resolver *r, fw_error *error);

/* Whether film.h0 is in metres and sets the scales, as it does on a falling film with a unit. */
bool fw_thickness_sets_scales(const fw_case *c);

/* rules.c: defaults that depend on other keys, and what keys must satisfy together. */
fw_status fw_apply_rules(fw_case *c, fw_purpose purpose, fw_error *error);

/* as_text.c */
fw_status fw_write_case_text(fw_case *c, fw_error *error);

#endif
