#include "campaign/table.h"

#include <stdlib.h>

static fw_status unknown_values(double **values, size_t count, fw_error *error) {
    FW_TRY(FW_NEW(*values, count, error));
    for (size_t k = 0; k < count; k++)
        (*values)[k] = NAN;
    return FW_OK;
}

fw_status fw_add_column(fw_figure_table *table, fw_column form, bool has_plain, fw_column **added,
                        fw_error *error) {
    fw_column *column = *added = &table->columns[table->count++];
    *column = form;
    column->values = column->with_units = NULL;
    const size_t count = (size_t)table->rows * (size_t)fw_values_in_row(table, column);
    FW_TRY(has_plain ? unknown_values(&column->values, count, error) : FW_OK);
    return table->has_fluid && column->unit ? unknown_values(&column->with_units, count, error)
                                            : FW_OK;
}

void fw_figure_table_free(fw_figure_table *table) {
    const fw_text_column *texts[] = {&table->status, &table->file, &table->retried_with};
    for (int k = 0; k < FW_COUNT(texts); k++) {
        for (int row = 0; texts[k]->texts && row < table->rows; row++)
            free(texts[k]->texts[row]);
        free(texts[k]->texts);
    }
    for (int k = 0; k < table->count; k++) {
        free(table->columns[k].values);
        free(table->columns[k].with_units);
    }
    free(table->members);
    free(table->scales);
}
