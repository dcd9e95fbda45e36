# Everything is built into .venv. Build output goes to stderr, so that the stdout of `make run`
# carries protocol only, and no build step reads the engine's stdin.

PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
QUIET := </dev/null >&2
COMPILED := $(shell find games engine -name '*.pyx' -o -name '*.pxd' -o -name '*.h')

.PHONY: build run test lint bench docs clean

build: $(VENV)/built

run: build
	@$(BIN)/plyout $(ARGS)

test: build $(VENV)/tools
	$(BIN)/pytest $(ARGS)

lint: $(VENV)/tools
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	PATH="$(BIN):$$PATH" cython-lint $(filter-out %.h,$(COMPILED))
	$(BIN)/mypy

bench: build $(VENV)/tools
	$(BIN)/plyout-arena bench $(ARGS)

docs: build
	$(BIN)/python -m protocols.reference > docs/settings.md

clean:
	rm -rf $(VENV) build dist *.egg-info
	find games engine -name '*.so' -delete

$(VENV)/installed: pyproject.toml
	@echo "Building Plyout into $(VENV); the first time takes a minute or two." >&2
	@test -x $(BIN)/pip || $(PYTHON) -m venv $(VENV) $(QUIET)
	@$(BIN)/pip install -q 'setuptools>=77' 'Cython>=3.1,<4' $(QUIET)
	@$(BIN)/pip install -q --no-build-isolation -e . $(QUIET)
	@touch $(VENV)/built $@

$(VENV)/built: $(COMPILED) setup.py | $(VENV)/installed
	@$(BIN)/python setup.py -q build_ext --inplace $(QUIET)
	@touch $@

# The test extra's packages, read from pyproject.toml: asking pip for the extra itself would
# compile everything a second time.
$(VENV)/tools: $(VENV)/installed
	$(BIN)/python -c 'import tomllib; \
		extras = tomllib.load(open("pyproject.toml", "rb"))["project"]["optional-dependencies"]; \
		print(*(n for n in extras["arena"] + extras["test"] if "plyout" not in n), sep="\n")' > $@.txt
	$(BIN)/pip install -q -r $@.txt $(QUIET)
	@touch $@
