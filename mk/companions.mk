# The native C calls for cquad, Romberg's method and the Gauss rules.

TESTS += test-companions
.PHONY: test-companions

$(BIN)/companions: tests/c/companions.c tests/c/check.h include/quadrel.h $(LIB)/libquadrel.so | $(BIN)
	$(COMPILE_C) $< -o $@ $(LINK) -lquadrel -lm

test-companions: $(BIN)/companions
	$(VALGRIND) $<
