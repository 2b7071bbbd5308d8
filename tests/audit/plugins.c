/* Plugins, as Python or R load them. The QUIET one turns GSL's handler off through the drop-in and
   is unloaded. The OTHER then has libgsl raise an error. */
#if defined OTHER
#include <gsl/gsl_sf_log.h>

int run(void) { return gsl_sf_log_e(-1, &(gsl_sf_result){0, 0}); }
#elif defined QUIET
#include <gsl/gsl_errno.h>

int run(void) { return gsl_set_error_handler_off() != NULL; }
#else
#include "../c/check.h"
#include <dlfcn.h>
#include <gsl/gsl_errno.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

static int run_in(void *plugin) {
    int (*run)(void);
    memcpy(&run, &(void *){dlsym(plugin, "run")}, sizeof run);
    return run();
}

/* usage: plugins OTHER QUIET [fork]. With fork, libgsl is first loaded in a child. */
int main(int count, char **arguments) {
    int status;
    void *quiet = count > 3 ? dlopen(arguments[2], RTLD_NOW) : NULL;
    if (quiet && fork()) return wait(&status) < 0 || status != 0;
    void *other = dlopen(arguments[1], RTLD_NOW);
    if (!quiet) quiet = dlopen(arguments[2], RTLD_NOW);
    CHECK(run_in(quiet) == 0);
    CHECK(dlclose(quiet) == 0);
    CHECK(run_in(other) == GSL_EDOM);
    return checks_failed;
}
#endif
