# Installation, the binary archive, the record of the ABI, and their tests. See docs/install.md.

PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
DIST := quadrel-$(VERSION)-$(or $(RUST_TARGET),$(shell uname -m)-$(shell uname -s | tr A-Z a-z))

PACKAGES += busybox cmake git pkgconf
INSTALL_TESTS := $(addprefix test-,install dist crate toolchain in-tree other-systems)
# The crate and the in-tree build compile everything again, so they are left out.
TESTS += $(filter-out test-crate test-in-tree,$(INSTALL_TESTS)) test-abi test-released
.PHONY: install uninstall dist dist-source abi test-abi test-released test-source $(INSTALL_TESTS)

INSTALLER = VERSION=$(VERSION) NAMES='$(NAMES)' LIB=$(LIB) SHARED=$(SHARED) \
    COMMAND=$(if $(filter Linux,$(SYSTEM)),$(AUDIT_COMMAND)) packaging/install

install: $(LIBRARIES)
install uninstall:
	@DESTDIR='$(DESTDIR)' PREFIX='$(PREFIX)' LIBDIR='$(LIBDIR)' INCLUDEDIR='$(INCLUDEDIR)' $(INSTALLER) $@

# Only GNU's tar can be told to order the files, and to hide who built them.
TAR_FLAGS = $(if $(findstring GNU,$(shell tar --version 2>&1)),--owner=0 --group=0 --sort=name)

dist: $(LIBRARIES)
	@rm -rf build/dist
	@DESTDIR=build/dist PREFIX=/$(DIST) LIBDIR=/$(DIST)/lib INCLUDEDIR=/$(DIST)/include RELOCATABLE=1 \
	    $(INSTALLER) install
	tar -czf build/$(DIST).tar.gz $(TAR_FLAGS) -C build/dist $(DIST)

dist-source: | $(TOOLCHAIN)
	@CARGO='$(CARGO)' packaging/source-archive quadrel-$(VERSION)

# test-source builds everything afresh, twice, so it is not among the TESTS.
test-source: packages
test-install test-dist test-in-tree: $(LIBRARIES)
test-install test-in-tree: $(VENV)/ready
$(INSTALL_TESTS) test-source: test-%: | $(TOOLCHAIN)
	CARGO='$(CARGO)' VERSION=$(VERSION) DIST=$(DIST) PATH="$$PATH:$(abspath $(VENV))/bin" tests/install/$*

abi: $(LIBRARIES)
	python3 tools/abi.py --record

test-abi: $(LIBRARIES)
	python3 tools/abi.py
	tests/abi/breaks

# Programs built against the first release's header and module run on today's library.
RELEASED := tests/abi/released

test-released: $(LIB)/libquadrel.so | $(BIN)
	mkdir -p build/released
	$(COMPILE_C) $(RELEASED)/program.c -o $(BIN)/released-c $(LINK) -lquadrel -lm
	$(VALGRIND) $(BIN)/released-c
	for module in $(RELEASED)/quadrel.f90 include/quadrel.f90; do \
	    $(COMPILE_FORTRAN) -std=f2008 -Jbuild/released $$module $(RELEASED)/program.f90 \
	        -o $(BIN)/released-fortran $(LINK) -lquadrel && $(BIN)/released-fortran || exit; \
	done
