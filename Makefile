PYTHON ?= python3
BIN := .venv/bin
# Fills Python's and numba's caches now, so that the first page and search do not have to.
COMPILE := $(BIN)/python -m compileall -q causal_core && $(BIN)/python -m causal_core.methods.search.compiling

.PHONY: run test test-wheel lint

run: .venv/installed
	$(BIN)/dagfold app $(ARGS)

test: .venv/installed-dev
	$(BIN)/pytest -n 2 --dist loadfile -rs $(ARGS)

test-wheel: .venv/installed-dev
	$(BIN)/pytest -rs -m wheel

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

$(BIN)/pip:
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml constraints.txt | $(BIN)/pip
	$(BIN)/pip install --quiet -c constraints.txt -e .
	$(COMPILE)
	touch $@

.venv/installed-dev: pyproject.toml constraints.txt | $(BIN)/pip
	$(BIN)/pip install --quiet -c constraints.txt -e ".[dev]"
	$(COMPILE)
	touch $@ .venv/installed
