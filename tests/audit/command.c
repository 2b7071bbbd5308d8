/* GSL programs for quadrel-audit to run. usage: command SCENARIO. This compiles as C++ too. */
#ifndef _GNU_SOURCE
#define _GNU_SOURCE
#endif
#include <gsl/gsl_errno.h>
#include <gsl/gsl_integration.h>
#include <math.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

enum { LIMIT = 200 };
#define OWN_FRAME __attribute__((noipa))

static gsl_integration_workspace *w;
static double value, error, height = 1, at = 0.499;

OWN_FRAME static double kink(double x, void *p) { return (void)p, height * exp(fabs(x - at)); }
OWN_FRAME static double smooth(double x, void *p) { return (void)p, cos(x); }
OWN_FRAME static double pole(double x, void *p) { return (void)p, 1 + 1e-20 / (x * x); }
OWN_FRAME static double far_peak(double x, void *p) { return (void)p, exp(-pow((x - 800) / 20, 2)); }
OWN_FRAME static double line(double x, void *p) { return (void)p, 1 / (1 + x) + exp(-pow((x - 0.75) / 0.003, 2)); }
OWN_FRAME static double needle(double x, void *p) { return (void)p, exp(x) + exp(-pow((x - 0.73) / 0.002, 2)); }
OWN_FRAME static double near_pole(double x, void *p) { return (void)p, pow(x + 1e-11, -0.7); }
OWN_FRAME static double decay(double x, void *p) { return (void)p, exp(-x); }
OWN_FRAME static double undefined(double x, void *p) { return (void)p, x > 0.998 ? NAN : 1; }

OWN_FRAME static void qags(double (*function)(double, void *)) {
    gsl_function f = {function, NULL};
    gsl_integration_qags(&f, 0, 1, 0, 1e-10, LIMIT, w, &value, &error); /* the call */
}

static void wrong(void) { qags(kink), printf("%.8f\n", value); }
static void narrow(void) { qags(needle), printf("%.8f\n", value); }
static void right(void) { qags(smooth); }
static void undecided(void) { qags(undefined); }

OWN_FRAME static double fading(double x, void *p) { return height < 1 ? height * line(x, p) : 1; }

/* In order of impact: the pole, the line, the kink, whose second call is its worst, and the line
   that is next to nothing beside its site's other integral. */
static void ranked(void) {
    for (int k = 0; k < 3; k++) height = k == 1 ? 1 : 1e-200, at = k == 1 ? 0.4999 : 0.499, qags(kink);
    qags(fading), height = 1, qags(fading);
    qags(smooth), qags(line), qags(pole);
}

/* One of each kind of plot. */
static void gallery(void) {
    gsl_function peak = {far_peak, NULL}, wave = {decay, NULL};
    qags(kink), qags(line), qags(pole), qags(near_pole);
    gsl_integration_qagiu(&peak, 0, 1e-10, 1e-6, LIMIT, w, &value, &error);
    gsl_integration_qawf(&wave, 0, 1e-10, LIMIT, w, gsl_integration_workspace_alloc(LIMIT),
                         gsl_integration_qawo_table_alloc(1e-4, 1, GSL_INTEG_COSINE, 20), &value, &error);
}

/* Workers that never reach exit. */
static void workers(void) {
    right();
    for (int k = 0; k < 4; k++) {
        if (fork()) continue;
        right(), qags(kink);
        if (k % 2) raise(SIGKILL);
        _exit(0);
    }
    while (wait(NULL) > 0) continue;
}

/* A worker that outlives the program, until its standard input ends. */
static void lingering(void) {
    right();
    if (!fork()) close(STDOUT_FILENO), close(STDERR_FILENO), getchar(), _exit(0);
}

static void waiting(void) { wrong(), fflush(stdout), pause(); }

/* No file can be opened for the details. */
static void starved(void) {
    struct rlimit none = {0, 0};
    right(), setrlimit(RLIMIT_NOFILE, &none), qags(kink);
}

int main(int count, char **arguments) {
    w = gsl_integration_workspace_alloc(LIMIT);
#define SCENARIO(name) if (!strcmp(arguments[1], #name)) name()
    SCENARIO(wrong); SCENARIO(right); SCENARIO(undecided); SCENARIO(ranked); SCENARIO(gallery);
    SCENARIO(workers); SCENARIO(lingering); SCENARIO(waiting); SCENARIO(starved); SCENARIO(narrow);
    gsl_integration_workspace_free(w);
    return count > 2 ? atoi(arguments[2]) : 0;
}
