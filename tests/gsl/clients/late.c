/* Loads both libraries as an interpreter does, each in its own scope, in the order given. */
#include "../peer.h"

typedef gsl_error_handler_t *setter(gsl_error_handler_t *);

static void ignore(const char *reason, const char *file, int line, int code) {
    (void)reason, (void)file, (void)line, (void)code;
}

static setter *setter_of(const library *lib) {
    setter *set;
    memcpy(&set, &(void *){dlsym(lib->handle, "gsl_set_error_handler")}, sizeof set);
    return set;
}

static int errors_from(const library *lib) {
    lib->workspace_alloc(0);
    return take_errors().count;
}

int main(int argc, char **argv) {
    library both[2];
    if (argc != 3) return 2;
    load_library(both, argv[1]);
    CHECK(errors_from(both) == 1);
    load_library(both + 1, argv[2]);
    /* A handler set through either library serves both, and the last one set wins. */
    for (int i = 0; i < 2; i++) {
        CHECK(setter_of(both + i)(ignore) == record_error);
        CHECK(errors_from(both) == 0 && errors_from(both + 1) == 0);
        CHECK(setter_of(both + 1 - i)(record_error) == ignore);
        CHECK(errors_from(both) == 1 && errors_from(both + 1) == 1);
    }
    return check_summary("late");
}
