PYTHON ?= python3
BIN := .venv/bin
# Node comes as a Python package, so there is nothing to install by hand.
NPM := PATH="$(CURDIR)/$(BIN):$$PATH" npm --silent
# Fills Python's and numba's caches now, so that the first page and search do not have to.
COMPILE := $(BIN)/python -m compileall -q causal_core && $(BIN)/python -m causal_core.methods.search.compiling

.PHONY: run test test-wheel lint

run: .venv/installed
	$(BIN)/dagfold app $(ARGS)

test: .venv/installed-dev node_modules/.package-lock.json
	$(NPM) test
	$(BIN)/pytest -n 2 --dist loadfile -rs $(ARGS)

test-wheel: .venv/installed-dev
	$(BIN)/pytest -rs -m wheel

lint: .venv/installed-dev node_modules/.package-lock.json
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(NPM) run lint

node_modules/.package-lock.json: package-lock.json | .venv/installed-dev
	$(NPM) ci --no-audit --no-fund

$(BIN)/pip:
	@$(PYTHON) .ci/check_python.py
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml constraints.txt | $(BIN)/pip
	$(BIN)/pip install --quiet --prefer-binary -c constraints.txt -e .
	$(COMPILE)
	touch $@

.venv/installed-dev: pyproject.toml constraints.txt | $(BIN)/pip
	$(BIN)/pip install --quiet --prefer-binary -c constraints.txt -e ".[dev]"
	$(COMPILE)
	touch $@ .venv/installed
