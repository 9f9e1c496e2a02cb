/* Login and compute nodes differ, so every build holds all kernels and picks one as it starts. */
#include "kernel/kernel.h"

#include <strings.h>

extern const fw_kernel fw_kernel_scalar, fw_kernel_baseline, fw_kernel_avx2, fw_kernel_avx512,
    fw_kernel_scalar_no_fma, fw_kernel_baseline_no_fma;

/* From the narrowest to the widest. */
static int list_usable(const fw_kernel *usable[4]) {
    usable[0] = &fw_kernel_scalar;
    usable[1] = &fw_kernel_baseline;
    int count = 2;
#ifdef __x86_64__
    if (!__builtin_cpu_supports("fma")) {
        usable[0] = &fw_kernel_scalar_no_fma;
        usable[1] = &fw_kernel_baseline_no_fma;
        return count;
    }
    if (__builtin_cpu_supports("avx2"))
        usable[count++] = &fw_kernel_avx2;
    if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq"))
        usable[count++] = &fw_kernel_avx512;
#endif
    return count;
}

fw_status fw_kernel_choose(const char *name, const fw_kernel **kernel, fw_error *error) {
    const fw_kernel *usable[4];
    const int count = list_usable(usable);
    *kernel = usable[count - 1];
    if (!name || !*name)
        return FW_OK;
    fw_error_set(error,
                 "FILMWAVE_SIMD: '%.40s' is not a kernel that this processor runs; unset it, or "
                 "choose one of:",
                 name);
    for (int k = 0; k < count; k++) {
        *kernel = usable[k];
        if (strcasecmp(name, usable[k]->name) == 0)
            return FW_OK;
        fw_error_append(error, " %s", usable[k]->name);
    }
    return FW_BAD_INPUT;
}
