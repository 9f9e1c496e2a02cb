/* Defaults that depend on other keys, and what keys must satisfy together. */
#ifndef FW_SETUP_RULES_H
#define FW_SETUP_RULES_H

#include "io/case/case.h"
#include "resolution/grid_choice.h"

/* All that the case's purpose calls for. */
fw_status fw_apply_rules(fw_case *setup, fw_error *error);

/* Refuses a case that lacks the key. */
fw_status fw_require(const fw_case *setup, const char *key, const char *example, fw_error *error);

/* grid_rules.c: along z, and along x. The second chooses what the case leaves out. */
fw_status fw_width_rules(fw_case *setup, fw_error *error);
fw_status fw_length_rules(fw_case *setup, fw_error *error);

/* frame_rules.c: settles the frame. `choice` holds the cells for the fixed frame, and gets those
 * for the strip's if that is taken. */
fw_status fw_choose_frame(fw_case *setup, fw_grid_choice *choice, fw_error *error);

/* Once the cells are known: refuses a strip that does not fit them. */
fw_status fw_check_frame(const fw_case *setup, fw_error *error);

/* output_rules.c: once the cells are known. */
fw_status fw_output_rules(fw_case *setup, fw_error *error);

/* The place of the keys that filmwave chooses. */
#define FW_CHOSEN "chosen by filmwave"

/* jet_rules.c: the jet and the ends that go with it, before and after the length is known. */
fw_status fw_find_jet(fw_case *setup, fw_error *error);
fw_status fw_place_jet(fw_case *setup, fw_error *error);

#endif
