/* libquadrel_quadpack, compiled once for each precision. Every array is as long as the routine is
 * told, and every argument is fenced, since all go by address. */
#include <limits.h>
#include <quadrel_quadpack.h>

#include "harness.h"

#ifdef SINGLE
typedef float T;
#define ROUTINE(name) name##_
#define NAMED(name) {#name "_", name, 0}
#define TRIALS single_trials
#else
typedef double T;
#define ROUTINE(name) d##name##_
#define NAMED(name) {"d" #name "_", name, 0}
#define TRIALS double_trials
#endif

static T *in(double value) { return lend_constant(&(T){(T)value}, 1, sizeof(T)); }
static int *given(int value) { return lend_constant(&value, 1, sizeof value); }
static T *floats(int count) { return LEND(T, count < 0 ? 0 : (size_t)count); }
static int *ints(int count) { return LEND(int, count < 0 ? 0 : (size_t)count); }

static T *filled(int count, double lowest, double highest) {
    T *items = floats(count);
    for (int i = 0; i < count; i++) items[i] = (T)real(lowest, highest);
    return items;
}

static int *counter(int value) {
    int *cell = ints(1);
    *cell = value;
    return cell;
}

/* A size that can be had, or one below 1. */
static int size(int most) { return one_in(30) ? (one_in(2) ? INT_MIN : -1) : (int)length(most); }
static int positive(int count) { return count < 0 ? 0 : count; }

static T f(T *x) { return (T)integrand(*x, NULL); }
static T weight(T *x, T *p1, T *p2, T *p3, T *p4, int *kp) { return *x * *p1 + *p2 * *p3 + *p4 * *kp; }

static int limit, maxp1, extra, lenw, *neval, *ier;

/* `extra` is npts2 or limlst, and `limit` is leniw where there is one. */
static void draw_sizes(void) {
    limit = size(120), maxp1 = size(12), extra = size(12);
    neval = ints(1), ier = ints(1);
}

/* What a driver is told of its work array: usually just enough, and now and then far too much. */
static void needs(int reals) {
    lenw = one_in(10) ? reals - between(1, 3) : reals;
    if (one_in(30)) *(one_in(2) ? &limit : one_in(2) ? &maxp1 : &extra) = INT_MAX;
}

static int finished(void) {
    REQUIRE(*ier >= 0 && *ier <= 7);
    REQUIRE(is_audited ? (size_t)*neval <= calls : (size_t)*neval == calls);
    REQUIRE(*ier != 6 || !calls);
    return *ier != 6;
}

#define F OR_NULL(f)
#define OUT floats(1)
#define RANGE in(lower_limit()), in(upper_limit())
#define TOLERANCES in(tolerance()), in(tolerance())
#define OUTPUTS OUT, OUT, neval, ier
#define LISTS floats(limit), floats(limit), floats(limit), floats(limit)
#define WORK ints(limit), floats(lenw)
#define WAVE in(frequency()), given(integer(1, 2))
#define EXPONENTS in(exponent()), in(exponent())
#define POINTS given(extra), filled(positive(extra) - 2, 0.2, 0.8)
#define CHEBMO floats(25 * positive(maxp1))

/* A driver, and its twin with the arrays apart. */
#define TWINS(name, ...)                                                                       \
    static int name(void) {                                                                    \
        draw_sizes(), needs(4 * positive(limit));                                              \
        ROUTINE(name)(F, __VA_ARGS__, OUTPUTS, given(limit), given(lenw), ints(1), WORK);      \
        return finished();                                                                     \
    }                                                                                          \
    static int name##e(void) {                                                                 \
        draw_sizes();                                                                          \
        ROUTINE(name##e)(F, __VA_ARGS__, given(limit), OUTPUTS, LISTS, ints(limit), ints(1));  \
        return finished();                                                                     \
    }

TWINS(qag, RANGE, TOLERANCES, given(integer(1, 6)))
TWINS(qags, RANGE, TOLERANCES)
TWINS(qagi, in(lower_limit()), given(integer(-1, 2)), TOLERANCES)
TWINS(qawc, RANGE, in(real(-1, 2)), TOLERANCES)
TWINS(qaws, RANGE, EXPONENTS, given(integer(1, 4)), TOLERANCES)

static int qng(void) {
    draw_sizes();
    ROUTINE(qng)(F, RANGE, TOLERANCES, OUTPUTS);
    return finished();
}

static int qagp(void) {
    draw_sizes();
    T *points = filled(positive(extra) - 2, 0.2, 0.8);
    needs(2 * positive(limit) - positive(extra));
    ROUTINE(qagp)(F, RANGE, given(extra), points, TOLERANCES, OUTPUTS, given(limit), given(lenw),
                  ints(1), WORK);
    return finished();
}

static int qagpe(void) {
    draw_sizes();
    ROUTINE(qagpe)(F, RANGE, POINTS, TOLERANCES, given(limit), OUTPUTS, LISTS, floats(extra), ints(limit),
                   ints(limit), ints(extra), ints(1));
    return finished();
}

static int qawo(void) {
    draw_sizes(), needs(2 * positive(limit) + 25 * positive(maxp1));
    ROUTINE(qawo)(F, RANGE, WAVE, TOLERANCES, OUTPUTS, given(limit), given(maxp1), given(lenw),
                  ints(1), WORK);
    return finished();
}

static int qawoe(void) {
    draw_sizes();
    ROUTINE(qawoe)(F, RANGE, WAVE, TOLERANCES, given(limit), given(integer(1, 2)), given(maxp1), OUTPUTS,
                   ints(1), LISTS, ints(limit), ints(limit), counter(integer(0, 12)), CHEBMO);
    return finished();
}

static int qawf(void) {
    draw_sizes(), needs(2 * positive(limit) + 25 * positive(maxp1));
    ROUTINE(qawf)(F, in(lower_limit()), WAVE, in(tolerance()), OUTPUTS, given(extra), ints(1), given(limit),
                  given(maxp1), given(lenw), WORK);
    return finished();
}

static int qawfe(void) {
    draw_sizes();
    ROUTINE(qawfe)(F, in(lower_limit()), WAVE, in(tolerance()), given(extra), given(limit), given(maxp1),
                   OUTPUTS, floats(extra), floats(extra), ints(extra), ints(1), LISTS, ints(limit),
                   ints(limit), CHEBMO);
    return finished();
}

static int qk(void) {
    void (*rules[])(T (*)(T *), const T *, const T *, T *, T *, T *, T *) = {
        ROUTINE(qk15), ROUTINE(qk21), ROUTINE(qk31), ROUTINE(qk41), ROUTINE(qk51), ROUTINE(qk61)};
    rules[between(0, COUNT(rules) - 1)](F, RANGE, OUT, OUT, OUT, OUT);
    ROUTINE(qk15i)(F, in(real(0, 1)), given(integer(-1, 2)), RANGE, OUT, OUT, OUT, OUT);
    ROUTINE(qk15w)(F, OR_NULL(weight), EXPONENTS, EXPONENTS, given(integer(0, 4)), RANGE, OUT, OUT, OUT, OUT);
    return calls > 0;
}

static int qc25c(void) {
    ROUTINE(qc25c)(F, RANGE, in(real(-1, 2)), OUT, OUT, counter(integer(0, 1)), ints(1));
    ROUTINE(qcheb)(filled(11, 0, 1), filled(25, -1, 1), floats(13), floats(25));
    return calls > 0;
}

static int qc25s(void) {
    T *ri = floats(25), *rj = floats(25), *rg = floats(25), *rh = floats(25);
    ROUTINE(qmomo)(EXPONENTS, ri, rj, rg, rh, given(integer(1, 4)));
    ROUTINE(qc25s)(F, RANGE, in(one_in(2) ? lower_limit() : real(0, 0.5)),
                   in(one_in(2) ? upper_limit() : real(0.5, 1)), EXPONENTS, ri, rj, rg, rh, OUT, OUT, OUT,
                   given(integer(1, 4)), ints(1));
    return calls > 0;
}

static int qc25f(void) {
    draw_sizes();
    ROUTINE(qc25f)(F, RANGE, WAVE, given(integer(0, 14)), given(maxp1), given(integer(0, 1)), OUT, OUT, neval,
                   OUT, OUT, counter(integer(0, 14)), CHEBMO);
    return calls > 0;
}

static int qelg(void) {
    int n = size(52), *nres = counter(integer(0, 5)), before = *nres;
    ROUTINE(qelg)(counter(n), filled(n, -1, 1), OUT, OUT, filled(3, -1, 1), nres);
    return *nres != before;
}

static int qpsrt(void) {
    int last = size(60), *iord = ints(last);
    for (int i = 0; i < last; i++) iord[i] = integer(1, last);
    ROUTINE(qpsrt)(given(integer(50, 70)), given(last), counter(integer(1, 9)), OUT, filled(last, 0, 1), iord,
                   counter(integer(1, 60)));
    return last > 2;
}

static int qwgt(void) {
    ROUTINE(qwgtc)(RANGE, EXPONENTS, in(0), given(0));
    ROUTINE(qwgtf)(RANGE, EXPONENTS, in(0), given(integer(1, 2)));
    return ROUTINE(qwgts)(in(real(0, 1)), RANGE, EXPONENTS, given(integer(1, 4))) > 0;
}

const trial TRIALS[] = {
    NAMED(qng),   NAMED(qag),   NAMED(qage),  NAMED(qags),  NAMED(qagse), NAMED(qagi),
    NAMED(qagie), NAMED(qagp),  NAMED(qagpe), NAMED(qawc),  NAMED(qawce), NAMED(qaws),
    NAMED(qawse), NAMED(qawo),  NAMED(qawoe), NAMED(qawf),  NAMED(qawfe), NAMED(qk),
    NAMED(qc25c), NAMED(qc25s), NAMED(qc25f), NAMED(qelg),  NAMED(qpsrt), NAMED(qwgt),
    {0},
};
