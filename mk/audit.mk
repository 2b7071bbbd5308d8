# The command quadrel-audit, and the tests of it and of QUADREL_MODE.

AUDIT_COMMAND := $(BIN)/quadrel-audit
AUDIT_CARGO_FLAGS := --locked --package quadrel-audit --profile command --target-dir build/cargo/audit

$(AUDIT_COMMAND): Cargo.toml Cargo.lock src/ffi/mode/audit/layout.rs $(shell find quadrel-audit -type f) | $(BIN)
	$(CARGO) build $(AUDIT_CARGO_FLAGS)
	install -m 755 build/cargo/audit/command/quadrel-audit $@

# The command relies on Linux's LD_PRELOAD.
ifeq ($(shell uname -s)$(RUST_TARGET),Linux)
all install dist test-install test-dist: $(AUDIT_COMMAND)
endif

.PHONY: lint-audit
lint: lint-audit
lint-audit: rust-linters
	$(CARGO) fmt --check --package quadrel-audit
	$(CARGO) clippy $(AUDIT_CARGO_FLAGS) -- -D warnings

AUDIT := build/audit
AUDIT_SCRIPTS := $(addprefix test-audit-,behaviour errors harmless isolation loader)
AUDIT_TESTS := $(addprefix test-audit-,gsl double single command) $(AUDIT_SCRIPTS)
TESTS += $(AUDIT_TESTS)
.PHONY: test-audit $(AUDIT_TESTS)

test-audit: $(AUDIT_TESTS)

test-audit-gsl: $(AUDIT)/families-gsl $(LIB)/libquadrel_gsl.so
	tests/audit/families gsl env LD_PRELOAD=$(LIB)/libquadrel_gsl.so $<

test-audit-double test-audit-single: test-audit-%: $(AUDIT)/%/families
	tests/audit/families $* $<

$(AUDIT_SCRIPTS): test-audit-%: $(addprefix $(LIB)/libquadrel_,gsl.so gsl.a quadpack.so quadpack.a)
	COMPILE_C='$(COMPILE_C)' COMPILE_CXX='$(COMPILE_CXX)' tests/audit/$*

test-audit-command: $(AUDIT_COMMAND) $(LIB)/libquadrel_gsl.so $(LIB)/libquadrel_quadpack.a
	COMPILE_C='$(COMPILE_C)' COMPILE_CXX='$(COMPILE_CXX)' COMPILE_FORTRAN='$(COMPILE_FORTRAN)' \
	    python3 tests/audit/command.py

# Debian's Pyxplot and PyPI's pyccl, which are too large for `make test`.
.PHONY: test-audit-real audit-picture
test-audit-real: $(AUDIT_COMMAND) $(LIB)/libquadrel_gsl.so
	@tools/need-packages pyxplot python3-venv
	tests/audit/real/run

audit-picture: $(AUDIT_COMMAND) $(LIB)/libquadrel_gsl.so
	@tools/need-packages chromium libgsl-dev
	tools/audit-picture

audit-flags.single := -DSINGLE

$(AUDIT)/double/cases.o $(AUDIT)/single/cases.o: $(AUDIT)/%/cases.o: tests/audit/cases.c \
    tests/audit/cases.h tests/c/check.h
	mkdir -p $(@D)
	$(COMPILE_C) $(audit-flags.$*) -c $< -o $@

$(AUDIT)/families-gsl: tests/audit/families.c $(AUDIT)/double/cases.o
	$(COMPILE_C) $^ -o $@ -lgsl -lm

$(AUDIT)/%/families: tests/audit/families.F90 $(AUDIT)/%/cases.o $(LIB)/libquadrel_quadpack.a
	$(COMPILE_FORTRAN) $(audit-flags.$*) -J$(@D) $^ -o $@
