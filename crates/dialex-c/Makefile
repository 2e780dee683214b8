# Builds and installs the C library on Linux. `make FEATURES=preload` adds glibc's own names.

PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
# An unpacked package has no workspace above it.
ROOT := $(if $(wildcard Cargo.toml.orig),.,../..)
BUILD ?= $(or $(CARGO_TARGET_DIR),$(ROOT)/target)/release
VERSION := $(firstword $(shell sed -n 's/^version = "\(.*\)"/\1/p' $(ROOT)/Cargo.toml))

.PHONY: all install bench

all:
	cargo build --release --package dialex-c --features "$(FEATURES)"

install:
	install -d "$(DESTDIR)$(LIBDIR)/pkgconfig" "$(DESTDIR)$(PREFIX)/include/dialex"
	install -m 644 "$(BUILD)/libdialex_c.a" "$(DESTDIR)$(LIBDIR)"
	install -m 755 "$(BUILD)/libdialex_c.so" "$(DESTDIR)$(LIBDIR)/libdialex_c.so.0"
	ln -sf libdialex_c.so.0 "$(DESTDIR)$(LIBDIR)/libdialex_c.so"
	install -m 644 include/dialex.h "$(DESTDIR)$(PREFIX)/include"
	install -m 644 include/dialex/*.h "$(DESTDIR)$(PREFIX)/include/dialex"
	sed -e 's|@PREFIX@|$(PREFIX)|' -e 's|@LIBDIR@|$(LIBDIR)|' -e 's|@VERSION@|$(VERSION)|' \
	    dialex.pc.in > "$(DESTDIR)$(LIBDIR)/pkgconfig/dialex.pc"

# Times dialex beside the C library's regexec on the lines of the file TEXT.
bench: all
	$(CC) -O2 -Iinclude examples/bench.c "$(BUILD)/libdialex_c.a" -lpthread -ldl -lm -o "$(BUILD)/c-bench"
	LC_ALL=C.UTF-8 "$(BUILD)/c-bench" < "$(TEXT)"
	LC_ALL=C "$(BUILD)/c-bench" < "$(TEXT)"
