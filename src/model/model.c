#include "model/model.h"

#include <stddef.h>

#define DECLARATION(name) extern const fw_model *const name##_entry;
#define ADDRESS(name) &name##_entry,
#define NAME(name) #name,

FW_MODELS(DECLARATION)

const char *const fw_model_names[] = {FW_MODELS(NAME) NULL};

const fw_model *fw_model_of(const fw_film *film) {
    static const fw_model *const *const entries[] = {FW_MODELS(ADDRESS)};
    return *entries[film->model];
}
