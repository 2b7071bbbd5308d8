/* Working GSL programs whose integrands hold only where the classic routines go. Each must work in
   every mode too. usage: naive SCENARIO. Prints the number of integrand calls. */
#include "../c/check.h"
#include <gsl/gsl_errno.h>
#include <gsl/gsl_integration.h>
#include <gsl/gsl_sf.h>
#include <gsl/gsl_spline.h>
#include <stdlib.h>
#include <string.h>

enum { LIMIT = 1000 };
#define PI 3.14159265358979323846
#define ZETA_3 1.2020569031595943
#define ZETA_3_HALVES 2.6123753486854883
#define CATALAN 0.91596559417721902

typedef double plain(double x);
static long calls;
/* What would have stopped an interpreter, or GSL's default handler. */
static const char *fault;

static void handler(const char *reason, const char *file, int line, int code) {
    (void)file, (void)line, (void)code, fault = reason;
}

static double over(double top, double bottom) { return bottom == 0 ? fault = "x / 0", NAN : top / bottom; }
static double root(double x) { return x < 0 ? fault = "root", NAN : sqrt(x); }
static double logarithm(double x) { return x <= 0 ? fault = "log", NAN : log(x); }
static double grown(double x) { return x > 709 ? fault = "overflow", INFINITY : exp(x); }

static double call(double x, void *f) { return calls++, (*(plain **)f)(x); }

static double integrate(plain *f, double a, double b, double epsrel) {
    double value, error;
    gsl_function function = {call, &f};
    gsl_integration_workspace *w = gsl_integration_workspace_alloc(LIMIT);
    if (isinf(b)) gsl_integration_qagiu(&function, a, 0, epsrel, LIMIT, w, &value, &error);
    else gsl_integration_qags(&function, a, b, 0, epsrel, LIMIT, w, &value, &error);
    gsl_integration_workspace_free(w);
    return value;
}

/* Cancellation at a limit. */
static double planck(double x) { return over(x * x * x, exp(x) - 1); }
static double photons(double x) { return over(x * x, exp(x) - 1); }
static double bose(double x) { return over(sqrt(x), exp(x) - 1); }
static double debye(double x) { return over(pow(x, 4) * exp(x), pow(exp(x) - 1, 2)); }
static double half_angle(double x) { return over(1 - cos(x), sin(x) * sin(x)); }
static double cotangent(double x) { return over(x * sin(x), 1 - cos(x)); }
static double dilogarithm(double x) { return logarithm(1 - exp(-x)); }
/* The root of what rounds to zero or below. */
static double pendulum(double x) { return over(1, root(cos(x) - cos(1))); }
static double arcsine(double x) { return over(1, root(1 - x * x)); }
static double circle(double x) { return root(0.09 - (x - 0.7) * (x - 0.7)); }
/* GSL's special functions, which raise errors at a limit or far out. */
static double elliptic(double x) { return gsl_sf_ellint_Kcomp(sin(x), GSL_PREC_DOUBLE); }
static double elliptic_in_k(double k) { return gsl_sf_ellint_Kcomp(k, GSL_PREC_DOUBLE); }
static double flat(double x) { return gsl_sf_exp(-1 / x); }
static double bessel(double x) { return gsl_sf_bessel_K0(sqrt(x)); }
/* Overflow far out. */
static double fermi(double x) { return over(1, grown(sqrt(x)) + 1); }
static double tilted(double x) { return grown(x / 100) * exp(-x); }
static double polynomial_tail(double x) { return over(pow(x, 20), grown(12 * log1p(x * x))); }

static int cases_run;

/* Runs at each tolerance at which the classic routine is right and meets no fault, as stdin says. */
static void try_case(const char *name, plain *f, double a, double b, double exact) {
    for (int digits = 3; digits <= 8; digits++) {
        int was_fine = 1;
        double epsrel = pow(10, -digits);
        if (getenv("QUADREL_MODE")) CHECK(scanf("%*s %*d %d %*d", &was_fine) == 1);
        if (!was_fine) continue;
        fault = NULL, calls = 0;
        double miss = fabs(integrate(f, a, b, epsrel) / exact - 1) / epsrel;
        int is_fine = !fault && miss <= 1;
        printf("%s %d %d %ld\n", name, digits, is_fine, calls), cases_run += is_fine;
        if (getenv("QUADREL_MODE") && !CHECK(is_fine))
            fprintf(stderr, "%s at 1e-%d: %s, off by %g tolerances\n", name, digits, fault ? fault : "no fault", miss);
    }
}

static void formulas(void) {
#define TRY(f, a, b, exact) try_case(#f, f, a, b, exact)
    TRY(planck, 0, 100, pow(PI, 4) / 15);
    TRY(photons, 0, 50, 2 * ZETA_3);
    TRY(bose, 0, 40, sqrt(PI) / 2 * ZETA_3_HALVES);
    TRY(debye, 0, 60, 4 * pow(PI, 4) / 15);
    TRY(half_angle, 0, 1, tan(0.5));
    TRY(cotangent, 0, PI, 2 * PI * log(2));
    TRY(dilogarithm, 0, 40, -PI * PI / 6);
    TRY(pendulum, 0, 1, sqrt(2) * elliptic(0.5));
    TRY(arcsine, -1, 1, PI);
    TRY(circle, 0.4, 1, 0.045 * PI);
    TRY(elliptic, 0, PI / 2, pow(elliptic(PI / 4), 2));
    TRY(elliptic_in_k, 0, 1, 2 * CATALAN);
    TRY(flat, 0, 1, gsl_sf_expint_E2(1));
    TRY(bessel, 0, INFINITY, 2);
    TRY(fermi, 0, INFINITY, PI * PI / 6);
    TRY(tilted, 0, INFINITY, 1 / 0.99);
    TRY(polynomial_tail, 0, INFINITY, tgamma(10.5) * tgamma(1.5) / tgamma(12) / 2);
    CHECK(cases_run >= 60);
}

static gsl_spline *spline;

static void tabulate(const double *x, const double *y, size_t rows) {
    if (spline) gsl_spline_free(spline);
    spline = gsl_spline_alloc(gsl_interp_cspline, rows);
    gsl_spline_init(spline, x, y, rows);
}

static double in_decades(double t) { return log(10) * pow(10, t) * gsl_spline_eval(spline, pow(10, t), NULL); }

/* Tables whose ends are the limits only to round-off. */
static void table_ends(void) {
    enum { ROWS = 50 };
    uint64_t seed = 1;
    for (int table = 0; table < 1000; table++) {
        double k[ROWS], power[ROWS], low = uniform(&seed, 0.05, 2), high = low + uniform(&seed, 1, 25);
        for (int i = 0; i < ROWS; i++)
            k[i] = exp(log(low) + i * log(high / low) / (ROWS - 1)), power[i] = 1 / (1 + k[i]);
        tabulate(k, power, ROWS);
        double epsrel = pow(10, -uniform(&seed, 3, 7));
        CHECK_CLOSE(integrate(in_decades, log10(low), log10(high), epsrel),
                    gsl_spline_eval_integ(spline, k[0], k[ROWS - 1], NULL), 2 * epsrel);
    }
}

static double from_table(double x) { return gsl_spline_eval(spline, x, NULL); }

/* Tables that were printed with a few digits more than the tolerance needs. */
static void rounded_tables(void) {
    static double x[10000], y[10000];
    for (int rows = 100; rows <= 10000; rows *= 10)
        for (int digits = 5; digits <= 7; digits++) {
            double scale = pow(10, digits), epsrel = 100 / scale;
            for (int i = 0; i < rows; i++) x[i] = 2. * i / (rows - 1), y[i] = round(scale * exp(-x[i] * x[i])) / scale;
            tabulate(x, y, (size_t)rows);
            CHECK_CLOSE(integrate(from_table, 0, 2, epsrel), gsl_spline_eval_integ(spline, 0, 2, NULL), epsrel);
        }
}

/* Three nested integrals, of which the inner are subnormal or zero far out. */
static int axis;
static double exponent, power;

static double slice(double x) {
    double before = exponent, value;
    exponent += pow(x, power), axis++;
    value = axis == 3 ? exp(-exponent) : integrate(slice, 0, INFINITY, 1e-6);
    return exponent = before, axis--, value;
}

static void nested(double to_the) {
    power = to_the;
    CHECK_CLOSE(integrate(slice, 0, INFINITY, 1e-6), pow(tgamma(1 + 1 / power), 3), 3e-6);
}

static void gaussian(void) { nested(2); }
static void exponential(void) { nested(1); }

/* Inner ranges that shrink to nothing. */
static double to_corner(double x) { return integrate(exp, x, 1, 1e-10) / sqrt(1 - x); }

static void corner(void) {
    CHECK_CLOSE(integrate(to_corner, 0, 1, 1e-10), exp(1) * (2 - sqrt(PI) * erf(1)), 1e-9);
    for (int doubles = 1; doubles < 1 << 30; doubles *= 2)
        CHECK_CLOSE(integrate(exp, 1, 1 + doubles * 0x1p-52, 1e-10), exp(1) * expm1(doubles * 0x1p-52), 1e-10);
}

/* Peaks far beyond where a dead tail is probed, whose feet show before that. */
static double centre;
static double far_peak(double x) { return exp(-x * x) + exp(-pow(20 * (x / centre - 1), 2)) * 20 / centre; }

static void far_peaks(void) {
    for (centre = 1e2; centre <= 1e12; centre *= 3)
        CHECK_CLOSE(integrate(far_peak, 0, INFINITY, 1e-6), 1.5 * sqrt(PI), 1e-6);
}

int main(int count, char **arguments) {
    gsl_set_error_handler(handler);
    if (count == 2 && !strcmp(arguments[1], "formulas")) return formulas(), checks_failed > 0;
#define SCENARIO(name) if (count == 2 && !strcmp(arguments[1], #name)) name()
    SCENARIO(table_ends); SCENARIO(rounded_tables); SCENARIO(gaussian); SCENARIO(exponential); SCENARIO(corner);
    SCENARIO(far_peaks);
    if (fault) fprintf(stderr, "%s\n", fault);
    printf("%ld\n", calls);
    return fault || checks_failed || !checks_passed;
}
