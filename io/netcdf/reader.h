/* Reading any NetCDF file with fields on x, z and time: ours or a user's, in any flavour, type,
 * packing, order of dimensions and direction of coordinates. Not collective. */
#ifndef FW_IO_NETCDF_READER_H
#define FW_IO_NETCDF_READER_H

#include <stdint.h>

#include "base/text.h"

typedef enum { FW_ALONG_X, FW_ALONG_Z, FW_ALONG_TIME, FW_AXES } fw_axis_name;

typedef struct {
    int dimension; /* -1 if the file has no such axis; it then has one point, at 0 */
    int count;
    double *at; /* rising, in the file's unit */
    bool reversed;
    fw_word unit;
} fw_axis;

typedef struct {
    char *path;
    int id;
    bool open;
    fw_axis axis[FW_AXES];
} fw_reader;

typedef struct {
    char name[64];
    int id;
    int place[FW_AXES]; /* of each axis among its dimensions, or -1 */
    int rank;
    double scale, offset, missing[2];
    fw_word unit;
} fw_variable;

/* Whether the file starts as NetCDF files do. */
bool fw_is_netcdf(const char *path);

/* Refuses a file that is cut short. A last record that was never finished is left out. */
fw_status fw_reader_open(fw_reader *reader, const char *path, fw_error *error);
void fw_reader_close(fw_reader *reader);

/* Global attributes; NaN and "" where there is none. */
double fw_reader_number(const fw_reader *reader, const char *name);
fw_word fw_reader_word(const fw_reader *reader, const char *name);

/* Whether it has a variable of that name, in any letter case. */
bool fw_reader_has(const fw_reader *reader, const char *name);
fw_status fw_reader_variable(const fw_reader *reader, const char *name, fw_variable *variable,
                             fw_error *error);

/* Indices into the rising axes. Those of an axis that a variable lacks are ignored: it is read
 * once. */
typedef struct {
    int record, first_z, rows, first_x, columns;
} fw_window;

/* Unpacked values, row by row; NaN where they are missing. */
fw_status fw_reader_get(const fw_reader *reader, const fw_variable *variable, fw_window window,
                        double *values, fw_error *error);

/* A whole variable off the grid, such as the probes. `shape` gets up to two lengths. The caller
 * frees it. */
fw_status fw_reader_get_all(const fw_reader *reader, const char *name, double **values,
                            size_t shape[2], fw_error *error);

/* Checks records first to last of a result against their checksums and, from record 0, its
 * statistics and probes too. Other files pass. */
fw_status fw_reader_verify(const fw_reader *reader, int first, int last, fw_error *error);

#endif
