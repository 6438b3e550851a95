PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/pip install --quiet --constraint constraints.txt --editable
NODE_PACKAGES := tests/clients/node_modules/.package-lock.json

.PHONY: run install test quick check kernels node-packages

run: .venv/.run
	$(BIN)/leeway serve $(ARGS)

install: .venv/.run

test: kernels node-packages
	$(BIN)/pytest --numprocesses 2 --dist loadgroup $(ARGS)

quick: kernels
	$(BIN)/pytest --numprocesses 2 --quiet -m 'not slow' $(ARGS)

# Once here, rather than in each of the processes that the tests start.
kernels: .venv/.dev
	$(BIN)/python -c 'from app.scheduling.solving import warm_up_everything; warm_up_everything()'

# Without npm, the tests of the TypeScript client are skipped with a notice.
node-packages: $(if $(shell command -v npm),$(NODE_PACKAGES))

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

$(NODE_PACKAGES): tests/clients/package.json tests/clients/package-lock.json
	cd tests/clients && npm ci --ignore-scripts --no-audit --no-fund --loglevel=error
