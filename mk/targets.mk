# Other systems, emulated or only compiled for, and MPI. See docs/install.md.

# Debian's Rust comes with its library's source, so it can build for any target. It is named by
# its path here, and is not used elsewhere unless it is first on PATH.
CROSS_RUST := rustc-web cargo-web rust-web-src
CROSS_CARGO ?= RUSTC_BOOTSTRAP=1 RUSTC=/usr/bin/rustc RUSTDOC=/usr/bin/rustdoc /usr/bin/cargo

PACKAGES += libopenmpi-dev openmpi-bin
TESTS += test-mpi
.PHONY: bare-metal test-bare-metal test-aarch64 test-windows test-musl test-macos test-mpi

$(BIN)/mpi_batch: c_examples/mpi_batch.c include/quadrel.h $(LIB)/libquadrel.so | $(BIN)
	mpicc -std=c99 $(WARNINGS) $(CFLAGS) -Iinclude $< -o $@ $(LINK) -lquadrel -lm

test-mpi: $(BIN)/mpi_batch
	tests/targets/mpi $<

BARE_TARGET ?= thumbv7em-none-eabihf
BARE := build/$(BARE_TARGET)
BARE_ARCHIVE := build/cargo/bare-metal/$(BARE_TARGET)/bare-metal/libquadrel.a

# If `packages` is asked for too, one round of apt serves both.
PACKAGES += $(if $(filter test-bare-metal,$(MAKECMDGOALS)),$(CROSS_RUST) binutils-arm-none-eabi gcc-arm-none-eabi)

bare-metal: $(BARE)/libquadrel.a

# The unwinding tables are dropped, as they refer to a runtime that is not there.
$(BARE)/libquadrel.a: $(SOURCES) tools/seal-archive
	@tools/need-packages $(CROSS_RUST) binutils-arm-none-eabi
	$(CROSS_CARGO) rustc --locked --lib --profile bare-metal --target $(BARE_TARGET) -Zbuild-std=core \
	    --no-default-features --features ffi-bare-metal --crate-type staticlib \
	    --target-dir build/cargo/bare-metal
	mkdir -p $(@D)
	readelf --symbols --wide $(BARE_ARCHIVE) | awk '$$5 == "GLOBAL" && $$8 ~ /^quadrel_/ { print $$8 }' | \
	    BINUTILS=arm-none-eabi- tools/seal-archive $(BARE_ARCHIVE) $@ -R '*.ARM.ex*'

$(BARE)/example.elf: $(wildcard c_examples/bare_metal/*) include/quadrel.h $(BARE)/libquadrel.a
	@tools/need-packages gcc-arm-none-eabi
	arm-none-eabi-gcc -std=c99 $(WARNINGS) -Os -mcpu=cortex-m4 -mfloat-abi=hard -ffreestanding -nostdlib \
	    -Iinclude -T $(filter %.ld,$^) -Wl,--gc-sections,-z,noexecstack $(filter %.c %.a,$^) -lgcc -o $@

# Debian 12's QEMU cannot be installed beside the newer qemu-utils that some machines have.
UNPACKED_QEMU := build/qemu/usr/bin/qemu-system-arm
QEMU := $(or $(shell command -v qemu-system-arm),$(UNPACKED_QEMU))

$(UNPACKED_QEMU):
	tools/unpack-package qemu-system-arm build/qemu

test-bare-metal: $(BARE)/example.elf $(QEMU)
	test "$$(arm-none-eabi-nm --undefined-only --format=just-symbols $(BARE)/libquadrel.a | grep .)" = abort
	timeout 120 $(QEMU) -machine mps2-an386 -nodefaults -display none -semihosting -kernel $< </dev/null
	arm-none-eabi-size -A $< | grep '^\.quadrel'
	arm-none-eabi-size $(BARE)/libquadrel.a

test-aarch64:
	@tools/need-packages $(CROSS_RUST) gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user
	CROSS_CARGO='$(CROSS_CARGO)' tests/targets/aarch64

# The libraries for a target, as a user would build them but with Debian's Rust.
cross-libraries = $(MAKE) --no-print-directory RUST_TARGET=$1 CARGO='env $(CROSS_CARGO) -Zbuild-std'

test-windows: | $(TOOLCHAIN)
	@tools/need-packages $(CROSS_RUST) $(addsuffix -mingw-w64-x86-64,gcc g++ gfortran) wine wine64
	+$(call cross-libraries,x86_64-pc-windows-gnu)
	tests/targets/windows

# Debian's musl has no unwinder, which Rust's library needs and a musl system has. LLVM's stands in.
MUSL := build/x86_64-unknown-linux-musl

$(MUSL)/runtime/libgcc_s.so: tests/targets/musl-runtime.c
	@tools/need-packages musl-tools libunwind-19-dev
	mkdir -p $(@D)
	musl-gcc -std=c99 $(WARNINGS) -fno-builtin -fPIC -c $< -o $(@D)/glibc.o
	cp /usr/lib/llvm-19/lib/libunwind.a $(@D) && ar rs $(@D)/libunwind.a $(@D)/glibc.o
	musl-gcc -shared -Wl,--eh-frame-hdr,--whole-archive $(@D)/libunwind.a -Wl,--no-whole-archive -o $@

test-musl: $(MUSL)/runtime/libgcc_s.so | $(TOOLCHAIN)
	@tools/need-packages $(CROSS_RUST)
	+CARGO_TARGET_X86_64_UNKNOWN_LINUX_MUSL_LINKER=musl-gcc RUSTFLAGS=-L$(abspath $(<D)) \
	    $(call cross-libraries,x86_64-unknown-linux-musl)
	tests/targets/musl

# Debian has no linker or emulator for macOS.
test-macos:
	@tools/need-packages $(CROSS_RUST)
	for set in $(FEATURE_SETS); do \
	    RUSTFLAGS=-Dwarnings $(CROSS_CARGO) check --locked --target aarch64-apple-darwin -Zbuild-std \
	        --target-dir build/cargo/macos --no-default-features --features "$$set" || exit; \
	done
