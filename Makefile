# `make` builds the libraries, `make demo` runs an example, `make test` runs every test.
# Each file in mk/ holds one area's rules, and adds to PACKAGES and TESTS.

CARGO ?= cargo
ifeq ($(origin FC),default)
FC := gfortran
endif
CFLAGS ?= -O2 -g
CXXFLAGS ?= -O2 -g
FFLAGS ?= -O2 -g

VERSION := $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)

# To build the libraries for another system, name it as Rust does.
RUST_TARGET ?=
LIB := $(if $(RUST_TARGET),build/$(RUST_TARGET)/lib,build/lib)
SYSTEM := $(or $(RUST_TARGET),$(shell uname -s))
is-any = $(strip $(foreach word,$1,$(findstring $(word),$(SYSTEM))))
# The ending of the file that links a program to a shared library.
SHARED := $(if $(call is-any,apple Darwin),dylib,$(if $(call is-any,windows _NT),dll.a,so))

# Only the demo and the tests set a machine up. Everything else names what is missing.
INSTALL_PACKAGES ?= $(if $(filter demo test test-% packages,$(MAKECMDGOALS)),yes,no)
export INSTALL_PACKAGES

BIN := build/bin
# A Fortran program that uses module NAME compiles with -I$(MODULES) and links $(MODULES)/NAME.o.
MODULES := build/modules
# The Python tools of tools/requirements.txt.
VENV := build/venv
# Whatever runs cargo or the C compiler first waits for this.
TOOLCHAIN := build/toolchain

# How tests and examples are compiled, linked and checked.
WARNINGS := -Wall -Wextra -pedantic -Werror
COMPILE_C = $(CC) -std=c99 $(WARNINGS) $(CFLAGS) -Iinclude
COMPILE_CXX = $(CXX) -std=c++17 $(WARNINGS) $(CXXFLAGS) -Iinclude
COMPILE_FORTRAN = $(FC) -Wall -Wextra -Werror -fcheck=all -ffpe-trap=invalid,zero,overflow $(FFLAGS)
RUNTIME_PATH.so := -Wl,-rpath,'$$ORIGIN/../lib' -Wl,-z,noexecstack
RUNTIME_PATH.dylib := -Wl,-rpath,@loader_path/../lib
LINK := -L$(LIB) $(RUNTIME_PATH.$(SHARED))
VALGRIND := valgrind --quiet --error-exitcode=1 --leak-check=full
# One set for every Rust test and example, so that the crate is compiled once.
TEST_FEATURES := --features ffi-native,c-tests

PACKAGES := g++ gfortran libgsl-dev python3 valgrind
TESTS := test-rust

.DEFAULT_GOAL := all
.DELETE_ON_ERROR:
.PHONY: all test test-rust packages clean

# First the libraries, which the other files name.
include mk/libraries.mk $(filter-out mk/libraries.mk,$(sort $(wildcard mk/*.mk)))

all: $(LIBRARIES)

# A second make, so that the packages are in place before anything is built, even under -j.
test: packages
	@$(MAKE) --no-print-directory $(TESTS)
	@echo "All tests passed."

CARGO_TEST = QUADREL_LIBRARIES=$(LIB) $(CARGO) test --locked $(TEST_FEATURES)

test-rust: $(LIB)/libquadrel_gsl.so
	$(CARGO_TEST)

packages: | $(TOOLCHAIN)
	@tools/need-packages $(sort $(PACKAGES))

$(TOOLCHAIN):
	@CARGO='$(CARGO)' CC='$(CC)' SHARED=$(SHARED) tools/need-toolchain
	@mkdir -p $(@D) && touch $@

$(BIN): | $(TOOLCHAIN)
	mkdir -p $@

clean:
	rm -rf build target
