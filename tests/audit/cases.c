/* The first six families are those of Lyness and Kaganove, as Gonnet's review uses them. The
   integrands work in `real`, and their integrals in long double. */
#include "cases.h"
#include "../c/check.h"
#include <tgmath.h>

enum family {
    POWER, JUMP, KINK, PEAK, PEAKS, CHIRP, LOGARITHM, ENDS, NEAR_POLE, TENT, BELL, TAIL,
    CAUCHY, ALGEBRAIC, WAVE, FOURIER, FAMILIES
};
static const char *const family_names[] = {
    "power", "jump", "kink", "peak", "peaks", "chirp", "logarithm", "ends", "near-pole", "tent",
    "bell", "tail", "cauchy", "algebraic", "wave", "fourier"};
static const char *const routine_names[] = {"qng",   "qag",  "qags", "qagp", "cquad", "qagiu",
                                            "qagil", "qagi", "qawc", "qaws", "qawo",  "qawf"};

typedef long double wide;
typedef long double complex wide_complex;
static const int is_single = sizeof(real) == sizeof(float);
static int number, family;
static struct call call;
static real at[4], p, q;
static wide exact;

real integrand(real x) {
    real d = x - at[0], sum = 0;
    switch (family) {
    case POWER: return d == q ? 0 : pow(fabs(d - q), p);
    case JUMP: return d > 0 ? exp(p * x) : 0;
    case PEAK: return p / (d * d + p * p);
    case PEAKS:
        for (int k = 0; k < 4; k++) sum += p / ((x - at[k]) * (x - at[k]) + p * p);
        return sum;
    case CHIRP: return 2 * p * d * cos(p * d * d);
    case LOGARITHM: return d == 0 ? 0 : log(fabs(d));
    case ENDS: return x == 0 || x == 1 ? 0 : pow(x, p) + pow(1 - x, q);
    case NEAR_POLE: return pow(x + q, p);
    case BELL: return exp(-(p * d) * (p * d));
    case TAIL: return pow(1 + fabs(x) / q, p);
    case CAUCHY: return fabs(d);
    case ALGEBRAIC: return d > 0 ? 2 : 1;
    default: return exp(-p * fabs(d));
    }
}

/* The integral of exp(-p |x - at|) exp(i omega x) from a to b, with at between them. */
static wide_complex tent(wide a, wide b, wide omega) {
    wide_complex up = p + I * omega, down = -p + I * omega;
    wide_complex before = isinf(a) ? 0 : exp(up * (a - at[0]));
    wide_complex after = isinf(b) ? 0 : exp(down * (b - at[0]));
    return exp(I * omega * at[0]) * ((1 - before) / up + (after - 1) / down);
}

/* The integral of d^power, or of that times log d, from 0 to d. */
static wide moment(wide d, wide power, int has_logarithm) {
    return pow(d, power + 1) / (power + 1) * (has_logarithm ? log(d) - 1 / (power + 1) : 1);
}

static void draw_plain(uint64_t *seed) {
    wide left = at[0], right = 1 - left;
    call.routine = (int)uniform(seed, QNG, CQUAD + 1);
    call.option = (int)uniform(seed, 1, 7);
    switch (family) {
    case POWER:
        p = uniform(seed, -0.5, 0);
        /* Half of the singularities fall between two floats. */
        q = is_single && uniform(seed, 0, 1) < 0.5 ? uniform(seed, -3e-8, 3e-8) : 0;
        exact = moment(left + q, p, 0) + moment(right - q, p, 0);
        break;
    case JUMP:
        p = uniform(seed, 0, 1);
        exact = exp(p * left) * expm1(p * right) / p;
        break;
    case KINK:
        p = uniform(seed, 0, 4);
        exact = -(expm1(-p * left) + expm1(-p * right)) / p;
        break;
    case PEAK:
    case PEAKS:
        p = pow(10, is_single ? uniform(seed, -4, -2) : uniform(seed, -6, -3));
        for (int k = 0; k < (family == PEAK ? 1 : 4); k++)
            exact += atan((1 - (wide)at[k]) / p) + atan((wide)at[k] / p);
        break;
    case CHIRP:
        p = pow(10, uniform(seed, 1.8, 2)) / fmax(left * left, right * right);
        exact = sin(p * right * right) - sin(p * left * left);
        break;
    case LOGARITHM: exact = moment(left, 0, 1) + moment(right, 0, 1); break;
    case ENDS:
        p = uniform(seed, -0.9, 1), q = uniform(seed, -0.9, 1);
        exact = moment(1, p, 0) + moment(1, q, 0);
        break;
    case NEAR_POLE:
        p = uniform(seed, -0.9, -0.1), q = pow(10, uniform(seed, -12, -2));
        exact = moment(1 + (wide)q, p, 0) - moment(q, p, 0);
    }
    if (uniform(seed, 0, 1) < 0.5) call.point = at[0];
    if (uniform(seed, 0, 1) < 0.25 && call.routine != QAGP) call.a = 1, call.b = 0, exact = -exact;
}

static void draw_infinite(uint64_t *seed) {
    call.routine = (int)uniform(seed, QAGIU, QAGI + 1);
    wide a = call.routine == QAGIU ? 0 : -INFINITY, b = call.routine == QAGIL ? 0 : INFINITY;
    call.a = call.b = 0;
    at[0] *= call.routine == QAGIL ? -40 : 40;
    p = pow(10, uniform(seed, -1, 0));
    if (family == TENT) {
        exact = creal(tent(a, b, 0));
    } else if (family == BELL) {
        exact = sqrt(acos(-1.0L)) / (2 * p) * (erf(p * (b - at[0])) - erf(p * (a - at[0])));
    } else {
        p = uniform(seed, -4, -1.5), q = pow(10, uniform(seed, -3, 6));
        exact = (call.routine == QAGI ? 2 : 1) * q / (-1 - (wide)p);
    }
}

static void draw_weighted(uint64_t *seed) {
    wide left = at[0], right = 1 - left, pole = call.point;
    call.routine = QAWC + family - CAUCHY;
    call.option = (int)uniform(seed, 1, 3);
    if (family == CAUCHY) {
        exact = right - left + (pole - left) * log(pole * (1 - pole) / pow(left - pole, 2));
    } else if (family == ALGEBRAIC) {
        int has_logarithm = call.option == 2;
        real power = uniform(seed, -0.9, 1);
        wide whole = moment(1, power, has_logarithm);
        if (uniform(seed, 0, 1) < 0.5) {
            call.alpha = power, exact = 2 * whole - moment(left, power, has_logarithm);
        } else {
            call.beta = power, exact = whole + moment(right, power, has_logarithm);
            call.option += has_logarithm;
        }
    } else {
        p = uniform(seed, 0.2, 4);
        call.omega = pow(10, family == WAVE ? uniform(seed, 0, 3) : uniform(seed, -5, 2));
        if (family == FOURIER) call.epsabs = call.epsrel, call.epsrel = 0;
        if (family == FOURIER && uniform(seed, 0, 1) < 0.5) at[0] = 0;
        wide_complex both = tent(0, family == WAVE ? 1 : INFINITY, call.omega);
        exact = call.option == 1 ? creal(both) : cimag(both);
    }
}

struct call draw(int case_number) {
    uint64_t seed = (uint64_t)(number = case_number) << 32;
    family = number % FAMILIES;
    exact = 0;
    for (int k = 0; k < 4; k++) at[k] = uniform(&seed, 0, 1);
    call = (struct call){.b = 1, .point = uniform(&seed, 0.01, 0.99)};
    call.epsrel = pow(10, -(is_single ? uniform(&seed, 2, 5) : uniform(&seed, 3, 12)));
    (family < TENT ? draw_plain : family < CAUCHY ? draw_infinite : draw_weighted)(&seed);
    return call;
}

void judge(int status, real value, real error, int evaluations, int intervals) {
    wide miss = fabs(value - exact) / fmax(call.epsabs, call.epsrel * fabs(exact));
    const char *class = status ? "failed" : miss <= 1 ? "right" : miss <= 2 ? "marginal" : "wrong";
    printf("%d %s %s %s %d %a %a %d %d\n", number, family_names[family], routine_names[call.routine],
           class, status, (double)value, (double)error, evaluations, intervals);
}
