# Needs Python 3.11 or later, a C compiler and make. Everything else goes into .venv.
PYTHON ?= python3
BIN := .venv/bin
PIP := $(BIN)/pip install --quiet --constraint constraints.txt
C_SOURCES := $(wildcard native/*.c db_builder/*.c)
C_FILES := $(C_SOURCES) $(wildcard native/*.h native/*.inc db_builder/*.h tests/c/*.c benchmarks/*.c)
WARNINGS := -std=gnu11 -O2 -Wall -Wextra -Wshadow -Wstrict-prototypes -Wvla -Werror

.PHONY: serve install dev test lint sanitize clean

serve: install
	$(BIN)/revsynth serve

install: .venv/installed

dev: .venv/installed .venv/dev-installed

test: dev
	$(BIN)/pytest

lint: dev
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/clang-format --dry-run --Werror $(C_FILES)
	mkdir -p build
	$(CC) $(WARNINGS) -Inative -fPIC -shared $(C_SOURCES) -o build/warnings.so

sanitize: dev
	scripts/sanitize.sh

clean:
	rm -rf .venv build dist *.egg-info revsynth/*.so

$(BIN)/pip:
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml constraints.txt native/revsynth.cdef $(filter native/% db_builder/%,$(C_FILES)) | $(BIN)/pip
	$(PIP) --editable .
	touch $@

# The same as `pip install -e '.[dev,qiskit,cirq]'`, without compiling a second time.
.venv/dev-installed: pyproject.toml constraints.txt | .venv/installed
	$(PIP) $$($(BIN)/python -c 'import tomllib; \
	  extras = tomllib.load(open("pyproject.toml", "rb"))["project"]["optional-dependencies"]; \
	  print(*sum(extras.values(), []))')
	touch $@
