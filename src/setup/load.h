/* From the user's words to a validated case, and from that to the solver's problem. */
#ifndef FW_SETUP_LOAD_H
#define FW_SETUP_LOAD_H

#include "io/case/ini.h"
#include "io/case/usage.h"

/* load.c: on one rank. The case keeps its own copy of the settings. */
fw_status fw_case_resolve(const fw_settings *settings, fw_purpose purpose, fw_case **resolved,
                          fw_error *error);

/* The case that a file's `case` attribute holds; messages name `source`. */
fw_status fw_case_from_text(const char *text, const char *source, fw_case **resolved,
                            fw_error *error);

/* sharing.c: on all ranks. Rank 0 goes first, and tells the others what it had to read: the meaning
 * of units, and input tables, which cannot be read in parts. Collective. */
fw_status fw_case_resolve_on(MPI_Comm comm, const fw_settings *settings, fw_purpose purpose,
                             fw_case **resolved, fw_error *error);

/* frame_rules.c: the same case in the fixed frame, with the cells that it would choose for that.
 * Collective. */
fw_status fw_case_in_fixed_frame(MPI_Comm comm, const fw_case *setup, fw_case **fixed,
                                 fw_error *error);

/* Whether filmwave has given the key its value. */
bool fw_is_chosen(const fw_case *setup, const char *key);

/* case_problem.c: it points into the case. */
fw_problem fw_case_problem(const fw_case *setup);

/* jet_links.c */
const fw_key *fw_key_of_jet_input(const fw_case *setup, fw_jet_input which);

/* Sets the powers of a copy of the case's jet, for a change of `leader`. Not collective. */
fw_status fw_link_jet(const fw_case *setup, fw_jet_input leader, fw_jet *jet, fw_error *error);

/* continuation.c: refuses to go on from `earlier`, the case text of `source`, naming each key that
 * must not differ. */
fw_status fw_case_check_continues(const fw_case *setup, const char *earlier, const char *source,
                                  fw_error *error);

/* output_rules.c: refuses a band of wavelengths that the case's cells or stations cannot hold. */
fw_status fw_check_band(const fw_case *setup, fw_band band, fw_error *error);

#endif
