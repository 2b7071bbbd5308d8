# Formatters, linters and type checkers, and the check that the tables match their generators.

GENERATORS := $(filter-out %/emit.py,$(wildcard tools/tables/*.py))
FEATURE_SETS := "" alloc std ffi-native std,ffi-native ffi-bare-metal ffi-gsl ffi-quadpack

LINTS := lint-clippy lint-features lint-python
TABLE_CHECKS := $(GENERATORS:tools/tables/%.py=check-table-%)
.PHONY: lint $(LINTS) rust-linters tables check-tables $(TABLE_CHECKS)

$(VENV)/ready: tools/requirements.txt
	python3 -m venv $(VENV) || { tools/need-packages python3-venv && python3 -m venv $(VENV); }
	$(VENV)/bin/pip install --quiet --disable-pip-version-check -r $<
	touch $@

lint: $(LINTS)

rust-linters: | $(TOOLCHAIN)
	@$(CARGO) clippy --version && $(CARGO) fmt --version || tools/need-packages rust-web-clippy rustfmt-web

# Between them, every feature and the fewest reach all the code. The C tests, which build.rs
# compiles, are not run here and need no optimising.
lint-clippy: rust-linters
	$(CARGO) fmt --check
	@echo '#include <gsl/gsl_integration.h>' | $(CC) -E - >/dev/null || tools/need-packages libgsl-dev
	CFLAGS=-O0 $(CARGO) clippy --locked --all-targets --all-features -- -D warnings
	$(CARGO) clippy --locked --no-default-features --features ffi-bare-metal -- -D warnings
	RUSTDOCFLAGS="-D warnings" $(CARGO) doc --locked --no-deps

lint-features: | $(TOOLCHAIN)
	for set in $(FEATURE_SETS); do \
	    RUSTFLAGS=-Dwarnings $(CARGO) check --locked --target-dir build/cargo/features \
	        --no-default-features --features "$$set" || exit; \
	done

lint-python: $(VENV)/ready
	$(VENV)/bin/ruff format --check --config tools/pyproject.toml .
	$(VENV)/bin/ruff check --config tools/pyproject.toml .
	$(VENV)/bin/mypy --config-file tools/pyproject.toml $$(find tools tests -name '*.py')

tables: $(VENV)/ready
	for generator in $(GENERATORS); do $(VENV)/bin/python $$generator || exit; done

check-tables: $(TABLE_CHECKS)

$(TABLE_CHECKS): check-table-%: $(VENV)/ready
	$(VENV)/bin/python tools/tables/$*.py --check
