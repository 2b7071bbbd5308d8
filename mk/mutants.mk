# Mutation testing of the classify, locate and accept stages against their unit tests. It is no
# part of `make test` or of CI: each mutant costs a build, and there are thousands.
#
#     make mutants SHARD=3/16    every sixteenth mutant, counting from 0
#     make mutants MUTANTS_FLAGS='--re highest_bump'    those of one function
#
# It fails if any mutant survives, and lists those in build/mutants.out/missed.txt.

SHARD ?= 0/1
MUTANTS_FLAGS ?=
MUTANTS_TOOL := build/mutants-tool

.PHONY: mutants

$(MUTANTS_TOOL)/bin/cargo-mutants: | $(TOOLCHAIN)
	$(CARGO) install cargo-mutants --version 27.1.0 --locked --debug --root $(MUTANTS_TOOL)

# The builds take far longer than the tests, so they are not optimised.
mutants: $(MUTANTS_TOOL)/bin/cargo-mutants
	CARGO_PROFILE_DEV_OPT_LEVEL=0 CARGO_PROFILE_DEV_DEBUG=0 \
	    $< mutants --shard $(SHARD) --output build $(MUTANTS_FLAGS)
