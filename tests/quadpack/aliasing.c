/* Old callers pass one variable as both an input and an output. Each routine runs with each input
 * in turn at the address of each output of its type, and must answer as it does with them apart. */
#include <quadrel_quadpack.h>
#include <string.h>

#include "../c/check.h"

enum { LIMIT = 40, LEVELS = 10, CYCLES = 12 };
enum { A, B, EPSABS, EPSREL, POLE, ALFA, BETA, OMEGA, REAL_INPUTS };
enum { ONE, NPTS2, ROOM, LENIW, LENW, MAXP1, LIMLST, INT_INPUTS };
enum { RESULT = REAL_INPUTS, ABSERR, RESABS, RESASC, REALS };
enum { NEVAL = INT_INPUTS, IER, LAST, INTS };

/* The arguments, by the names above. */
static double *r[REALS];
static int *n[INTS];

static double work[1000], l[6][LIMIT], chebmo[25 * LEVELS], points[4] = {0.7, 0.2}, *pts = l[4];
static int iwork[3][LIMIT];

static double f(double *x) { return exp(-*x) * sqrt(fabs(*x - 0.7)); }

#define RANGE r[A], r[B]
#define TOLERANCES r[EPSABS], r[EPSREL]
#define RESULTS r[RESULT], r[ABSERR], n[NEVAL], n[IER]
#define RULE r[RESULT], r[ABSERR], r[RESABS], r[RESASC]
#define ARRAYS (int *)iwork, work
#define WORK n[ROOM], n[LENW], n[LAST], ARRAYS
#define LISTS l[0], l[1], l[2], l[3]
#define TWINS(name, ...)                                                                \
    static void name(void) { d##name##_(f, __VA_ARGS__, TOLERANCES, RESULTS, WORK); }   \
    static void name##e(void) {                                                         \
        d##name##e_(f, __VA_ARGS__, TOLERANCES, n[ROOM], RESULTS, LISTS, *iwork, n[LAST]); \
    }

TWINS(qags, RANGE)
TWINS(qagi, r[A], n[ONE])
TWINS(qawc, RANGE, r[POLE])
TWINS(qaws, RANGE, r[ALFA], r[BETA], n[ONE])

static void qng(void) { dqng_(f, RANGE, TOLERANCES, RESULTS); }
static void qag(void) { dqag_(f, RANGE, TOLERANCES, n[ONE], RESULTS, WORK); }
static void qk21(void) { dqk21_(f, RANGE, RULE); }
static void qk15i(void) { dqk15i_(f, r[POLE], n[ONE], RANGE, RULE); }

static void qagp(void) {
    dqagp_(f, RANGE, n[NPTS2], points, TOLERANCES, RESULTS, n[LENIW], n[LENW], n[LAST], ARRAYS);
}

static void qagpe(void) {
    dqagpe_(f, RANGE, n[NPTS2], points, TOLERANCES, n[ROOM], RESULTS, LISTS, pts, iwork[0], iwork[1],
            iwork[2], n[LAST]);
}

static void qawo(void) {
    dqawo_(f, RANGE, r[OMEGA], n[ONE], TOLERANCES, RESULTS, n[LENIW], n[MAXP1], n[LENW], n[LAST], ARRAYS);
}

static void qawoe(void) {
    dqawoe_(f, RANGE, r[OMEGA], n[ONE], TOLERANCES, n[ROOM], n[ONE], n[MAXP1], RESULTS, n[LAST], LISTS,
            iwork[0], iwork[1], &(int){0}, chebmo);
}

static void qawf(void) {
    dqawf_(f, r[A], r[OMEGA], n[ONE], r[EPSABS], RESULTS, n[LIMLST], n[LAST], n[LENIW], n[MAXP1], n[LENW],
           ARRAYS);
}

static void qawfe(void) {
    dqawfe_(f, r[A], r[OMEGA], n[ONE], r[EPSABS], n[LIMLST], n[ROOM], n[MAXP1], RESULTS, l[4], l[5],
            iwork[2], n[LAST], LISTS, iwork[0], iwork[1], chebmo);
}

typedef struct {
    double reals[REALS];
    int ints[INTS];
} variables;

/* Argument `input` shares the address of `output`, which holds its value on entry. */
typedef struct {
    int is_real, input, output;
} pair;

static variables run(void (*routine)(void), pair p, int is_shared) {
    variables v = {{0.1, 0.9, 1e-7, 1e-7, 0.4, -0.5, 0.5, 30}, {1, 4, LIMIT, 2 * LIMIT, 1000, LEVELS, CYCLES}};
    for (int i = 0; i < REALS; i++) r[i] = &v.reals[i];
    for (int i = 0; i < INTS; i++) n[i] = &v.ints[i];
    if (p.is_real) *r[p.output] = *r[p.input];
    else *n[p.output] = *n[p.input];
    if (is_shared && p.is_real) r[p.input] = r[p.output];
    else if (is_shared) n[p.input] = n[p.output];
    routine();
    return v;
}

static int answers_alike(void (*routine)(void), pair p) {
    variables apart = run(routine, p, 0), shared = run(routine, p, 1);
    return !memcmp(apart.reals, shared.reals, sizeof apart.reals) &&
           !memcmp(apart.ints, shared.ints, sizeof apart.ints);
}

static void scalars(void) {
    void (*routines[])(void) = {qng,  qag,   qags, qagse, qagi, qagie, qagp, qagpe, qawc,
                                qawce, qaws, qawse, qawo, qawoe, qawf, qawfe, qk21, qk15i};
    for (size_t k = 0; k < sizeof routines / sizeof *routines; k++) {
        /* A refusal would agree with anything. */
        CHECK(run(routines[k], (pair){1, A, RESASC}, 0).reals[RESULT] != 0);
        for (int input = 0; input < REAL_INPUTS; input++)
            for (int output = RESULT; output < REALS; output++)
                CHECK(answers_alike(routines[k], (pair){1, input, output}));
        for (int input = 0; input < INT_INPUTS; input++)
            for (int output = NEVAL; output < INTS; output++)
                CHECK(answers_alike(routines[k], (pair){0, input, output}));
    }
}

static void arrays(void) {
    const pair any = {1, A, RESASC};
    variables apart = run(qagpe, any, 0);
    pts = points;
    CHECK(run(qagpe, any, 0).reals[RESULT] == apart.reals[RESULT]);
    CHECK(!memcmp(points, (double[]){0.1, 0.2, 0.7, 0.9}, sizeof points));

    double samples[25], coarse[13], fine[25];
    for (int i = 0; i < 25; i++) samples[i] = 1.0 / (i + 1);
    dqcheb_(work, samples, coarse, fine);
    dqcheb_(work, samples, coarse, samples);
    CHECK(!memcmp(samples, fine, sizeof fine));
}

int main(void) {
    scalars();
    arrays();
    return check_summary("quadpack aliasing");
}
