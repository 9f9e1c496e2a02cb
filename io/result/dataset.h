/* Small NetCDF files of curves and maps, written whole by one process. */
#ifndef FW_IO_RESULT_DATASET_H
#define FW_IO_RESULT_DATASET_H

#include "io/netcdf/reader.h"
#include "io/result/film_attributes.h"

enum { FW_DATASET_RANK = 24, FW_DATASET_ARRAYS = 320 };

typedef struct {
    const char *name, *meaning, *unit;
    const double *numbers;
    const char *const *texts; /* in place of numbers */
    size_t length;            /* of an axis; 0 for an array on axes */
    int rank, axes[FW_DATASET_RANK];
} fw_array;

/* Start it zeroed but for `content`, which tells `filmwave plot` what it is. It only points at the
 * names and values that it is given. */
typedef struct {
    const char *content;
    fw_array arrays[FW_DATASET_ARRAYS];
    fw_attribute attributes[2 * FW_MOST_FILM_ATTRIBUTES];
    int array_count, attribute_count;
} fw_dataset;

/* Returns the number by which arrays refer to it. */
int fw_dataset_axis(fw_dataset *set, const char *name, const char *meaning, const double *values,
                    size_t length);

/* The caller may go on to set the array's `unit` or `texts`. */
fw_array *fw_dataset_array(fw_dataset *set, const char *name, const char *meaning,
                           const double *values, int rank, const int *axes);

/* Left out if it is NaN. */
void fw_dataset_number(fw_dataset *set, const char *name, double number);
void fw_dataset_describe_case(fw_dataset *set, const fw_case *setup);
void fw_dataset_describe_result(fw_dataset *set, const fw_reader *result);

/* Replaces an earlier dataset, but no other file. */
fw_status fw_dataset_write(const fw_dataset *set, const char *name, fw_error *error);

#endif
