/* Compiled once for each header in equations/, so that model.c need not name them again. */
#include FW_MODEL_HEADER

const fw_model *const MODEL(entry) = &MODEL(model);
