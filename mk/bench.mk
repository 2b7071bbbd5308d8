# `make bench` times Quadrel beside GSL and Boost.Math; `make bench-page` also rewrites the figures
# and the plot of docs/performance.md. The tests only check the benchmark's values.

BENCH_PACKAGES := g++ libgsl-dev libboost-math-dev
BENCH_OBJECTS := $(patsubst benches/%.cpp,build/bench/%.o,$(wildcard benches/*.cpp))
PACKAGES += $(BENCH_PACKAGES)
TESTS += test-bench
.PHONY: bench bench-page test-bench

build/bench/%.o: benches/%.cpp $(wildcard benches/*.h) include/quadrel.h
	@mkdir -p $(@D)
	$(COMPILE_CXX) -g0 -fopenmp-simd -c $< -o $@

# GSL and the drop-in are loaded at run time.
$(BIN)/bench: $(BENCH_OBJECTS) | $(LIB)/libquadrel.so $(LIB)/libquadrel_gsl.so $(BIN)
	$(COMPILE_CXX) $^ -o $@ $(LINK) -lquadrel -ldl -pthread

# A second make, so that the packages are in place before anything is built, even under -j.
bench:
	@tools/need-packages $(BENCH_PACKAGES)
	@$(MAKE) --no-print-directory $(BIN)/bench $(BIN)/bench-nested
	@cp docs/performance.md build/bench/performance.md
	$(BIN)/bench build/bench/performance.md build/bench/performance.svg
	$(BIN)/bench-nested

bench-page: bench
	cp build/bench/performance.md build/bench/performance.svg docs

test-bench: $(BIN)/bench
	cp docs/performance.md build/bench/check.md
	$< --check build/bench/check.md build/bench/check.svg
