# The classic algorithms under their native names, from C.

TESTS += test-classic
.PHONY: test-classic

$(BIN)/classic-api: tests/classic/api.c tests/c/check.h include/quadrel.h $(LIB)/libquadrel.so | $(BIN)
	$(COMPILE_C) -Itests/c $< -o $@ $(LINK) -lquadrel -lm

test-classic: $(BIN)/classic-api
	$(VALGRIND) $<
