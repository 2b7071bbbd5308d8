# Installation, the binary archive, the record of the ABI, and their tests. See docs/install.md.

PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
DIST := quadrel-$(VERSION)-$(shell uname -m)-linux

PACKAGES += cmake git pkgconf
INSTALL_TESTS := $(addprefix test-,install dist crate toolchain)
TESTS += $(INSTALL_TESTS) test-abi
.PHONY: install uninstall dist abi test-abi $(INSTALL_TESTS)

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
