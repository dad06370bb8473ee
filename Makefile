# Needs only make and Python 3.11 to 3.13. Every target sets up $(VENV) first.

VENV ?= .venv
ifeq ($(OS),Windows_NT)
BIN := $(VENV)/Scripts
PYTHON ?= python
else
BIN := $(VENV)/bin
SUPPORTED := import sys; sys.exit(not (3, 11) <= sys.version_info[:2] <= (3, 13))
PYTHON ?= $(shell for p in python3 python3.13 python3.12 python3.11 python; do \
	$$p -c '$(SUPPORTED)' 2>/dev/null && echo $$p && break; done)
endif
PY := "$(BIN)/python"
INSTALL := $(PY) -m pip install --quiet --disable-pip-version-check
PYTEST_ARGS ?= -n 2

.PHONY: demo test lint docs locale fuzz

demo: $(VENV)/product.stamp
	$(PY) -m ifcrete.plugin demo
	@echo "In this checkout the command is $(BIN)/ifcrete"

test: $(VENV)/tools.stamp
	$(PY) -m pytest $(PYTEST_ARGS)

MUTATIONS ?= 5000
fuzz: export IFCRETE_MUTATIONS = $(MUTATIONS)
fuzz: $(VENV)/tools.stamp
	$(PY) -m pytest $(PYTEST_ARGS) tests/robustness/test_mutations.py tests/plugin/between_meetings/test_faulty_bcf.py

lint: $(VENV)/tools.stamp
	$(PY) -m ruff check .
	$(PY) -m ruff format --check .
	$(PY) -m pyright --pythonpath $(PY)

docs: $(VENV)/product.stamp
	$(PY) -X utf8 -m ifcrete.plugin rules --markdown > docs/checks.md
	$(PY) -X utf8 -m ifcrete.plugin rules --markdown --keys > docs/keys.md
	$(PY) -m ifcrete.plugin schemas --out docs/schemas

locale: $(VENV)/product.stamp
	$(PY) tests/support/catalogue.py

$(VENV)/product.stamp: pyproject.toml
	$(if $(PYTHON),,$(error Python 3.11, 3.12 or 3.13 was not found; name it with PYTHON=))
	$(PYTHON) -m venv "$(VENV)"
	$(INSTALL) --editable .
	$(PY) -m compileall -q checks fixtures ifc_bridge plugin rules
	@echo ready > "$@"

$(VENV)/tools.stamp: $(VENV)/product.stamp
	$(INSTALL) --editable ".[dev]"
	@echo ready > "$@"
