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

TESTS += test-gsl-memory
.PHONY: test-gsl-memory

test-gsl-memory: $(BIN)/gsl-quadpack_absurd $(GSL_DROP_IN)
	$(VALGRIND) $<

# Each of these scripts builds or runs programs that know nothing of Quadrel.
GSL_CLIENT_TESTS := $(addprefix test-gsl-,abi linking interpreters unwinding)
PACKAGES += libmath-gsl-perl slang-gsl slsh
TESTS += $(GSL_CLIENT_TESTS)
.PHONY: $(GSL_CLIENT_TESTS) test-gsl

$(GSL_CLIENT_TESTS): test-gsl-%: $(GSL_DROP_IN) $(LIB)/libquadrel_gsl.a
	COMPILE_C='$(COMPILE_C)' COMPILE_CXX='$(COMPILE_CXX)' CARGO='$(CARGO)' VALGRIND='$(VALGRIND)' \
	    tests/gsl/clients/$*

test-gsl: $(GSL_PEER_TESTS) test-gsl-memory $(GSL_CLIENT_TESTS)
