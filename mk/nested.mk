# Multiple integrals and integrals in log space, from C and Fortran.

TESTS += test-nested
.PHONY: test-nested

NESTED_HEADERS := $(wildcard tests/nested/*.h tests/nested/*/*.h) tests/native/families/family.h tests/c/check.h

$(BIN)/nested-%: tests/nested/%.c $(NESTED_HEADERS) $(NATIVE) | $(BIN)
	$(COMPILE_C) -Itests/c $< -o $@ $(LINK) -lquadrel -lm

$(BIN)/nested-%: tests/nested/%.f90 $(MODULES)/quadrel.o $(NATIVE) | $(BIN)
	$(COMPILE_FORTRAN) -std=f2008 -J$(MODULES) $< $(MODULES)/quadrel.o -o $@ $(LINK) -lquadrel

$(BIN)/bench-nested: benches/nested/main.c benches/nested/by_hand.h $(NESTED_HEADERS) $(NATIVE) | $(BIN)
	$(COMPILE_C) -Itests/c -Itests/nested $< -o $@ $(LINK) -lquadrel -lgsl -lm

# `make bench` runs the whole benchmark. One family shows that it still works.
test-nested: $(addprefix $(BIN)/,nested-api nested-traps nested-module nested-families nested-log \
    bench-nested)
	$(BIN)/nested-api
	$(BIN)/nested-traps
	$(BIN)/nested-module
	$(BIN)/nested-families
	$(BIN)/nested-log
	$(BIN)/bench-nested 1 1 triangle
