#ifndef FW_KERNEL_DENORMALS_H
#define FW_KERNEL_DENORMALS_H

/* A decaying qz runs into denormal numbers, which are slow. Returns the mode to restore. */
static inline unsigned fw_flush_denormals(void) {
#ifdef __x86_64__
    const unsigned mode = __builtin_ia32_stmxcsr();
    __builtin_ia32_ldmxcsr(mode | 0x8040);
    return mode;
#else
    return 0;
#endif
}

static inline void fw_restore_denormals(unsigned mode) {
#ifdef __x86_64__
    __builtin_ia32_ldmxcsr(mode);
#else
    (void)mode;
#endif
}

#endif
