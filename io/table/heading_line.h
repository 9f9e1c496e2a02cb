/* Cutting a line of headings into columns, when it is not separated as the rows are. */
#ifndef FW_IO_TABLE_HEADING_LINE_H
#define FW_IO_TABLE_HEADING_LINE_H

#include "io/table/heading.h"

/* Moves *line past a comment's mark, and past a label such as "VARIABLES =" or "Units:". */
typedef enum { FW_NO_LABEL, FW_LABEL_OF_NAMES, FW_LABEL_OF_UNITS } fw_line_label;
fw_line_label fw_skip_line_label(const char **line);

/* Cuts a line into `least` to `most` headings, by whichever separator gives that many. Returns how
 * many, or 0. A list of quoted ones may go on over the next lines. */
int fw_split_headings(const char *line, int least, int most, fw_heading *headings);

#endif
