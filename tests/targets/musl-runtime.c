/* What Debian's builds of LLVM's unwinder and of the Fortran library want from glibc, and musl lacks. */
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

int __fprintf_chk(FILE *stream, int flag, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    int written = vfprintf(stream, format, arguments);
    va_end(arguments);
    return (void)flag, written;
}

/* Told that printf cannot be extended, the Fortran library does without. */
int register_printf_type(void) { return -1; }

#define NEVER_CALLED(name) void name(void) { abort(); }
NEVER_CALLED(register_printf_modifier)
NEVER_CALLED(register_printf_specifier)
NEVER_CALLED(__issignaling)
NEVER_CALLED(__issignalingf)
NEVER_CALLED(__issignalingl)
NEVER_CALLED(__issignalingf128)
