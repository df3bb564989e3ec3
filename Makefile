# make            the C library, and the Python package installed in build/out/venv
# make install    the C library and the C and C++ headers, under PREFIX; takes DESTDIR too
# make wheel      a manylinux wheel and an sdist, in DIST
# make wheels     the same, and wheels for every other platform
# make demo       both jobs on simulated data, or on DATA=file.npy or .npz
# make bench      the benchmark; ARGS=--help lists its options
# make plots      redraws the plots of docs/paper-sorter.md, and the charts of bench/figures.md
# make generate   rewrites the generated files: the vector kernels, and Python's view of the C header
# make api        rewrites the listings of the public API, in tests/api
# make test-minimums  the Python tests, with the oldest versions that pyproject.toml allows
# make test       every check and test; each of its parts is a target too
# make test-windows, make test-arm64  the tests under Wine, and under QEMU

PYTHON ?= python3
CFLAGS ?= -O1
PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
STATICCHECK := honnef.co/go/tools/cmd/staticcheck@v0.8.2

OUT := build/out
LIBRARY := $(OUT)/libselfimprove.so
DIST := $(OUT)/dist
VENV := $(OUT)/venv
BIN := $(VENV)/bin
OLDEST := $(OUT)/oldest
GENERATOR := core/internal/kernel/gen
GO_PACKAGES := ./build/generate/goapi ./build/library ./capi/... ./core/...
PLATFORMS := linux-x86_64 linux-aarch64 win-amd64 macosx-x86_64 macosx-arm64

# The folders are listed too, so that removing a file counts as a change.
LIBRARY_SOURCES := go.mod go.sum build/toolchain.py build/version.sh \
	$(shell find build/library capi core include -path $(GENERATOR) -prune -o ! -name '*_test.go' ! -name '.*' -print)
PACKAGE_SOURCES := pyproject.toml setup.py MANIFEST.in README.md LICENSE NOTICE \
	$(shell find python/selfimprove -name __pycache__ -prune -o ! -name '.*' -print)
SANITIZED := $(OUT)/asan
C_TESTS := $(patsubst %.c,$(OUT)/%,$(wildcard tests/c/*.c examples/*.c))
CPP_TESTS := $(patsubst %.cpp,$(OUT)/%,$(wildcard tests/cpp/*.cpp examples/*.cpp))
CPP_HEADERS := $(shell find bindings -name '*.hpp') $(wildcard tests/cpp/*.hpp)
CLANG_TESTS := $(if $(shell command -v clang++),$(patsubst %.cpp,$(OUT)/%.clang,$(wildcard tests/cpp/*.cpp)))

WARNINGS := -Wall -Wextra -Wpedantic -Wconversion -Werror
CPP_WARNINGS := $(WARNINGS) -Wshadow -Wsign-conversion -Wold-style-cast -Wcast-qual -Wnon-virtual-dtor
# Makes one word for the shell of a path that may hold any character.
quote = '$(subst ','\'',$1)'
LINK := -pthread -lm -L$(OUT) -lselfimprove -Xlinker -rpath -Xlinker $(call quote,$(abspath $(OUT)))
IN_PARALLEL = $(MAKE) --jobs=$(shell nproc) --output-sync=target --no-print-directory
# Runs a command with go.mod's release of Go, which it fetches if need be. A machine without Python
# 3.10 can still build the C library, with a Go of its own.
WITH_GO := $(shell $(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 10))' 2>/dev/null && \
	echo $(PYTHON) build/toolchain.py)
IN_VENV = $(WITH_GO) sh -c 'PATH="$$(cd $(BIN) && pwd):$$PATH" exec "$$@"' sh
RUN_EACH = @set -e; for program in $^; do echo $$program; $$program; done

.PHONY: all library package install wheel wheels demo bench plots generate api test lint lint-go lint-python check-generated \
	test-go test-race test-v3 check-arm64 test-c test-cpp test-asan test-python test-python-jobs test-python-rest \
	test-minimums test-windows test-arm64 clean
.DELETE_ON_ERROR:

all: library package
library: $(LIBRARY)
package: $(VENV)/package.stamp

install: $(LIBRARY)
	DESTDIR=$(call quote,$(DESTDIR)) sh build/install.sh $< $(call quote,$(LIBDIR)) $(call quote,$(INCLUDEDIR))

wheel: $(VENV)/packagers.stamp
	$(IN_VENV) sh build/wheel.sh $(call quote,$(DIST)) linux-$(shell uname -m)

wheels: $(VENV)/cross.stamp
	$(IN_VENV) sh build/wheel.sh $(call quote,$(DIST)) $(PLATFORMS)
	$(BIN)/python build/audit.py $(call quote,$(DIST))

demo: $(VENV)/demo.stamp
	$(BIN)/python examples/demo.py $(if $(DATA),$(call quote,$(DATA)))

bench: package $(VENV)/peers.stamp
	$(BIN)/python -m bench $(ARGS)

plots: package
	$(BIN)/python -m bench.plots
	$(BIN)/python -m bench.charts

generate:
	$(WITH_GO) go generate ./core/...
	$(PYTHON) build/generate/ctypes_header.py

api: package
	for language in go c cpp python; do \
		listing=$$($(WITH_GO) $(BIN)/python build/generate/public_api.py $$language) || exit; \
		printf '%s\n' "$$listing" > tests/api/$$language.txt; \
	done

# What several parts use is made first. The longest part then starts first.
test:
	$(MAKE) check-generated
	+$(IN_PARALLEL) package library $(OUT)/staticcheck
	+$(IN_PARALLEL) test-python-rest test-python-jobs test-go test-asan test-race test-v3 test-c test-cpp lint check-arm64

lint: lint-go lint-python

lint-go: $(OUT)/staticcheck
	@files=$$($(WITH_GO) go run cmd/gofmt -l build/generate build/library capi core) && \
	if [ -n "$$files" ]; then echo 'These files need gofmt:' $$files; exit 1; fi
	$(WITH_GO) go vet $(GO_PACKAGES)
	$(WITH_GO) $(OUT)/staticcheck $(GO_PACKAGES)
	$(WITH_GO) go vet -tags guest ./core/internal/host
	$(WITH_GO) $(OUT)/staticcheck -tags guest ./core/internal/host
	$(WITH_GO) go vet -C $(GENERATOR) .
	$(WITH_GO) env -C $(GENERATOR) $(call quote,$(CURDIR)/$(OUT)/staticcheck) .

lint-python: package
	$(BIN)/ruff format --check --quiet
	$(BIN)/ruff check
	$(BIN)/mypy

check-generated:
	@sums() { grep -rlI 'DO NOT EDIT' core python | sort | xargs cksum; }; \
	before=$$(sums) && $(MAKE) --no-print-directory generate && \
	if [ "$$before" != "$$(sums)" ]; then echo 'make generate changed files: commit them.'; exit 1; fi

test-go:
	$(WITH_GO) go test ./capi/... ./core/...

# The detector is ten times slower, so it gets the tests that start threads. RACE=. runs all.
RACE ?= Thread|Share|Stop|Panic|Stack|Parallel
test-race:
	$(WITH_GO) go test -short -race -run '$(RACE)' ./capi/... ./core/...

# At this level the compiler fuses multiply-adds, as it does on arm64. That bears on the geometry.
test-v3:
	$(if $(filter x86_64,$(shell uname -m)),GOAMD64=v3 $(WITH_GO) go test -short ./core/internal/... ./core/triangulator)

check-arm64:
	GOARCH=arm64 $(WITH_GO) go build ./core/...

test-c: $(C_TESTS)
	$(CXX) -std=c++11 $(WARNINGS) -fsyntax-only -x c++ include/selfimprove.h
	$(RUN_EACH)

test-cpp: $(CPP_TESTS) $(CLANG_TESTS)
	$(RUN_EACH)

# The library is instrumented too, so that Go's reads and writes of the caller's buffers are checked.
test-asan:
	GOFLAGS=-asan $(MAKE) test-c test-cpp OUT=$(SANITIZED) CLANG_TESTS= \
		CFLAGS='-g -fsanitize=address' CXXFLAGS='-g1 -fsanitize=address'

test-python: package
	$(WITH_GO) $(BIN)/python -m pytest $(ARGS)

# Its two halves, to share the cores.
JOB_TESTS := tests/geometry tests/input tests/sorting
test-python-jobs: package
	$(BIN)/python -m pytest $(JOB_TESTS)
test-python-rest: package
	$(WITH_GO) $(BIN)/python -m pytest $(JOB_TESTS:%=--ignore=%)

test-minimums: package
	$(PYTHON) -m venv --clear $(OLDEST)
	sed -nE '/^(#|requires)/!p' pyproject.toml | grep -oE '"[][a-zA-Z0-9,]+>=[0-9.a-z]+"' | \
		sed -E 's/"|\[.*\]//g; s/>=/==/' > $(OLDEST)/versions.txt
	$(OLDEST)/bin/python -m pip install --quiet --constraint $(OLDEST)/versions.txt ".[test,bench]"
	$(WITH_GO) $(OLDEST)/bin/python -m pytest --deselect tests/tools/test_dask.py::test_a_worker_killed $(ARGS)

test-windows test-arm64: test-%: $(VENV)/cross.stamp $(OUT)/tests/systems/transcript
	$(IN_VENV) sh tests/systems/$*.sh $(ARGS)

clean:
	rm -rf $(OUT) python/*.egg-info

$(LIBRARY): $(LIBRARY_SOURCES)
	$(WITH_GO) go run ./build/library $(@D)
	. ./build/version.sh && ln -sf $(@F) $(@D)/$$soname

$(OUT)/%: %.c $(wildcard tests/c/*.h) $(LIBRARY)
	@mkdir -p $(@D)
	$(CC) -std=c99 $(WARNINGS) $(CFLAGS) -Iinclude $< -o $@ $(LINK)

$(OUT)/%: %.cpp $(CPP_HEADERS) $(LIBRARY)
	@mkdir -p $(@D)
	$(CXX) -std=c++17 $(CPP_WARNINGS) $(CXXFLAGS) -Iinclude -Ibindings $< -o $@ $(LINK)

# A second compiler, where there is one, and a later standard.
$(OUT)/%.clang: %.cpp $(CPP_HEADERS) $(LIBRARY)
	@mkdir -p $(@D)
	clang++ -std=c++20 $(CPP_WARNINGS) -Iinclude -Ibindings $< -o $@ $(LINK)

$(OUT)/staticcheck: Makefile
	GOBIN=$(call quote,$(CURDIR)/$(OUT)) $(WITH_GO) go install $(STATICCHECK)
	@touch $@

$(VENV)/venv.stamp:
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet 'setuptools>=77'
	@touch $@

# Installs its argument with pip. The lock lets several makes share the tree. The stamp bears the
# time of the start, so that a source edited meanwhile is newer.
install = flock $(VENV)/lock sh -ec ' \
	touch $@.started; rm -rf $(OUT)/setuptools; \
	$(BIN)/python -m pip install --quiet $1; mv $@.started $@'

$(VENV)/package.stamp: $(VENV)/venv.stamp $(LIBRARY_SOURCES) $(PACKAGE_SOURCES)
	@echo 'Installing selfimprove in $(VENV)'
	@$(call install,--no-build-isolation ".[test]")

# This build is isolated, since only then does pip fetch Zig on a system that needs it.
$(VENV)/demo.stamp: $(VENV)/venv.stamp $(LIBRARY_SOURCES) $(PACKAGE_SOURCES)
	@echo 'Installing selfimprove, Matplotlib and SciPy in $(VENV)'
	@$(call install,. matplotlib scipy)

$(VENV)/peers.stamp: $(VENV)/venv.stamp pyproject.toml
	@echo 'Installing the peers in $(VENV)'
	@$(call install,--no-build-isolation ".[bench]")

$(VENV)/packagers.stamp: $(VENV)/venv.stamp Makefile
	@echo 'Installing the packaging tools in $(VENV)'
	@$(call install,auditwheel build wheel)

$(VENV)/cross.stamp: $(VENV)/packagers.stamp setup.py
	@echo 'Installing the cross compiler in $(VENV)'
	@$(call install,lief $(shell sed -n 's/^ZIG = //p' setup.py))
