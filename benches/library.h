// GSL and the drop-in in one process. Each is loaded in a scope of its own, so that the calls GSL
// makes to its own exports cannot bind to ours.
#pragma once

#include <dlfcn.h>
#include <gsl/gsl_errno.h>
#include <gsl/gsl_integration.h>

#include <memory>
#include <stdexcept>

class Library {
    void *handle;

  public:
    explicit Library(const char *file) : handle(dlopen(file, RTLD_NOW | RTLD_LOCAL)) {
        if (!handle) throw std::runtime_error(dlerror());
        find<decltype(gsl_set_error_handler_off)>("gsl_set_error_handler_off")();
    }

    template <class Symbol> Symbol *find(const char *name) const {
        void *address = dlsym(handle, name);
        if (!address) throw std::runtime_error(dlerror());
        return reinterpret_cast<Symbol *>(address);
    }
};

// A library's gsl_integration_NAME. Look it up outside the code that is timed.
#define EXPORT(library, name) \
    (library).find<decltype(gsl_integration_##name)>("gsl_integration_" #name)

// A workspace or table from gsl_integration_KIND_alloc, which frees itself.
#define ALLOCATE(library, kind, ...) \
    owning(EXPORT(library, kind##_alloc)(__VA_ARGS__), EXPORT(library, kind##_free))

template <class T> std::shared_ptr<T> owning(T *pointer, void (*release)(T *)) {
    if (!pointer) throw std::bad_alloc();
    return {pointer, release};
}

inline const Library &gsl() {
    static const Library library("libgsl.so");
    return library;
}

inline const Library &drop_in() {
    static const Library library("libquadrel_gsl.so");
    return library;
}
