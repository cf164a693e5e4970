PYTHON ?= python3
BIN := .venv/bin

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
	touch $@

.venv/installed-dev: pyproject.toml constraints.txt | $(BIN)/pip
	$(BIN)/pip install --quiet -c constraints.txt -e ".[dev]"
	touch $@ .venv/installed
