/* Assertions and seeded random numbers for the C and C++ tests. */
#ifndef CHECK_H
#define CHECK_H

#include <math.h>
#include <stdint.h>
#include <stdio.h>

static int checks_passed, checks_failed;

static inline int check_at(int holds, const char *file, int line, const char *text) {
    if (holds) return checks_passed++, 1;
    fprintf(stderr, "%s:%d: failed: %s\n", file, line, text);
    return checks_failed++, 0;
}

#define CHECK(condition) check_at(!!(condition), __FILE__, __LINE__, #condition)
#define CHECK_CLOSE(value, exact, relative) CHECK(fabs((value) - (exact)) <= (relative) * fabs(exact))

/* Prints the tally and gives main's exit code. A program that checked nothing fails. */
static inline int check_summary(const char *name) {
    printf("%s: %d passed, %d failed\n", name, checks_passed, checks_failed);
    return checks_failed || !checks_passed;
}

/* Uniform on [lo, hi), by SplitMix64. */
static inline double uniform(uint64_t *state, double lo, double hi) {
    uint64_t z = *state += UINT64_C(0x9e3779b97f4a7c15);
    z = (z ^ (z >> 30)) * UINT64_C(0xbf58476d1ce4e5b9);
    z = (z ^ (z >> 27)) * UINT64_C(0x94d049bb133111eb);
    return lo + (hi - lo) * ldexp((double)((z ^ (z >> 31)) >> 11), -53);
}

#endif
