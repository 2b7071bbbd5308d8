# The generated header and modules, and their tests with other flags and compilers.

TESTS += test-fortran
.PHONY: header test-fortran test-llvm

header: | $(TOOLCHAIN)
	QUADREL_WRITE_HEADER=1 $(CARGO) test --locked --test header
	python3 tools/fortran/modules.py
	python3 tools/quadpack/interfaces.py

# Each area runs its module's test with the default kinds. Many codes are built with wider ones.
test-fortran: $(LIB)/libquadrel.so
	python3 tools/fortran/modules.py --check
	tests/fortran/run $(COMPILE_FORTRAN) -O0 -std=f2008 -fdefault-integer-8 -fdefault-real-8

test-llvm: $(LIBRARIES)
	@tools/need-packages clang-19 flang-19
	tests/targets/llvm
