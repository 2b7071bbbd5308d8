# The three libraries, each the one crate built with one ffi feature.

NAMES := quadrel quadrel_gsl quadrel_quadpack
LIBRARIES := $(foreach name,$(NAMES),$(LIB)/lib$(name).$(SHARED) $(LIB)/lib$(name).a)
SOURCES := Cargo.toml Cargo.lock build.rs $(shell find src -name '*.rs')

$(LIB)/lib%.$(SHARED) $(LIB)/lib%.a: $(SOURCES) tools/build-library tools/seal-archive | $(TOOLCHAIN)
	CARGO='$(CARGO)' RUST_TARGET=$(RUST_TARGET) tools/build-library $* $(LIB) build/cargo
