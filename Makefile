# Everything is built into .venv. Build output goes to stderr, so that the stdout of `make run`
# carries protocol only, and no build step reads the engine's stdin.

PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
COMMA := ,
QUIET := </dev/null >&2
COMPILED := $(shell find games engine -name '*.pyx' -o -name '*.px[di]' -o -name '*.h')
# stubtest reaches avx512 through its package.
MODULES := $(filter-out %/avx512,$(basename $(filter %.pyx,$(COMPILED))))
STUBBED := $(subst /__init__,,$(basename $(wildcard $(MODULES:=.pyi))))
RANDOM_GAMES := $(abspath $(BIN))/python -m pytest --capture=sys \
	tests/engine/methods/test_combinations.py tests/engine/search/test_together.py
FUZZ_SECONDS ?= 1200

.PHONY: build run test lint sanitize races fuzz soak bench docs clean

# The downloads run beside the C compiler. Compiling the Python too keeps start-up short where
# PYTHONDONTWRITEBYTECODE is set.
build:
	@$(MAKE) -s -j2 $(VENV)/built $(VENV)/installed $(QUIET)
	@$(BIN)/python -m compileall -q games engine protocols arena plyout $(QUIET)

run: build
	@$(BIN)/plyout $(ARGS)

test: build $(VENV)/tools
	$(BIN)/pytest -n auto --maxprocesses 4 --dist worksteal $(ARGS)

lint: build $(VENV)/tools
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	PATH="$(BIN):$$PATH" cython-lint $(filter-out %.h,$(COMPILED))
	$(BIN)/mypy
	$(BIN)/stubtest --mypy-config-file pyproject.toml --allowlist .ci/stubtest-allowlist \
		--ignore-missing-stub --ignore-disjoint-bases $(subst /,.,$(STUBBED))

# Builds a copy of the sources in build/$(1) with the sanitizers $(2). Python itself is not
# instrumented, so their runtime is preloaded. Linux and gcc only.
define instrumented
	rm -rf build/$(1)/games build/$(1)/engine && mkdir -p build/$(1)
	cp -pr games engine protocols arena plyout tests examples setup.py pyproject.toml README.md LICENSE build/$(1)
	find build/$(1)/games build/$(1)/engine -name '*.so' -delete
	cd build/$(1) && PLYOUT_SANITIZE=$(2) $(abspath $(BIN))/python setup.py -q build_ext --inplace
endef
runtime = $$($(CC) -print-file-name=lib$(1).so)

sanitize: $(VENV)/tools
	$(call instrumented,asan,address$(COMMA)undefined)
	cd build/asan && setarch -R env LD_PRELOAD="$(call runtime,asan)" PYTHONMALLOC=malloc \
		ASAN_OPTIONS=detect_leaks=0 $(RANDOM_GAMES)

races: $(VENV)/tools
	$(call instrumented,tsan,thread)
	cd build/tsan && setarch -R env LD_PRELOAD="$(call runtime,tsan)" PYTHONMALLOC=malloc \
		TSAN_OPTIONS=halt_on_error=1 $(RANDOM_GAMES)

# libFuzzer is loaded first, or the empty coverage hooks of gcc's runtime would hide its own.
fuzz: $(VENV)/tools
	$(BIN)/pip install -q 'atheris>=3'
	$(call instrumented,asan,address$(COMMA)undefined)
	$(CXX) -shared -o build/asan/libfuzzer.so -Wl,--whole-archive \
		"$$($(BIN)/python -c 'import atheris; print(atheris.path())')/libclang_rt.fuzzer_no_main.a" \
		-Wl,--no-whole-archive
	cd build/asan && setarch -R env LD_PRELOAD="./libfuzzer.so $(call runtime,asan)" \
		ASAN_OPTIONS=detect_leaks=0:verify_asan_link_order=0 $(abspath $(BIN))/python -m tests.fuzz \
		-max_total_time=$(FUZZ_SECONDS) -max_len=1024 -timeout=60 $(ARGS)

soak: build $(VENV)/tools
	$(BIN)/python -m tests.soak $(ARGS)

bench: build $(VENV)/tools
	$(BIN)/plyout-arena bench $(ARGS)

docs: build
	$(BIN)/python -m protocols.common.help > docs/settings.md

clean:
	rm -rf $(VENV) build dist *.egg-info
	find games engine -name '*.so' -delete

$(VENV)/compiler: pyproject.toml
	@echo "Building Plyout into $(VENV); the first time takes a minute or two." >&2
	@test -x $(BIN)/pip || $(PYTHON) -m venv $(VENV) $(QUIET)
	@$(BIN)/pip install -q 'setuptools>=77' 'Cython>=3.3,<4' $(QUIET)
	@touch $@

$(VENV)/installed: pyproject.toml | $(VENV)/compiler
	@PLYOUT_NO_COMPILE=1 $(BIN)/pip install -q --no-build-isolation -e . $(QUIET)
	@touch $@

$(VENV)/built: $(COMPILED) setup.py | $(VENV)/compiler
	@$(BIN)/python setup.py -q build_ext --inplace $(QUIET)
	@touch $@

# The extras' packages, read from pyproject.toml, but for PyTorch: pip would bring its CUDA build.
$(VENV)/tools: $(VENV)/installed
	$(BIN)/python -c 'import tomllib; \
		extras = tomllib.load(open("pyproject.toml", "rb"))["project"]["optional-dependencies"]; \
		names = [n for n in sum(extras.values(), []) if not n.startswith(("plyout", "torch"))]; \
		print(*names, sep="\n")' > $@.txt
	$(BIN)/pip install -q -r $@.txt $(QUIET)
	@touch $@
