# Needs Python 3.11 or later, a C compiler and make. Everything else goes into .venv.
# CONTRIBUTING.md describes the targets.
PYTHON ?= python3
BIN := .venv/bin
PIP := $(BIN)/pip install --quiet --constraint constraints.txt
PYTEST := $(BIN)/pytest --numprocesses auto --maxprocesses 4 --dist loadfile
ACTIONLINT_VERSION := 1.7.12
ACTIONLINT ?= .venv/actionlint-$(ACTIONLINT_VERSION)/bin/actionlint
C_FILES := $(sort $(shell find native db_builder -name '*.[ch]' -o -name '*.inc'))
C_SOURCES := $(filter %.c,$(C_FILES))
WARNINGS := -std=gnu11 -O2 -Wall -Wextra -Wshadow -Wstrict-prototypes -Wvla -Werror

# Installs extras of pyproject.toml without compiling the project a second time.
install_extras = $(PIP) $$($(BIN)/python -c 'import sys, tomllib; \
  extras = tomllib.load(open("pyproject.toml", "rb"))["project"]["optional-dependencies"]; \
  print(*(package for name in sys.argv[1:] for package in extras[name]))' $(1))

.PHONY: serve install dev wheel docs test test-slow test-lowest lint sanitize sanitize-memory \
  sanitize-threads clean

serve: install
	$(BIN)/revsynth serve

install: .venv/installed

dev: .venv/installed .venv/dev-installed

wheel: .venv/wheel-installed
	rm -rf dist
	scripts/wheel.sh

docs: .venv/docs-installed
	rm -rf build/docs
	$(BIN)/sphinx-build --quiet --fail-on-warning --conf-dir docs --builder html \
	  --doctree-dir build/docs/doctrees . build/docs/site

test: dev
	$(PYTEST) -m "not slow"

test-slow: dev wheel
	REVSYNTH_TEST_DIST=$(CURDIR)/dist $(PYTEST) -m slow

test-lowest: dev wheel
	scripts/lowest.sh

lint: dev $(ACTIONLINT)
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache
	$(ACTIONLINT) .github/workflows/*.yml
	$(BIN)/clang-format --dry-run --Werror $(C_FILES) tests/*/*.c benchmarks/engine/*.c
	mkdir -p build
	$(CC) $(WARNINGS) -Inative -Idb_builder -fPIC -shared $(C_SOURCES) -o build/warnings.so

sanitize: sanitize-memory sanitize-threads

sanitize-memory sanitize-threads: dev
	scripts/sanitize.sh $(@:sanitize-%=%)

clean:
	rm -rf .venv build dist *.egg-info revsynth/*.so

$(BIN)/pip:
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml constraints.txt $(wildcard native/*.cdef) $(C_FILES) | $(BIN)/pip
	$(PIP) --editable .
	touch $@

.venv/wheel-installed: pyproject.toml constraints.txt | $(BIN)/pip
	$(call install_extras,wheel)
	touch $@

.venv/docs-installed: pyproject.toml constraints.txt | .venv/installed
	$(call install_extras,docs qiskit)
	touch $@

.venv/dev-installed: pyproject.toml constraints.txt | .venv/installed .venv/wheel-installed
	$(call install_extras,dev qiskit cirq tzap dask)
	touch $@

.venv/actionlint-%/bin/actionlint: | $(BIN)/pip
	@command -v micromamba >/dev/null || { echo "Install micromamba, or set ACTIONLINT to the full path of an actionlint." >&2; exit 1; }
	micromamba create --yes --quiet --prefix $(CURDIR)/.venv/actionlint-$* --channel conda-forge actionlint=$*
