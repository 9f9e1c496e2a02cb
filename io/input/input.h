/* A case's input files: the fields that each gives, in the model's units. */
#ifndef FW_IO_INPUT_INPUT_H
#define FW_IO_INPUT_INPUT_H

#include <mpi.h>

#include "base/warning.h"
#include "io/case/case.h"
#include "io/netcdf/resample.h"

enum { FW_INPUT_FIELDS = FW_SAMPLED_FIELDS };

typedef struct {
    const char *key;
    const char *attribute; /* of results and checkpoints, that holds its fingerprint */
    const char *names[FW_INPUT_FIELDS][4]; /* the first is the usual one */
    fw_quantity quantities[FW_INPUT_FIELDS];
    const char *clues[6]; /* parts of other names that people give them */
} fw_input_form;

extern const fw_input_form fw_input_forms[FW_INPUTS];

typedef struct {
    const fw_case *setup;
    fw_input_kind kind;
    fw_reader reader;
    bool borrows_reader;
    fw_variable field[FW_INPUT_FIELDS]; /* h, qx and qz; or pressure, shear_x and shear_z */
    bool present[FW_INPUT_FIELDS];
    fw_error unused, left_out; /* of a table: its columns and its lines, for the advice */
} fw_input;

static inline bool fw_has_input_files(const fw_case *setup) {
    return setup->input_files[FW_INITIAL_INPUT] || setup->input_files[FW_GAS_INPUT] ||
           setup->input_files[FW_INLET_INPUT];
}

/* It must not be moved while it is open. Close it also after a failure. Not collective. */
fw_status fw_input_open(fw_input *input, const fw_case *setup, fw_input_kind kind, fw_error *error);
void fw_input_close(fw_input *input);

fw_extension fw_input_extension(const fw_input *input, int field);

static inline double fw_input_period(const fw_input *input) {
    return input->kind == FW_GAS_INPUT ? input->setup->gas.period : NAN;
}

/* Puts the key's place before the message of a failure. */
fw_status fw_input_locate(const fw_input *input, fw_status status, fw_error *error);

bool fw_input_is_table(const char *path);

/* The file's text if it is a table that one rank has read for all, else NULL. */
const char *fw_input_shared_text(const fw_input *input);

/* samples.c: the file as the solver takes it. The case must outlive the source. */
fw_sample_source fw_input_source(const fw_case *setup, fw_input_kind kind);

/* from_table.c: makes a text table the input's reader, as a NetCDF file in memory. */
fw_status fw_input_read_table(fw_input *input, fw_error *error);

/* measured_jet.c: sets the case's measured_jet if gas.file is steady, and a jet that wipes. */
fw_status fw_find_measured_jet(fw_case *setup, fw_error *error);

/* fingerprint.c: reads all of a file once, shared between the ranks. Refuses a gap that the run
 * would meet, and sums up its values, to tell later whether they have changed. NaN without such a
 * file.
 */
fw_status fw_input_fingerprint(MPI_Comm comm, const fw_case *setup, fw_input_kind kind,
                               double *fingerprint, fw_error *error);

/* The same for all files before a resume. The initial file is not needed then, and may be gone. */
fw_status fw_input_fingerprints_for_resume(MPI_Comm comm, const fw_case *setup,
                                           double fingerprints[FW_INPUTS], fw_error *error);

/* Refuses files whose values have changed since `earlier`, a result or checkpoint, was written.
 * Takes over its fingerprint of a file that is gone. Collective. */
fw_status fw_input_check_unchanged(MPI_Comm comm, const fw_case *setup, const char *earlier,
                                   double fingerprints[FW_INPUTS], fw_error *error);

/* advice.c: what the file has that is not used, and lacks. Not collective. */
void fw_advise_on_input(fw_adviser to, const fw_case *setup, fw_input_kind kind);

#endif
