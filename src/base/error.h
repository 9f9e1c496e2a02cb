/* Raising errors and passing them on. */
#ifndef FW_BASE_ERROR_H
#define FW_BASE_ERROR_H

#include <stddef.h>

#include "filmwave/status.h"

#define FW_PRINTF(format_at) __attribute__((format(printf, (format_at), (format_at) + 1)))
/* NOLINTNEXTLINE(bugprone-sizeof-expression): an array may hold pointers */
#define FW_COUNT(array) ((int)(sizeof(array) / sizeof *(array)))

/* Returns from the calling function when `call` fails. */
#define FW_TRY(call)                    \
    do {                                \
        const fw_status tried = (call); \
        if (tried != FW_OK)             \
            return tried;               \
    } while (0)

/* Sets the message and yields the status: `return FW_FAIL(error, FW_BAD_INPUT, "...")`. */
#define FW_FAIL(error, status, ...) (fw_error_set(error, __VA_ARGS__), (status))
#define FW_REFUSE(error, ...) FW_FAIL(error, FW_BAD_INPUT, __VA_ARGS__)
#define FW_NO_MEMORY(error) \
    FW_FAIL(error, FW_IO_FAILURE, "out of memory; use more nodes or a smaller case")

/* Points `pointer` at `count` zeroed elements, which the caller frees. Yields a status. */
#define FW_NEW(pointer, count, error)                                \
    /* NOLINTNEXTLINE(bugprone-sizeof-expression): as in FW_COUNT */ \
    (((pointer) = fw_zeroed((size_t)(count), sizeof *(pointer))) ? FW_OK : FW_NO_MEMORY(error))

void fw_error_set(fw_error *error, const char *format, ...) FW_PRINTF(2);
void fw_error_append(fw_error *error, const char *format, ...) FW_PRINTF(2);

/* Puts "place: " before the message of a failure. Returns `status`. */
fw_status fw_error_locate(fw_error *error, fw_status status, const char *place);

/* Like calloc, but NULL always means failure, also for no elements. */
void *fw_zeroed(size_t count, size_t size);

/* Where a value was given, such as "case.ini:12: film.h0". */
typedef struct {
    char chars[768];
} fw_origin;

#endif
