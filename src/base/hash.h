/* Hashes for noise, checksums and file names. Files depend on their values: never change them. */
#ifndef FW_BASE_HASH_H
#define FW_BASE_HASH_H

#include <stddef.h>
#include <stdint.h>
#include <string.h>

#define FW_GOLDEN 0x9e3779b97f4a7c15U

/* The SplitMix64 finaliser: every input bit affects every output bit. */
static inline uint64_t fw_mix(uint64_t bits) {
    bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9U;
    bits = (bits ^ (bits >> 27)) * 0x94d049bb133111ebU;
    return bits ^ (bits >> 31);
}

static inline uint64_t fw_hash_string(const char *string) {
    uint64_t hash = FW_GOLDEN;
    for (; *string; string++)
        hash = fw_mix(hash + (unsigned char)*string);
    return hash;
}

/* The checksum of values at positions first, first + 1, ... of an array. Those of its parts add up
 * to that of the whole, so it does not depend on how ranks share the array. */
static inline uint64_t fw_checksum(const double *values, size_t count, uint64_t first) {
    uint64_t sum = 0;
    uint64_t salt = first * FW_GOLDEN;
    for (size_t k = 0; k < count; k++) {
        uint64_t bits;
        memcpy(&bits, &values[k], sizeof bits);
        salt += FW_GOLDEN;
        bits ^= salt;
        sum += bits ^ (bits >> 32);
    }
    return sum * 0xbf58476d1ce4e5b9U;
}

/* Folds a checksum into a whole number that a NetCDF double holds exactly. */
static inline double fw_checksum_stored(uint64_t sum) {
    return (double)(fw_mix(sum) >> 12);
}

#endif
