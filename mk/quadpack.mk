# Tests of the QUADPACK drop-in, of the native calls on the same algorithms, and of linking.

TESTS += test-quadpack test-quadpack-hosts
QUADPACK := $(LIB)/libquadrel_quadpack
QUADPACK_MODULE := build/quadpack/quadpack.o
QUADPACK_HEADERS := $(wildcard include/*.h tests/quadpack/*.h) tests/gsl/quadpack_cases.h tests/c/check.h
QUADPACK_PROGRAMS := $(addprefix $(BIN)/quadpack-,double single against_gsl aliasing native \
    together-shared together-static legacy user_data nested_openmp)
.PHONY: test-quadpack test-quadpack-hosts

# A program's own modules go to a folder of its own, so that parallel builds cannot collide.
BUILD_WITH_QUADPACK = mkdir -p build/quadpack/$(@F) && \
    $(COMPILE_FORTRAN) -std=f2018 -Ibuild/quadpack -Jbuild/quadpack/$(@F) -o $@ $(filter %90,$^)

test-quadpack: $(QUADPACK_PROGRAMS) $(BIN)/quadpack-recorded $(QUADPACK).so
	python3 tools/quadpack/interfaces.py --check
	sed -n 's/^[a-z]* \([a-z0-9]*_\)(.*/\1/p' include/quadrel_quadpack.h | sort >build/quadpack/declared
	nm -D --defined-only --format=just-symbols $(QUADPACK).so | sort | diff build/quadpack/declared -
	$(BIN)/quadpack-recorded tests/quadpack/recorded.txt
	for program in $(QUADPACK_PROGRAMS); do OMP_NUM_THREADS=4 $$program || exit; done
	$(VALGRIND) $(BIN)/quadpack-double

test-quadpack-hosts: $(QUADPACK).so $(QUADPACK).a
	COMPILE_FORTRAN='$(COMPILE_FORTRAN)' tests/quadpack/hosts/run

$(QUADPACK_MODULE): include/quadpack.f90
	mkdir -p $(@D)
	$(COMPILE_FORTRAN) -std=f2008 -J$(@D) -c $< -o $@

# One finds the program's xerror from the shared library, and the other from the static one.
$(BIN)/quadpack-double: tests/quadpack/checks.f90 tests/quadpack/routines.F90 $(QUADPACK_MODULE) $(QUADPACK).so | $(BIN)
	$(BUILD_WITH_QUADPACK) $(LINK) -lquadrel_quadpack

$(BIN)/quadpack-single: tests/quadpack/checks.f90 tests/quadpack/routines.F90 $(QUADPACK_MODULE) $(QUADPACK).a | $(BIN)
	$(BUILD_WITH_QUADPACK) -DSINGLE $(QUADPACK).a

$(BIN)/quadpack-legacy: fortran_examples/legacy.f $(QUADPACK).a | $(BIN)
	$(COMPILE_FORTRAN) $^ -o $@

$(BIN)/quadpack-user_data $(BIN)/quadpack-nested_openmp: $(BIN)/quadpack-%: fortran_examples/%.f90 \
    $(QUADPACK_MODULE) $(QUADPACK).so | $(BIN)
	$(BUILD_WITH_QUADPACK) -fopenmp $(LINK) -lquadrel_quadpack

$(addprefix $(BIN)/quadpack-,recorded against_gsl aliasing): $(BIN)/quadpack-%: tests/quadpack/%.c \
    $(QUADPACK_HEADERS) $(QUADPACK).so | $(BIN)
	$(COMPILE_C) -ffp-contract=off $< -o $@ $(LINK) -lquadrel_quadpack -lgsl -lm

$(BIN)/quadpack-native: tests/quadpack/native.c $(QUADPACK_HEADERS) $(LIB)/libquadrel.so | $(BIN)
	$(COMPILE_C) $< -o $@ $(LINK) -lquadrel -lm

$(BIN)/quadpack-together-shared: tests/quadpack/together.c $(QUADPACK_HEADERS) $(filter %.so,$(LIBRARIES)) | $(BIN)
	$(COMPILE_C) $< -o $@ $(LINK) $(addprefix -l,$(NAMES)) -lm

$(BIN)/quadpack-together-static: tests/quadpack/together.c $(QUADPACK_HEADERS) $(filter %.a,$(LIBRARIES)) | $(BIN)
	$(COMPILE_C) $< -o $@ $(filter %.a,$^) -lm
