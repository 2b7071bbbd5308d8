/* What holds for every call of libquadrel. */
#include <quadrel.h>
#include <string.h>

#include "harness.h"

#define F OR_NULL(integrand), NULL
#define RANGE lower_limit(), upper_limit()
#define TOLERANCES tolerance(), tolerance()
#define OUT(type) OR_NULL(LEND(type, 1))

/* After a bad argument, nothing bounds any of the errors that the caller has room for. */
static inline int with_errors(int status, const double *errors, size_t count) {
    /* Now and then `any_length` gives a length that no array can have. */
    int is_array = errors && count <= SIZE_MAX / sizeof *errors;
    for (size_t i = 0; status >= QUADREL_NULL_INTEGRAND && is_array && i < count; i++)
        REQUIRE(errors[i] == INFINITY);
    return status;
}

/* The status is a known one, and a bad argument is refused before the integrand is called. */
static inline int accepted(int status) {
    REQUIRE(strcmp(quadrel_status_message(status), quadrel_status_message(-1)));
    REQUIRE(status != QUADREL_OUT_OF_MEMORY || failed_allocations);
    REQUIRE(status < QUADREL_NULL_INTEGRAND || !calls);
    return status < QUADREL_NULL_INTEGRAND;
}
