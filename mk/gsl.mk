# Tests of the GSL drop-in.

GSL_DROP_IN := $(LIB)/libquadrel_gsl.so

# Each tests/gsl/NAME.c loads both libraries through peer.h. They are part of test-rust; this runs
# them alone, and shows their figures.
.PHONY: test-gsl-peers

test-gsl-peers: $(GSL_DROP_IN)
	$(CARGO_TEST) --test gsl -- --show-output

# Each of these scripts builds or runs programs that know nothing of Quadrel.
GSL_CLIENT_TESTS := $(addprefix test-gsl-,abi linking interpreters unwinding)
PACKAGES += libmath-gsl-perl slang-gsl slsh
TESTS += $(GSL_CLIENT_TESTS)
.PHONY: $(GSL_CLIENT_TESTS) test-gsl

$(GSL_CLIENT_TESTS): test-gsl-%: $(GSL_DROP_IN) $(LIB)/libquadrel_gsl.a
	COMPILE_C='$(COMPILE_C)' COMPILE_CXX='$(COMPILE_CXX)' CARGO='$(CARGO)' VALGRIND='$(VALGRIND)' \
	    tests/gsl/clients/$*

test-gsl: test-gsl-peers $(GSL_CLIENT_TESTS)
