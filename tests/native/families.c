/* quadrel_integrate on random members of every family: never silently wrong, successful wherever
 * the doubles allow, and honest about its error under any budget and in any rounding mode.
 *
 * usage: families [DRAWS [SEED]] */
#include "families/engineering.h"
#include "families/physics.h"
#include "families/shapes.h"
#include "families/statistics.h"
#include <fenv.h>
#include <stdlib.h>
#ifdef __SSE2__
#include <xmmintrin.h>
#endif

#ifdef WITH_GSL
#include "families/tables.h"
#include "families/waves.h"
static const family families[] = {SHAPES, PHYSICS, STATISTICS, ENGINEERING, TABLES, WAVES};
#else
static const family families[] = {SHAPES, PHYSICS, STATISTICS, ENGINEERING};
#endif
static const double tolerances[] = {1e-3, 1e-6, 1e-9, 1e-12};
enum { TOLERANCES = sizeof tolerances / sizeof *tolerances };

/* An estimate is no bound. This share of them may fall short, as when a feature too small to
 * matter at the tolerance is not seen. */
#define UNDERESTIMATES 0.01
/* A family's parameters can themselves be rounded by this much. */
#define EXACTNESS 2e-14
/* This share of the runs within reach may end in a status. */
#define FLAGGED 0.005
/* This share of the runs may be wrong in a family whose features can lie wholly between samples. */
#define MISSED 0.02
/* A dear family gets fewer draws: they stop at this many evaluations for each that was asked. */
#define EFFORT 4000
/* Every share is allowed this many runs more, which is one unlucky draw. */
#define LUCK TOLERANCES

typedef struct {
    int runs, right, silent, flagged_in_reach, underestimates, cut_short, dishonest;
    int in_modes, silent_in_modes, flagged_in_modes, strays;
    double evals;
} tally;

static int covers(const quadrel_report *report, long double exact) {
    return !isfinite(exact) || fabsl(report->value - exact) <= report->error + EXACTNESS * fabsl(exact);
}

static int is_right(const quadrel_report *report, const problem *q, double tolerance) {
    return isfinite(q->exact) && fabsl(report->value - q->exact) <= tolerance * fabsl(q->exact);
}

static void run(const family *m, problem *q, double tolerance, uint64_t *seed, tally *t) {
    quadrel_report report = QUADREL_REPORT_INIT;
    int status = quadrel_integrate_with(m->f, q->p, q->a, q->b, 0, tolerance, NULL, &report);
    t->runs++, t->evals += (double)report.evals;
    t->right += !status && is_right(&report, q, tolerance);
    t->silent += !status && !is_right(&report, q, tolerance);
    t->flagged_in_reach += status && tolerance >= m->reach;
    t->underestimates += !covers(&report, q->exact);

    quadrel_options options = QUADREL_OPTIONS_INIT;
    options.max_evals = (size_t)uniform(seed, 1, (double)report.evals);
    quadrel_integrate_with(m->f, q->p, q->a, q->b, 0, tolerance, &options, &report);
    t->silent += !report.status && !is_right(&report, q, tolerance);
    t->cut_short++;
    t->dishonest += !covers(&report, q->exact) || report.evals > options.max_evals;
}

/* One in this many draws is integrated again in each of the other floating-point modes. */
enum { MODES = 4, EVERY = 25 };
static const int roundings[MODES] = {FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO, FE_TONEAREST};

typedef struct {
    quadrel_fn f;
    double *p;
    int rounding, strays;
} watched;

static double watch(double x, void *data) {
    watched *w = data;
    w->strays += fegetround() != w->rounding;
    return w->f(x, w->p);
}

/* The last mode flushes subnormal numbers to zero, as a program built with -ffast-math does. */
static void run_in_mode(const family *m, problem *q, double tolerance, int mode, tally *t) {
    quadrel_report report = QUADREL_REPORT_INIT;
    watched w = {m->f, q->p, roundings[mode], 0};
    fenv_t before;
    fegetenv(&before);
    fesetround(w.rounding);
#ifdef __SSE2__
    if (mode == MODES - 1) _mm_setcsr(_mm_getcsr() | 0x8040);
#endif
    int status = quadrel_integrate_with(watch, &w, q->a, q->b, 0, tolerance, NULL, &report);
    w.strays += fegetround() != w.rounding;
    fesetenv(&before);
    t->in_modes++, t->strays += w.strays;
    t->silent_in_modes += !status && !is_right(&report, q, tolerance);
    t->flagged_in_modes += status && tolerance >= m->reach;
}

/* Rounded downwards, these integrands are other functions: an overflow gives no infinity, and
 * 1 - exp(-tiny) no zero. */
static int needs_nearest(const family *m) {
#ifdef __MINGW32__
    /* Its cos(tiny) is rounded down too, so that (1 - cos x) / x^2 truly grows as 1e-16 / x^2. */
    if (m->f == form_factor) return 1;
#endif
    return m->f == fermi_window || m->f == virial;
}

int main(int argc, char **argv) {
    int draws = argc > 1 ? atoi(argv[1]) : 250;
    uint64_t seed = argc > 2 ? strtoull(argv[2], NULL, 10) : 1;
    printf("%-18s %7s %7s %7s %14s %10s %15s\n", "family", "right %", "silent", "evals", "underestimates",
           "cut short", "in other modes");
    for (const family *m = families; m < families + sizeof families / sizeof *m; m++) {
        tally t = {0};
        for (int i = 0; i < draws && t.evals < (double)EFFORT * draws; i++) {
            problem q = m->draw(&seed);
            for (int k = 0; k < TOLERANCES; k++) run(m, &q, tolerances[k], &seed, &t);
            for (int mode = 0; mode < MODES && i % EVERY == 0 && !needs_nearest(m); mode++)
                for (int k = 0; k < TOLERANCES - 1; k++) run_in_mode(m, &q, tolerances[k], mode, &t);
        }
        printf("%-18s %7.1f %7d %7.0f %14d %10d %11d + %d\n", m->name, 100.0 * t.right / t.runs, t.silent,
               t.evals / t.runs, t.underestimates, t.dishonest, t.silent_in_modes, t.flagged_in_modes);
        fflush(stdout);
        CHECK(t.silent <= (m->may_hide ? MISSED * t.runs + LUCK : 0));
        CHECK(t.flagged_in_reach <= FLAGGED * t.runs + LUCK);
        CHECK(t.underestimates <= (m->may_hide ? MISSED : UNDERESTIMATES) * t.runs + LUCK);
        /* No error can speak for a feature that the budget ran out before reaching. */
        CHECK(t.dishonest <= UNDERESTIMATES * t.cut_short + LUCK || m->may_hide || m->f == mixture);
        CHECK(t.strays == 0 && (t.silent_in_modes == 0 || m->may_hide));
        CHECK(t.flagged_in_modes <= FLAGGED * t.in_modes + MODES * LUCK);
    }
    return check_summary("native_families");
}
