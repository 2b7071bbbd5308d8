/* Quadrel's stand-in for <gsl/gsl_errno.h>. SPDX-License-Identifier: MIT OR Apache-2.0 */
#ifndef QUADREL_GSL_ERRNO_H
#define QUADREL_GSL_ERRNO_H

#include <errno.h>
#include <stdio.h>

#ifdef __cplusplus
extern "C" {
#endif

/* gsl_strerror describes each. */
enum {
    GSL_CONTINUE = -2, GSL_FAILURE = -1, GSL_SUCCESS = 0, GSL_EDOM = 1, GSL_ERANGE = 2,
    GSL_EFAULT = 3, GSL_EINVAL = 4, GSL_EFAILED = 5, GSL_EFACTOR = 6, GSL_ESANITY = 7,
    GSL_ENOMEM = 8, GSL_EBADFUNC = 9, GSL_ERUNAWAY = 10, GSL_EMAXITER = 11, GSL_EZERODIV = 12,
    GSL_EBADTOL = 13, GSL_ETOL = 14, GSL_EUNDRFLW = 15, GSL_EOVRFLW = 16, GSL_ELOSS = 17,
    GSL_EROUND = 18, GSL_EBADLEN = 19, GSL_ENOTSQR = 20, GSL_ESING = 21, GSL_EDIVERGE = 22,
    GSL_EUNSUP = 23, GSL_EUNIMPL = 24, GSL_ECACHE = 25, GSL_ETABLE = 26, GSL_ENOPROG = 27,
    GSL_ENOPROGJ = 28, GSL_ETOLF = 29, GSL_ETOLX = 30, GSL_ETOLG = 31, GSL_EOF = 32
};

const char *gsl_strerror(int code);

/* The default handler prints the reason and aborts. A handler may return, throw or longjmp. */
typedef void gsl_error_handler_t(const char *reason, const char *file, int line, int code);

/* Both return the handler that was set before. NULL stands for the default. */
gsl_error_handler_t *gsl_set_error_handler(gsl_error_handler_t *handler);
gsl_error_handler_t *gsl_set_error_handler_off(void);

/* Calls the handler. */
void gsl_error(const char *reason, const char *file, int line, int code);

/* These call the handler, then return from the function that they are in. */
#define GSL_ERROR_VAL(reason, code, value)             \
    do {                                               \
        gsl_error((reason), __FILE__, __LINE__, code); \
        return value;                                  \
    } while (0)
#define GSL_ERROR(reason, code) GSL_ERROR_VAL(reason, code, code)
#define GSL_ERROR_NULL(reason, code) GSL_ERROR_VAL(reason, code, 0)
#define GSL_ERROR_VOID(reason, code) GSL_ERROR_VAL(reason, code, )

#ifdef __cplusplus
}
#endif

#endif
