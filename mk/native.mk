# libquadrel from C, C++ and Fortran: the examples and the tests.

NATIVE := $(LIB)/libquadrel.$(SHARED) include/quadrel.h

TESTS += test-native
.PHONY: demo test-native

# Windows looks for libraries on PATH.
demo: all $(BIN)/demo
	@PATH="$(LIB):$$PATH" $(BIN)/demo

$(MODULES)/quadrel.o: include/quadrel.f90
	mkdir -p $(MODULES)
	$(COMPILE_FORTRAN) -std=f2008 -J$(MODULES) -c $< -o $@

$(BIN)/demo: c_examples/demo.c $(NATIVE) | $(BIN)
	$(COMPILE_C) $< -o $@ $(LINK) -lquadrel -lm

$(BIN)/native-%: tests/native/%.c tests/c/check.h $(NATIVE) | $(BIN)
	$(COMPILE_C) -Itests/c $< -o $@ $(LINK) -lquadrel -lm -pthread

$(BIN)/native-%: tests/native/%.cpp tests/c/check.h include/quadrel.hpp $(NATIVE) | $(BIN)
	$(COMPILE_CXX) -Itests/c $< -o $@ $(LINK) -lquadrel

$(BIN)/native-%: tests/native/%.f90 $(MODULES)/quadrel.o $(NATIVE) | $(BIN)
	$(COMPILE_FORTRAN) -std=f2008 -J$(MODULES) $< $(MODULES)/quadrel.o -o $@ $(LINK) -lquadrel

$(BIN)/planck $(BIN)/charged_disc: $(BIN)/%: fortran_examples/%.f90 $(MODULES)/quadrel.o $(NATIVE) | $(BIN)
	$(COMPILE_FORTRAN) -std=f2008 -J$(MODULES) $< $(MODULES)/quadrel.o -o $@ $(LINK) -lquadrel

$(BIN)/native-families: tests/native/families.c $(wildcard tests/native/families/*.h) tests/c/check.h $(NATIVE) | $(BIN)
	$(COMPILE_C) -DWITH_GSL -Itests/c $< -o $@ $(LINK) -lquadrel -lgsl -lm

# valgrind does not raise floating-point traps, so those tests run bare.
test-native: $(addprefix $(BIN)/,demo planck charged_disc native-api native-unwind native-traps \
    native-module native-cxx native-families)
	$(BIN)/demo
	$(BIN)/planck
	$(BIN)/charged_disc
	$(VALGRIND) $(BIN)/native-api
	$(VALGRIND) $(BIN)/native-unwind
	$(BIN)/native-traps
	$(BIN)/native-module
	$(VALGRIND) $(BIN)/native-module
	$(VALGRIND) $(BIN)/native-cxx
	$(BIN)/native-families

.PHONY: partition-picture
partition-picture: | $(TOOLCHAIN)
	$(CARGO) run --locked --quiet --example partition >docs/partition.svg
