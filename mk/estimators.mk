# The estimators from C and Fortran, and the review's experiments.

TESTS += test-estimators-c test-estimators-fortran test-review
.PHONY: review test-estimators-c test-estimators-fortran test-review

# `make review REVIEW="--csv kuncir"` passes other arguments; `--help` lists them.
REVIEW ?= --svg build/estimators.svg

review: | $(BIN)
	@$(CARGO) run --locked --release --quiet --example review -- $(REVIEW)

$(BIN)/estimators-c: tests/estimators/api.c tests/c/check.h include/quadrel.h $(LIB)/libquadrel.so | $(BIN)
	$(COMPILE_C) -Itests/c $< -o $@ $(LINK) -lquadrel -lm

test-estimators-c: $(BIN)/estimators-c
	$<
	$(VALGRIND) $<

$(MODULES)/quadrel_estimators.o: include/quadrel_estimators.f90 $(MODULES)/quadrel.o
	$(COMPILE_FORTRAN) -std=f2008 -J$(@D) -c $< -o $@

$(BIN)/estimators-fortran: tests/estimators/module.f90 $(MODULES)/quadrel_estimators.o \
    $(MODULES)/quadrel.o $(LIB)/libquadrel.so | $(BIN)
	$(COMPILE_FORTRAN) -std=f2008 -J$(MODULES) $< $(filter %.o,$^) -o $@ $(LINK) -lquadrel

test-estimators-fortran: $(BIN)/estimators-fortran
	$<
	$(VALGRIND) $<

# A short run of the command: tests/estimators holds the figures themselves.
test-review: | $(BIN)
	$(CARGO) run --locked --quiet $(TEST_FEATURES) --example review -- --draws 10 --svg build/review-test.svg \
	    > build/review-test.txt
	grep -q '^| gonnet-refined .* (29529) ' build/review-test.txt
	grep -q '^| quadrel_integrate ' build/review-test.txt
	grep -q '>gonnet-refined<' build/review-test.svg
	test "$$($(CARGO) run --locked --quiet $(TEST_FEATURES) --example review -- --draws 10 --csv kuncir | wc -l)" = 36
