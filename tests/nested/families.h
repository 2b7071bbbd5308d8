/* Every family of multiple integrals, and how the test and the benchmark run and judge a member. */
#ifndef NESTED_FAMILIES_H
#define NESTED_FAMILIES_H

#include "arguments.h"
#include "families/densities.h"
#include "families/divergent.h"
#include "families/kernels.h"
#include "families/regions.h"
#include "families/smooth.h"

static const nested_family families[] = {DENSITIES, REGIONS, KERNELS, SMOOTH, DIVERGENT};
static const double tolerances[] = {1e-4, 1e-8};
enum { FAMILIES = sizeof families / sizeof *families, TOLERANCES = sizeof tolerances / sizeof *tolerances };
enum { DEFAULT_DRAWS = 10 };

/* What a draw costs, as a count of plain ones. A divergent one may use the whole budget. */
static inline int cost(const nested_family *m, const nested_problem *q) {
    return m->dimensions > 2 ? 10 : isfinite(q->exact) ? 1 : 5;
}

/* The data of `integrand` and `limits`. */
typedef struct {
    const nested_family *family;
    const nested_problem *problem;
    size_t calls;
} member;

static inline double integrand(const double *x, void *data) {
    member *it = data;
    it->calls++;
    return it->family->f(x, it->problem->p);
}

static inline void limits(size_t axis, const double *x, double *a, double *b, void *data) {
    const member *it = data;
    *a = it->problem->box[axis][0], *b = it->problem->box[axis][1];
    if (it->family->shape) it->family->shape(axis, x, a, b);
}

/* A status is a failure if the integral exists, and a due refusal if it does not. */
typedef enum { RIGHT, FALSE_SUCCESS, FAILURE, REFUSAL, VERDICTS } verdict;

static inline verdict judge(const nested_problem *q, int status, double value, double tolerance) {
    if (!isfinite(q->exact)) return status ? REFUSAL : FALSE_SUCCESS;
    if (status) return FAILURE;
    return fabsl(value - q->exact) <= tolerance * fabsl(q->exact) ? RIGHT : FALSE_SUCCESS;
}

/* Refusals are left out, so that divergent families cannot raise the share. */
static inline double right_share(const int *verdicts) {
    int runs = verdicts[RIGHT] + verdicts[FALSE_SUCCESS] + verdicts[FAILURE];
    return runs ? (double)verdicts[RIGHT] / runs : 1;
}

#endif
