/* A case as INI text. Values keep the form that the user gave them, so that a rerun does the same
 * arithmetic and an override still carries through the formulas that use it. Every default is
 * written out. */
#ifndef FW_IO_CASE_AS_TEXT_H
#define FW_IO_CASE_AS_TEXT_H

#include "io/case/keys.h"

fw_status fw_write_case_text(fw_case *setup, fw_error *error);

/* NULL for a key that the text leaves out. `buffer` holds the text of a derived number. */
const char *fw_written_value(const fw_case *setup, const fw_key *key, fw_word *buffer);

#endif
