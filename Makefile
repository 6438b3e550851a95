PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/pip install --quiet --constraint constraints.txt --editable

.PHONY: run install test quick check kernels

run: .venv/.run
	$(BIN)/leeway serve $(ARGS)

install: .venv/.run

test: kernels
	$(BIN)/pytest --numprocesses 2 --dist loadgroup $(ARGS)

quick: kernels
	$(BIN)/pytest --numprocesses 2 --quiet -m 'not slow' $(ARGS)

# Once here, rather than in each of the processes that the tests start.
kernels: .venv/.dev
	$(BIN)/python -c 'from app.scheduling.solving import warm_up_everything; warm_up_everything()'

check: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Leeway needs Python 3.11 or later: make PYTHON=python3.11 ...")'
	$(PYTHON) -m venv .venv

.venv/.run: pyproject.toml constraints.txt | $(BIN)/pip
	$(INSTALL) '.[exact,mpp]'
	touch $@

.venv/.dev: pyproject.toml constraints.txt | $(BIN)/pip
	$(INSTALL) '.[exact,mpp,dev]'
	touch $@ .venv/.run
