# The three libraries, each the one crate built with one ffi feature.

# The ABI only grows, so this never changes.
SOVERSION := 1
NAMES := quadrel quadrel_gsl quadrel_quadpack
LIBRARIES := $(foreach name,$(NAMES),$(LIB)/lib$(name).so $(LIB)/lib$(name).a)
SOURCES := Cargo.toml Cargo.lock $(shell find src -name '*.rs')

feature.quadrel := ffi-native
feature.quadrel_gsl := ffi-gsl
feature.quadrel_quadpack := ffi-quadpack

# Fortran programs often run with traps on, and LLVM's straight-line vectoriser computes with junk in
# the lanes that it does not need: two floats are divided as four, and 0 / 0 traps.
$(addprefix $(LIB)/libquadrel_quadpack.,so a): export RUSTFLAGS := $(RUSTFLAGS) -C no-vectorize-slp

$(LIB)/lib%.so $(LIB)/lib%.a: $(SOURCES) tools/seal-archive | $(LIB)
	$(CARGO) rustc --locked --lib --profile library --features $(feature.$*) \
	    --crate-type cdylib,staticlib --target-dir build/cargo/$* \
	    -- -C link-arg=-Wl,-soname,lib$*.so.$(SOVERSION)
	install -m 755 build/cargo/$*/library/libquadrel.so $(LIB)/lib$*.so.$(SOVERSION)
	ln -sf lib$*.so.$(SOVERSION) $(LIB)/lib$*.so
	nm --dynamic --defined-only --format=just-symbols $(LIB)/lib$*.so | \
	    tools/seal-archive build/cargo/$*/library/libquadrel.a $(LIB)/lib$*.a
