/* Random families of multiple integrals whose values are known in closed form. */
#ifndef NESTED_FAMILY_H
#define NESTED_FAMILY_H

#include "../../native/families/family.h"

enum { MOST_DIMENSIONS = 4 };

typedef struct {
    double box[MOST_DIMENSIONS][2], p[12];
    long double exact; /* INFINITY if the integral diverges */
} nested_problem;

typedef struct {
    const char *name;
    size_t dimensions;
    double (*f)(const double *x, const double *p);
    /* Replaces those limits of the box that depend on outer variables. NULL if none does. */
    void (*shape)(size_t axis, const double *x, double *a, double *b);
    nested_problem (*draw)(uint64_t *);
} nested_family;

/* FIELD(name, expression in x[] and p[]), then DRAW_NESTED(name) { ... return nested_problem; } */
#define FIELD(name, expression) \
    static double name(const double *x, const double *p) { return (void)x, (void)p, (expression); }
#define DRAW_NESTED(name) static nested_problem draw_##name(uint64_t *seed)
#define IN_BOX(name, dimensions) {#name, dimensions, name, NULL, draw_##name}
#define IN_SHAPE(name, dimensions, shape) {#name, dimensions, name, shape, draw_##name}

#define UNIT {0, 1}
#define HALF_LINE {0, INFINITY}
#define LINE {-INFINITY, INFINITY}

/* A shape in which each variable ends at the one before it. */
static inline void ordered(size_t axis, const double *x, double *a, double *b) {
    (void)a;
    if (axis > 0) *b = x[axis - 1];
}

/* The integral of exp(rate x) over (0, 1). */
static inline long double growth_area(long double rate) { return rate == 0 ? 1 : expm1l(rate) / rate; }

#endif
