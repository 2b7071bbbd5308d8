# Installation, the binary archive, the record of the ABI, and their tests. See docs/install.md.

PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
DIST := quadrel-$(VERSION)-$(shell uname -m)-linux

PACKAGES += cmake git pkgconf
INSTALL_TESTS := $(addprefix test-,install dist crate toolchain)
TESTS += $(INSTALL_TESTS) test-abi test-released
.PHONY: install uninstall dist abi test-abi test-released $(INSTALL_TESTS)

INSTALLER = VERSION=$(VERSION) SOVERSION=$(SOVERSION) NAMES='$(NAMES)' packaging/install

install: $(LIBRARIES)
install uninstall:
	@DESTDIR='$(DESTDIR)' PREFIX='$(PREFIX)' LIBDIR='$(LIBDIR)' INCLUDEDIR='$(INCLUDEDIR)' $(INSTALLER) $@

dist: $(LIBRARIES)
	@rm -rf build/dist
	@DESTDIR=build/dist PREFIX=/$(DIST) LIBDIR=/$(DIST)/lib INCLUDEDIR=/$(DIST)/include RELOCATABLE=1 \
	    $(INSTALLER) install
	tar -czf build/$(DIST).tar.gz --owner=0 --group=0 --sort=name -C build/dist $(DIST)

test-install test-dist: $(LIBRARIES)
$(INSTALL_TESTS): test-%: | $(TOOLCHAIN)
	CARGO='$(CARGO)' VERSION=$(VERSION) DIST=$(DIST) tests/install/$*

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
