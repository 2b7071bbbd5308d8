/* Integrals that do not exist, so that any success is false. */
#include "family.h"

/* Every slice converges, and their integral diverges as a logarithm. */
FIELD(divergent_corner, 1 / (square(x[0]) + square(x[1])))
DRAW_NESTED(divergent_corner) {
    long double height = WHOLE(0, 1) ? DECADES(-0.5, 0.5) : 1;
    return (nested_problem){{UNIT, {0, height}}, {0}, INFINITY};
}

/* The same, towards infinity. */
FIELD(divergent_tail, 1 / (p[0] + square(x[0]) + square(x[1])))
DRAW_NESTED(divergent_tail) { return (nested_problem){{LINE, LINE}, {DECADES(-1, 1)}, INFINITY}; }

/* The slices diverge, though not those beyond the height of the box. */
FIELD(divergent_line, 1 / fabs(x[0] - x[1]))
DRAW_NESTED(divergent_line) {
    long double height = WHOLE(0, 1) ? BETWEEN(0.3, 1) : 1;
    return (nested_problem){{UNIT, {0, height}}, {0}, INFINITY};
}

/* Either axis may be the infinite one. */
FIELD(divergent_strip, p[0])
DRAW_NESTED(divergent_strip) {
    nested_problem q = {{UNIT, UNIT}, {DECADES(-3, 3)}, INFINITY};
    q.box[(int)WHOLE(0, 1)][1] = INFINITY;
    return q;
}

#define DIVERGENT \
    IN_BOX(divergent_corner, 2), IN_BOX(divergent_tail, 2), IN_BOX(divergent_line, 2), IN_BOX(divergent_strip, 2)
