# The weighted integrals from C and Fortran. `cargo test` runs their families.

TESTS += test-weighted
.PHONY: test-weighted

$(MODULES)/quadrel_weighted.o: include/quadrel_weighted.f90 $(MODULES)/quadrel.o
	$(COMPILE_FORTRAN) -std=f2008 -J$(MODULES) -c $< -o $@

$(BIN)/weighted-%: tests/weighted/%.c tests/c/check.h $(NATIVE) | $(BIN)
	$(COMPILE_C) -Itests/c $< -o $@ $(LINK) -lquadrel -lm

$(BIN)/weighted-%: tests/weighted/%.f90 $(MODULES)/quadrel_weighted.o $(MODULES)/quadrel.o $(NATIVE) | $(BIN)
	$(COMPILE_FORTRAN) -std=f2008 -J$(MODULES) $< $(filter %.o,$^) -o $@ $(LINK) -lquadrel

test-weighted: $(addprefix $(BIN)/weighted-,api traps rounding module)
	$(VALGRIND) $(BIN)/weighted-api
	$(BIN)/weighted-traps
	$(BIN)/weighted-rounding
	$(BIN)/weighted-module
