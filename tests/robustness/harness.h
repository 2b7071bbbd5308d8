/* Seeded property tests of every export on extreme input. A trial draws one call's arguments and
 * makes it. Whatever they are, the call must return, write only where it may and leak nothing,
 * also when memory runs out. */
#ifndef HARNESS_H
#define HARNESS_H

#include <math.h>
#include <stddef.h>
#include <stdint.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))

typedef struct {
    const char *name;
    /* Returns whether the call got past the argument checks, which some must. */
    int (*run)(void);
    /* For a slow trial, which then runs on this many seeds only. */
    int seeds;
} trial;
#define TRIAL(run) {#run, run, 0}

/* Each list ends with a null name. */
extern const trial native_trials[], classic_trials[], gsl_trials[], double_trials[],
    single_trials[], faulty_trials[];

/* Whether QUADREL_MODE is "audit", which calls the integrand more often than it reports. */
extern int is_audited;

/* Ends the trial, and prints how to repeat it. */
void fail(const char *reason);
#define REQUIRE(condition) ((condition) ? (void)0 : fail(#condition))

/* ---- draws.c: each gives an ordinary value more often than not ---- */

void reseed(uint64_t seed);
int one_in(int odds);
int between(int lowest, int highest);
double real(double lowest, double highest);
int integer(int lowest, int highest);
double lower_limit(void), upper_limit(void), tolerance(void), exponent(void), frequency(void);
/* A length that can be had, and one that now and then no array can have. */
size_t length(int most), any_length(int most);
/* The integrand that `reseed` chose. It counts its calls. */
double integrand(double x, void *unused);
extern size_t calls, nan_abscissae;
#define OR_NULL(pointer) (one_in(40) ? NULL : (pointer))

/* ---- memory.c ---- */

/* An array of junk between a canary and an unmapped page. An impossible length gets no room. */
void *lend(size_t count, size_t size);
#define LEND(type, count) ((type *)lend(count, sizeof(type)))
/* A copy that the library may only read. */
void *lend_constant(const void *items, size_t count, size_t size);
/* A constant array of reals, ascending more often than not. */
const double *reals(size_t count, double lowest, double highest);

/* Allocations are watched in between. From the one numbered `failing` on, all fail. */
void watch_memory(size_t failing), check_memory(void);
extern size_t failed_allocations;

#endif
