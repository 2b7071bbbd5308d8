/* gsl_strerror stands in for libgsl's, so it must know every code. */
#include "peer.h"

static const char *message(const library *from, int code) {
    __typeof__(gsl_strerror) *text;
    memcpy(&text, &(void *){dlsym(from->handle, "gsl_strerror")}, sizeof text);
    return text(code);
}

int main(void) {
    load_peers();
    for (int code = -10; code < 100; code++)
        CHECK(!strcmp(message(&gsl, code), message(&ours, code)));
    return check_summary("gsl messages");
}
