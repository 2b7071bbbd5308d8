/* Some programs replace gsl_error itself. */
#include <gsl/gsl_errno.h>
#include <gsl/gsl_integration.h>

static int seen;

void gsl_error(const char *reason, const char *file, int line, int code) {
    (void)reason, (void)file, (void)line;
    seen = code;
}

int main(void) { return gsl_integration_workspace_alloc(0) || seen != GSL_EDOM; }
