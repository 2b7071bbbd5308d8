/* Programs that put QUADREL_MODE in awkward spots, chosen by name. They use both drop-ins, through
   the old interfaces alone, and compile as C++ too. tests/audit/behaviour reads their logs. */
#ifndef _GNU_SOURCE
#define _GNU_SOURCE
#endif
#include "../c/check.h"
#include <errno.h>
#include <fenv.h>
#include <gsl/gsl_errno.h>
#include <gsl/gsl_integration.h>
#include <pthread.h>
#include <quadrel_quadpack.h>
#include <setjmp.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum { LIMIT = 50, TRAPS = FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW };
/* The classic routines stay farther than this from 0 with every integrand here. A check does not. */
#define UNTRODDEN(x) ((x) < 1e-6)
#define OWN_FRAME __attribute__((noipa))
static const double kink_integral = 1.2974441901216644; /* exp(0.499) + exp(0.501) - 2 */

typedef double plain(double x);
static double through_gsl(double x, void *f) { return (*(plain **)f)(x); }
OWN_FRAME static double kink(double x) { return exp(fabs(x - 0.499)); }
OWN_FRAME static double gsl_kink(double x, void *unused) { return (void)unused, kink(x); }
OWN_FRAME static double fortran_kink(double *x) { return kink(*x); }
static double reciprocal_square(double x) { return 1 / (x * x); }

#ifdef __cplusplus
extern "C"
#endif
void xerror_(const char *message, const int *length, const int *ier, const int *level, size_t n) {
    printf("xerror: %.*s %d %d %zu\n", *length, message, *ier, *level, n);
}

OWN_FRAME static double gsl(gsl_function f, double epsrel) {
    double value, error;
    static __thread gsl_integration_workspace *w[2];
    int is_outer = f.function == through_gsl;
    if (!w[is_outer]) w[is_outer] = gsl_integration_workspace_alloc(LIMIT);
    gsl_integration_qags(&f, 0, 1, 0, epsrel, LIMIT, w[is_outer], &value, &error); /* gsl call */
    return value;
}

static double gsl_of(plain *f) {
    gsl_function function = {through_gsl, &f};
    return gsl(function, 1e-10);
}

OWN_FRAME static double quadpack(double (*f)(double *), double epsrel) {
    const double a = 0, b = 1;
    const int limit = LIMIT, lenw = 4 * LIMIT;
    double value, error, work[4 * LIMIT];
    int neval, ier, last, iwork[LIMIT];
    dqags_(f, &a, &b, &a, &epsrel, &value, &error, &neval, &ier, /* quadpack call */
           &limit, &lenw, &last, iwork, work);
    return value;
}

static const gsl_function gsl_kink_function = {gsl_kink, NULL};

static void wrong(void) {
    printf("%.8f ", gsl(gsl_kink_function, 1e-10));
    printf("%.8f\n", quadpack(fortran_kink, 1e-10));
}

static void right(void) { CHECK_CLOSE(gsl_of(cos), sin(1), 1e-10); }

static void repeated(void) {
    for (int k = 0; k < 500; k++) {
        gsl(gsl_kink_function, 1e-10);
        quadpack(fortran_kink, 1e-10);
    }
}

/* The second call is the worst. The others are further off in proportion, but count for nothing. */
static double height, kink_at;
static double scaled_kink(double x) { return height * exp(fabs(x - kink_at)); }

static void ranked(void) {
    for (int k = 0; k < 3; k++)
        height = k == 1 ? 1 : 1e-200, kink_at = k == 1 ? 0.4999 : 0.499, gsl_of(scaled_kink);
}

static void many_sites(void) {
    double value, error;
    gsl_integration_workspace *w = gsl_integration_workspace_alloc(LIMIT);
#define FOUR(call) call; call; call; call
#define SITE gsl_integration_qags(&gsl_kink_function, 0, 1, 0, 1e-10, LIMIT, w, &value, &error)
    FOUR(FOUR(FOUR(FOUR(SITE))));
}

static double decay(double x, void *unused) { return (void)unused, exp(-x); }

static void fourier(void) {
    double value, error;
    gsl_function f = {decay, NULL};
    gsl_integration_workspace *w = gsl_integration_workspace_alloc(LIMIT);
    gsl_integration_workspace *cycles = gsl_integration_workspace_alloc(LIMIT);
    gsl_integration_qawo_table *table =
        gsl_integration_qawo_table_alloc(1e-4, 1, GSL_INTEG_COSINE, 20);
    CHECK(gsl_integration_qawf(&f, 0, 1e-10, LIMIT, w, cycles, table, &value, &error) == 0);
    printf("%.8f\n", value);
}

static double hidden_pole(double x) { return 1 + 1e-20 / (x * x); }
static void divergent(void) { gsl_of(hidden_pole); }

static double undefined(double x) { return x > 0.998 ? NAN : 1; }
static void undecided(void) { gsl_of(undefined); }

/* Needles that the classic routine sees by luck. Prints the ones on stdin that it gets right. */
static double needle_at;
static double needle(double x) { return 1 + exp(-pow((x - needle_at) / 1e-3, 2)); }

static void needles(void) {
    while (scanf("%lf", &needle_at) == 1)
        if (fabs(gsl_of(needle) - 1 - 1e-3 * sqrt(M_PI)) < 1e-10) printf("%.17g\n", needle_at);
}

/* Lines whose standard deviation is a 500th of the range, where the classic routine sees nothing. */
static double line_at;
static double line(double x) { return 1 + exp(-pow((x - line_at) / 0.002, 2) / 2); }

static int sees_line;
static double looking(double x, void *unused) { return (void)unused, sees_line |= line(x) > 1; }

static void lines(void) {
    uint64_t seed = 1;
    double unused[4];
    gsl_function look = {looking, NULL};
    for (int k = 0; k < 64; k++) {
        do {
            line_at = uniform(&seed, 0, 1), sees_line = 0;
            gsl_integration_qk21(&look, 0, 1, unused, unused + 1, unused + 2, unused + 3);
        } while (sees_line);
        gsl_of(line);
    }
}

/* The range from 1 to 3, in cells. No gap of 1/256 of it holds more than GAP_CELLS empty ones. */
enum { CELLS = 4096, GAP_CELLS = CELLS / 256 };
static char is_sampled[CELLS + 1];
static double marking(double x, void *unused) { return (void)unused, is_sampled[(int)((x - 1) / 2 * CELLS)] = 1; }

static int was_dense(void) {
    int empty = 0, widest = 0;
    for (int k = 0; k < CELLS; k++) empty = is_sampled[k] ? 0 : empty + 1, widest += empty > widest;
    memset(is_sampled, 0, sizeof is_sampled);
    return widest <= GAP_CELLS;
}

/* Call n after the 64th has 64 chances in n, so each doubling of n adds 64 log 2 dense checks. */
static void schedule(void) {
    double value, error;
    gsl_function f = {marking, NULL};
    gsl_integration_workspace *w = gsl_integration_workspace_alloc(LIMIT);
    for (int call = 1, dense = 0; call <= 4096; call++) {
        gsl_integration_qags(&f, 3, 1, 0, 1e-3, LIMIT, w, &value, &error);
        dense += was_dense();
        if (call >= 64 && !(call & (call - 1)))
            CHECK(call == 64 ? dense == 64 : fabs(dense - 64 * log(2)) < 5), dense = 0;
    }
    /* Each other site starts afresh, whatever its weight. */
    gsl_integration_qawc(&f, 1, 3, 1.5, 0, 1e-3, LIMIT, w, &value, &error);
    CHECK(was_dense());
    gsl_integration_qaws_table *ends = gsl_integration_qaws_table_alloc(-0.5, 0.5, 0, 0);
    gsl_integration_qaws(&f, 1, 3, ends, 0, 1e-3, LIMIT, w, &value, &error);
    CHECK(was_dense());
    gsl_integration_qawo_table *wave = gsl_integration_qawo_table_alloc(50, 2, GSL_INTEG_SINE, 20);
    gsl_integration_qawo(&f, 1, 0, 1e-3, LIMIT, w, wave, &value, &error);
    CHECK(was_dense());
}

/* A site whose integrals are zero is searched ever less often, until a search finds something. */
static long zero_calls;
static double zero_but_needle(double x) { return zero_calls++, fabs(x - needle_at) < 1e-3; }

static void zeros(void) {
    long first = 0, searches = 0;
    needle_at = 2;
    for (int call = 1; call <= 2048; call++) {
        zero_calls = 0, gsl_of(zero_but_needle);
        if (call == 1) first = zero_calls;
        searches += call > 1024 && zero_calls > first / 2;
    }
    CHECK(fabs(searches - 64 * log(2)) < 5);
    needle_at = 0.6125;
    for (int call = 0; call < 200; call++) gsl_of(zero_but_needle);
}

static int untrodden_calls;
static double treacherous(double x) {
    volatile double negative = -1;
    if (UNTRODDEN(x) && ++untrodden_calls) negative = log(negative);
    return kink(x);
}

static void unnoticed(void) {
    feenableexcept(TRAPS);
    errno = EPIPE;
    gsl_of(treacherous);
    CHECK(fegetexcept() == TRAPS && !fetestexcept(TRAPS) && errno == EPIPE && untrodden_calls > 0);
}

static double faint(double x, void *unused) { return (void)x, (void)unused, 1e-300; }

/* What a mode works out from the limits must spring no trap either. */
static void vast(void) {
    double value, error;
    size_t evaluations;
    gsl_function f = {faint, NULL};
    feenableexcept(TRAPS);
    CHECK(gsl_integration_qng(&f, 1e305, 2e305, 0, 1e-6, &value, &error, &evaluations) == 0);
    CHECK(fabs(value - 1e5) < 0.1);
}

/* Each drop-in within the other. The inner integrals fail where only a check goes. */
static double inner_quadpack(double x) {
    return kink(x) * quadpack(fortran_kink, UNTRODDEN(x) ? 0 : 1e-10);
}

static double inner_gsl(double *x) {
    return kink(*x) * gsl(gsl_kink_function, UNTRODDEN(*x) ? 0 : 1e-10);
}

static void nested(void) { printf("%a %a\n", gsl_of(inner_quadpack), quadpack(inner_gsl, 1e-10)); }

/* An inner integral that is far rougher than the outer tolerance. */
static double centre;
static long innermost_calls;
static double cusp(double *y) { return innermost_calls++, sqrt(fabs(*y - centre)); }
static double rough(double *x) { return centre = *x, quadpack(cusp, 1e-2); }
static void costly(void) { quadpack(rough, 1e-3), printf("%ld\n", innermost_calls); }

#ifdef __cplusplus
#define ESCAPE throw 0
#define SURVIVE(call) try { call; } catch (int) { escapes++; }
#else
static jmp_buf refuge;
#define ESCAPE longjmp(refuge, 1)
#define SURVIVE(call) if (setjmp(refuge)) escapes++; else call
#endif

static int escapes;
static double escaping(double x) {
    if (UNTRODDEN(x)) ESCAPE;
    return kink(x);
}

/* Calls from deeper than the abandoned frames reached, and leaves their bytes as they were. */
OWN_FRAME static void from_below(void) {
    volatile char gap[1 << 18];
    gap[0] = 0;
    wrong();
    (void)gap[0];
}

static void escape(void) {
    feenableexcept(TRAPS);
    SURVIVE(gsl_of(escaping));
    from_below();
    CHECK(fegetexcept() == TRAPS);
    SURVIVE(gsl_of(escaping));
    wrong();
    CHECK(fegetexcept() == TRAPS && escapes == 2);
}

static void *thread(void *unused) { return repeated(), unused; }

static void crowd(void) {
    pthread_t threads[4];
    wrong(), fflush(stdout);
    for (int k = 0; k < 4; k++) CHECK(pthread_create(&threads[k], NULL, thread, NULL) == 0);
    for (int k = 0; k < 8; k++)
        if (fork() == 0) many_sites(), exit(0);
    for (int k = 0, status; k < 8; k++) CHECK(wait(&status) > 0 && status == 0);
    for (int k = 0; k < 4; k++) pthread_join(threads[k], NULL);
}

static void wandering(void) {
    right();
    closefrom(3);
    CHECK(chdir("/") == 0);
    wrong();
}

static float singular(float *x) {
    CHECK(*x > 1 && *x < 2 && *x != 1.5f);
    return 1 / sqrtf((*x - 1) * (2 - *x));
}

static double fortran_decay(double *x) { return exp(-*x); }
static double fortran_pole(double *x) { return reciprocal_square(*x); }

/* For reliable mode: one interval is limit enough, the lists are valid, and the codes are the old. */
static int level_calls;
static float level(float *x) { return (void)x, level_calls++, 1; }

static void replaced(void) {
    double value, error;
    gsl_integration_workspace *w = gsl_integration_workspace_alloc(1);
    CHECK(gsl_integration_qags(&gsl_kink_function, 1, 0, 0, 1e-12, 1, w, &value, &error) == 0);
    CHECK_CLOSE(value, -kink_integral, 1e-12);
    CHECK(w->size == 1 && w->alist[0] == 1 && w->blist[0] == 0);
    CHECK(w->rlist[0] == value && w->elist[0] == error);
    CHECK(w->order[0] == 0 && w->level[0] == 0 && w->i == 0);

    plain *f = reciprocal_square;
    gsl_function function = {through_gsl, &f};
    gsl_set_error_handler_off();
    CHECK(gsl_integration_qags(&function, 0, 1, 0, 1e-6, 1, w, &value, &error) == GSL_EDIVERGE);
    CHECK(gsl_integration_qags(&function, 0, 1, 0, 1e-6, 2, w, &value, &error) == GSL_EINVAL);
    CHECK(gsl_integration_qags(&function, 0, 1, 0, 0, 1, w, &value, &error) == GSL_EBADTOL);
    gsl_integration_cquad_workspace *least_cquad = gsl_integration_cquad_workspace_alloc(3);
    error = 0;
    CHECK(gsl_integration_cquad(&function, 0, 1, 0, 1e-6, least_cquad, &value, &error, NULL) ==
          GSL_EDIVERGE);
    CHECK(isinf(error));
    f = sin;
    CHECK(gsl_integration_cquad(&function, -1, 1, 0, 1e-6, least_cquad, &value, NULL, NULL) ==
          GSL_EROUND);
    CHECK(gsl_integration_qag(&function, -1, 1, 0, 1e-6, 1, 1, w, &value, &error) == GSL_EROUND);
    f = sqrt;
    CHECK(gsl_integration_qag(&function, -1, 1, 0, 1e-6, 1, 1, w, &value, &error) == GSL_ESING);

    const double zero = 0, one = 1, epsrel = 1e-12;
    const int least = 1, lenw = 4;
    double work[35];
    int neval, ier, last, iwork[14];
    dqags_(fortran_kink, &zero, &one, &zero, &epsrel, &value, &error, &neval, &ier,
           &least, &lenw, &last, iwork, work);
    CHECK_CLOSE(value, kink_integral, epsrel);
    CHECK(ier == 0 && last == 1 && iwork[0] == 1 && neval > 21);
    CHECK(work[0] == 0 && work[1] == 1 && work[2] == value && work[3] == error);
    dqags_(fortran_pole, &zero, &one, &zero, &epsrel, &value, &error, &neval, &ier,
           &least, &lenw, &last, iwork, work);
    CHECK(ier == 5);
    dqag_(fortran_pole, &zero, &one, &zero, &epsrel, &least, &value, &error, &neval, &ier,
           &least, &lenw, &last, iwork, work);
    CHECK(ier == 3);

    const double omega = 1e-4;
    const int cosine = 1, limlst = 3, fourier_leniw = 5, maxp1 = 1, fourier_lenw = 35;
    dqawf_(fortran_decay, &zero, &omega, &cosine, &epsrel, &value, &error, &neval, &ier,
           &limlst, &last, &fourier_leniw, &maxp1, &fourier_lenw, iwork, work);
    CHECK_CLOSE(value, 1 / (1 + omega * omega), epsrel);
    CHECK(ier == 0 && last == 1 && work[0] == value && work[limlst] == error && iwork[0] == 0);

    const float a = 1, b = 2, middle = 1.5f, none = 0, tolerance = 1e-5f;
    const int npts2 = 3, leniw = 7, length = 11;
    float pi, bound, reals[11];
    memset(iwork, -1, sizeof iwork);
    qagp_(singular, &a, &b, &npts2, &middle, &none, &tolerance, &pi, &bound, &neval, &ier,
          &leniw, &length, &last, iwork, reals);
    CHECK_CLOSE(pi, M_PI, tolerance);
    CHECK(ier == 0 && reals[9] == middle && iwork[4] == 0 && iwork[5] == 0);

    /* Only the classic routine takes this tolerance, but the pole has been sampled by then. */
    const float undefined = NAN;
    qawc_(level, &a, &b, &middle, &undefined, &undefined, &pi, &bound, &neval, &ier,
          &least, &lenw, &last, iwork, reals);
    CHECK(ier == 1 && neval == level_calls);
}

/* The kernel treats a program that starts with another effective group as privileged. */
static void privileged(void) {
    CHECK(setegid(getgid() + 1) == 0);
    CHECK(execl("/proc/self/exe", "scenarios", "wrong", (char *)NULL) == 0);
}

int main(int count, char **arguments) {
#define SCENARIO(name) \
    if (count == 2 && !strcmp(arguments[1], #name)) return name(), checks_failed > 0
    SCENARIO(wrong); SCENARIO(right); SCENARIO(repeated); SCENARIO(many_sites); SCENARIO(fourier);
    SCENARIO(divergent); SCENARIO(undecided); SCENARIO(needles); SCENARIO(unnoticed); SCENARIO(vast);
    SCENARIO(nested); SCENARIO(costly); SCENARIO(escape); SCENARIO(crowd); SCENARIO(wandering);
    SCENARIO(replaced); SCENARIO(privileged); SCENARIO(ranked); SCENARIO(lines);
    SCENARIO(schedule); SCENARIO(zeros);
    return 2;
}
