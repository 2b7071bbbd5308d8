# Extreme input for every export. `make test-robustness SEEDS=100000` looks harder.

SEEDS ?= 2000
# For the drop-ins under QUADREL_MODE, where one call may spend 200,000 evaluations.
MODE_SEEDS ?= 100
TESTS += test-robustness
.PHONY: test-robustness

ROBUSTNESS := build/robustness
SHARED_LIBRARIES := $(filter %.so,$(LIBRARIES))
COMPILE_TRIALS = $(COMPILE_C) -fno-builtin -Iinclude/gsl-compat -Itests/c

$(BIN)/robustness: $(wildcard tests/robustness/* include/*.h) tests/c/check.h $(SHARED_LIBRARIES) | $(BIN)
	mkdir -p $(ROBUSTNESS)
	$(COMPILE_TRIALS) -DSINGLE -c tests/robustness/quadpack.c -o $(ROBUSTNESS)/single.o
	$(COMPILE_TRIALS) $(filter %.c,$^) $(ROBUSTNESS)/single.o -o $@ $(LINK) $(addprefix -l,$(NAMES)) -lm

# First, that no export is left out and that the harness sees each kind of fault.
test-robustness: $(BIN)/robustness
	nm -D --format=just-symbols $< >$(ROBUSTNESS)/used
	! nm -AD --defined-only $(SHARED_LIBRARIES) | grep -vwFf $(ROBUSTNESS)/used
	$< 100 faulty 2>$(ROBUSTNESS)/faults | grep -q ': 0 passed, 9 failed'
	$< $(SEEDS)
	QUADREL_MODE=reliable $< $(MODE_SEEDS) drop-ins
	rm -f $(ROBUSTNESS)/findings
	QUADREL_MODE=audit QUADREL_LOG=$(ROBUSTNESS)/findings $< $(MODE_SEEDS) drop-ins
	grep -q 'claimed a tolerance' $(ROBUSTNESS)/findings
