#include <float.h>
#include <limits.h>

#include "check.h"
#include "harness.h"

/* No call here has a budget near this, so only one that would never end gets there. */
#define ENDLESS 200000000
#define PICK(array) (array)[between(0, (int)COUNT(array) - 1)]

enum { SMOOTH, CONSTANT, POWER, JUMP, WAVE, NOISE, NOISY, HOLE, SPECKLED, LATE, WILD, KINDS };

static uint64_t state, noise;
static struct {
    int kind;
    double scale, centre, shape, special;
    size_t after;
} chosen;
/* How seldom an argument is extreme. It varies, so that both lone and combined extremes occur. */
static int rarity;
size_t calls, nan_abscissae;

int between(int lowest, int highest) { return (int)floor(uniform(&state, lowest, highest + 1.0)); }
int one_in(int odds) { return between(1, odds) == 1; }

static double extreme(void) {
    static const double sizes[] = {0,       0x1p-1074, DBL_MIN,   1e-300,      1e-160,  0x1p-149,
                                   FLT_MIN, 1e-16,     1,         1 + 0x1p-52, 0x1p53,  1e19,
                                   FLT_MAX, 1e160,     1e300,     DBL_MAX / 2, DBL_MAX, INFINITY,
                                   NAN,     INFINITY,  1 - 0x1p-53};
    double size = one_in(4) ? exp2(uniform(&state, -1074, 1024)) : PICK(sizes);
    return one_in(3) ? -size : size;
}

double real(double lowest, double highest) {
    return one_in(rarity) ? extreme() : uniform(&state, lowest, highest);
}

int integer(int lowest, int highest) {
    const int extremes[] = {INT_MIN, -1, 0, lowest - 1, highest + 1, INT_MAX};
    return one_in(2 * rarity) ? PICK(extremes) : between(lowest, highest);
}

static double limits[2];
double lower_limit(void) { return limits[0]; }
double upper_limit(void) { return limits[1]; }

double tolerance(void) {
    return one_in(2 * rarity) ? extreme() : one_in(4) ? 0 : pow(10, uniform(&state, -17, 0));
}
double exponent(void) { return one_in(8) ? exp2(-between(1, 53)) - 1 : real(-1, 4); }
double frequency(void) { return real(-1, 1) * pow(10, between(0, 6)); }

size_t length(int most) { return (size_t)between(0, one_in(rarity) ? 3 : most); }
size_t any_length(int most) {
    static const size_t impossible[] = {SIZE_MAX, SIZE_MAX / 2 + 1, SIZE_MAX / 8 + 1};
    return one_in(4 * rarity) ? PICK(impossible) : length(most);
}

void reseed(uint64_t seed) {
    state = seed, noise = ~seed;
    calls = nan_abscissae = 0;
    rarity = 2 << between(0, 3);

    limits[0] = real(-1, 0.2), limits[1] = real(0.8, 3);
    /* A range only a few doubles, or floats, wide. */
    if (one_in(10)) limits[1] = limits[0] + ldexp(fabs(limits[0]), -between(15, 54));

    chosen.kind = between(0, KINDS - 1);
    chosen.scale = real(-2, 2);
    chosen.centre = one_in(2) ? limits[between(0, 1)] : real(0, 1);
    chosen.shape = uniform(&state, -2, 2);
    chosen.special = one_in(2) ? extreme() : one_in(2) ? NAN : INFINITY;
    chosen.after = (size_t)1 << between(0, 10);
}

static double shape(double x) {
    double distance = x - chosen.centre, bell = 1 / (1 + distance * distance);
    switch (chosen.kind) {
    case CONSTANT: return chosen.special;
    case POWER: return pow(fabs(distance), chosen.shape);
    case JUMP: return distance < 0 ? bell : chosen.special;
    case WAVE: return sin(exp(4 * chosen.shape) / distance);
    case NOISE: return uniform(&noise, -1, 1);
    case NOISY: return bell + uniform(&noise, -1, 1) * pow(10, -8 + 3 * chosen.shape);
    case HOLE: return fabs(distance) < pow(10, -4 + 2 * chosen.shape) ? chosen.special : bell;
    case SPECKLED: return uniform(&noise, 0, chosen.after) < 1 ? chosen.special : sqrt(fabs(x));
    case LATE: return calls > chosen.after ? chosen.special : log(fabs(distance));
    case WILD: return uniform(&noise, -1, 1) * exp2(uniform(&noise, -1100, 1030));
    default: return bell;
    }
}

double integrand(double x, void *unused) {
    (void)unused;
    if (++calls > ENDLESS) fail("endless calls of the integrand");
    nan_abscissae += isnan(x) != 0;
    return chosen.scale * shape(x);
}
