# Every program in the manual is compiled and run.

TESTS += test-docs
.PHONY: test-docs

SAMPLE_MODULES := build/docs/modules
FORTRAN_MODULES := include/quadrel.f90 $(filter-out include/quadrel.f90,$(wildcard include/*.f90))
RUSTC ?= rustc
RUST_DEBUG := $(or $(CARGO_TARGET_DIR),target)/debug

# From an archive a sample gets only the modules that it uses.
$(SAMPLE_MODULES)/all.a: $(FORTRAN_MODULES)
	rm -rf $(@D) && mkdir -p $(@D)
	cd $(@D) && $(COMPILE_FORTRAN) -c $(abspath $^) && ar rcs $(@F) *.o

RUN_SAMPLES = COMPILE_C='$(COMPILE_C)' COMPILE_CXX='$(COMPILE_CXX)' MODULE_ARCHIVE=$(SAMPLE_MODULES)/all.a \
    COMPILE_FORTRAN='$(COMPILE_FORTRAN) -I$(SAMPLE_MODULES)' \
    COMPILE_RUST='$(RUSTC) --edition 2024 -D warnings -L $(RUST_DEBUG)/deps \
        --extern quadrel=$(RUST_DEBUG)/libquadrel.rlib' \
    python3 tests/docs/samples.py

test-docs: $(LIBRARIES) $(SAMPLE_MODULES)/all.a
	$(CARGO) build --locked --quiet --lib $(TEST_FEATURES)
	@$(RUN_SAMPLES) README.md docs/*.md
	@! $(RUN_SAMPLES) tests/docs/faulty.md >build/docs/faulty.log
	@grep -q '^docs: 0 passed, 5 failed' build/docs/faulty.log
