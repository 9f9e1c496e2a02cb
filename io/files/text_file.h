/* Text files as editors and spreadsheets save them. */
#ifndef FW_IO_FILES_TEXT_FILE_H
#define FW_IO_FILES_TEXT_FILE_H

#include "base/error.h"

/* Reads a whole file as UTF-8 with \n line ends, whether it is UTF-8, UTF-16, UTF-32 or
 * Windows-1252. Refuses one larger than `limit` bytes. The caller frees the text. */
fw_status fw_read_text(const char *path, size_t limit, char **text, fw_error *error);

/* Replaces typographic signs (Unicode minus, no-break space, curly quotes) by ASCII, in place. */
void fw_plain_signs(char *text);

/* Writes under a temporary name, then renames: readers see the old file or the new one, whole. */
fw_status fw_write_text(const char *path, const char *text, fw_error *error);

#endif
