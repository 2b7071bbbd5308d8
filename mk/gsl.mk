# Tests of the GSL drop-in.

GSL_DROP_IN := $(LIB)/libquadrel_gsl.so

# Each tests/gsl/NAME.c loads both libraries through peer.h; `make test-gsl-NAME` runs it.
GSL_PEER_TESTS := $(patsubst tests/gsl/%.c,test-gsl-%,$(wildcard tests/gsl/*.c))
TESTS += $(GSL_PEER_TESTS)
.PHONY: $(GSL_PEER_TESTS)

$(BIN)/gsl-%: tests/gsl/%.c $(wildcard tests/gsl/*.h) tests/c/check.h | $(BIN)
	$(COMPILE_C) -ffp-contract=off $< -o $@ $(LINK) -ldl -lm

$(GSL_PEER_TESTS): test-gsl-%: $(BIN)/gsl-% $(GSL_DROP_IN)
	$<
