#include <stddef.h>

#include "model/equations/integral.h"
#include "model/equations/weighted.h"

#define ADDRESS(name) &name##_model,
#define NAME(name) #name,

const fw_model *const fw_models[FW_MODEL_COUNT] = {FW_MODELS(ADDRESS)};
const char *const fw_model_names[] = {FW_MODELS(NAME) NULL};
