/* A program that sets GSL's error handler. With WITH_GSL it also uses another part of GSL. */
#include "../../c/check.h"
#include <gsl/gsl_errno.h>
#include <gsl/gsl_integration.h>
#ifdef WITH_GSL
#include <gsl/gsl_sf_log.h>
#endif

static int last_code;

static void record(const char *reason, const char *file, int line, int code) {
    CHECK(reason && file && line >= 0);
    last_code = code;
}

static int complain(void) { GSL_ERROR("the program's own", GSL_ESANITY); }

static void provoke_errors(int recorded) {
    last_code = 0;
    CHECK(!gsl_integration_workspace_alloc(0) && last_code == (recorded ? GSL_EDOM : 0));
    CHECK(complain() == GSL_ESANITY && last_code == (recorded ? GSL_ESANITY : 0));
#ifdef WITH_GSL
    gsl_sf_result result;
    CHECK(gsl_sf_log_e(-1, &result) == GSL_EDOM && last_code == (recorded ? GSL_EDOM : 0));
#endif
}

/* With an argument, it ends in the default handler. */
int main(int argc, char **argv) {
    (void)argv;
    CHECK(gsl_set_error_handler(record) == NULL);
    provoke_errors(1);
    CHECK(gsl_set_error_handler_off() == record);
    provoke_errors(0);
    gsl_error_handler_t *off = gsl_set_error_handler(record);
    provoke_errors(1);
    gsl_set_error_handler(off);
    provoke_errors(0);
    CHECK(gsl_set_error_handler(NULL) == off);
#ifdef EXPECT_QUADREL
    /* GSL would crash here. */
    gsl_integration_romberg_free(NULL);
#endif
    if (argc > 1) gsl_integration_romberg_alloc(0);
    return check_summary("handler");
}
