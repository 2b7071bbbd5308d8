# The QUADPACK half of the GSL drop-in under valgrind. mk/gsl.mk builds and runs the same programs.

TESTS += test-gsl-quadpack-memory
.PHONY: test-gsl-quadpack-memory

test-gsl-quadpack-memory: $(BIN)/gsl-quadpack_absurd $(LIB)/libquadrel_gsl.so
	$(VALGRIND) $<
