/* Children of fork must not wait for a lock that another thread of the parent held.
   usage: forks SCENARIO, in any mode. */
#define _GNU_SOURCE
#include "../c/check.h"
#include <dlfcn.h>
#include <gsl/gsl_errno.h>
#include <gsl/gsl_integration.h>
#include <link.h>
#include <pthread.h>
#include <semaphore.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

/* The alarm only turns a hang into a failure. */
enum { CHILDREN = 40, PATIENCE_SECONDS = 30 };

static double kink(double x, void *unused) { return (void)unused, exp(fabs(x - 0.499)); }

static void use_drop_in(void) {
    double value, error;
    gsl_set_error_handler(gsl_set_error_handler_off());
    gsl_integration_workspace *w = gsl_integration_workspace_alloc(50);
    gsl_integration_qags(&(gsl_function){kink, NULL}, 0, 1, 0, 1e-10, 50, w, &value, &error);
    gsl_integration_workspace_free(w);
}

static int survives(void (*work)(void)) {
    int status;
    pid_t child = fork();
    if (child == 0) alarm(PATIENCE_SECONDS), work(), exit(checks_failed);
    return CHECK(waitpid(child, &status, 0) == child && status == 0);
}

static sem_t is_held;

static int hold(struct dl_phdr_info *object, size_t size, void *unused) {
    (void)object, (void)size, (void)unused;
    sem_post(&is_held);
    for (;;) pause();
    return 0;
}

static void *holder(void *unused) { return dl_iterate_phdr(hold, NULL), unused; }

/* The program's own thread holds the loader's lock, and the child makes our first call. */
static void held(void) {
    pthread_t thread;
    sem_init(&is_held, 0, 0);
    pthread_create(&thread, NULL, holder, NULL);
    sem_wait(&is_held);
    survives(use_drop_in);
}

static int linger(struct dl_phdr_info *object, size_t size, void *unused) {
    return (void)object, (void)size, (void)unused, usleep(20), 1;
}

static void take_lock(void) { dl_iterate_phdr(linger, NULL); }

/* An unwinder as it was before glibc 2.35, which took the loader's lock at each frame. */
static int is_unwinder_old;

int _Unwind_Backtrace(void *trace, void *data) {
    int (*real)(void *, void *);
    memcpy(&real, &(void *){dlsym(RTLD_NEXT, "_Unwind_Backtrace")}, sizeof real);
    if (is_unwinder_old) take_lock();
    return real(trace, data);
}

static void *worker(void *unused) {
    for (;;) use_drop_in();
    return unused;
}

static void use_both(void) { take_lock(), use_drop_in(); }

/* Our calls in another thread must not leave the lock held, for us or for the child's own use. */
static void busy(void) {
    pthread_t thread;
    is_unwinder_old = 1;
    pthread_create(&thread, NULL, worker, NULL);
    for (int k = 0; k < CHILDREN && survives(use_both); k++) usleep(100);
}

int main(int count, char **arguments) {
    if (count == 2 && !strcmp(arguments[1], "held")) held();
    if (count == 2 && !strcmp(arguments[1], "busy")) busy();
    _exit(checks_failed || !checks_passed);
}
