# Formatters, linters and type checkers, and the check that the tables match their generators.

GENERATORS := $(filter-out %/emit.py,$(wildcard tools/tables/*.py))
FEATURE_SETS := "" alloc std ffi-native std,ffi-native ffi-bare-metal ffi-gsl ffi-quadpack

.PHONY: lint tables check-tables

$(VENV)/ready: tools/requirements.txt
	python3 -m venv $(VENV) || { tools/need-packages python3-venv && python3 -m venv $(VENV); }
	$(VENV)/bin/pip install --quiet --disable-pip-version-check -r $<
	touch $@

lint: $(VENV)/ready | $(TOOLCHAIN)
	@$(CARGO) clippy --version && $(CARGO) fmt --version || tools/need-packages rust-web-clippy rustfmt-web
	$(CARGO) fmt --check
	@echo '#include <gsl/gsl_integration.h>' | $(CC) -E - >/dev/null || tools/need-packages libgsl-dev
	$(CARGO) clippy --locked --all-targets --all-features -- -D warnings
	for set in $(FEATURE_SETS); do \
	    $(CARGO) clippy --locked --no-default-features --features "$$set" -- -D warnings || exit; \
	done
	RUSTDOCFLAGS="-D warnings" $(CARGO) doc --locked --no-deps
	$(VENV)/bin/ruff format --check --config tools/pyproject.toml .
	$(VENV)/bin/ruff check --config tools/pyproject.toml .
	$(VENV)/bin/mypy --config-file tools/pyproject.toml $$(find tools tests -name '*.py')

tables: $(VENV)/ready
	for generator in $(GENERATORS); do $(VENV)/bin/python $$generator || exit; done

check-tables: $(VENV)/ready
	for generator in $(GENERATORS); do $(VENV)/bin/python $$generator --check || exit; done
