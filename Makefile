# Every recipe is a plain Python command, so that it runs alike under sh and cmd.

ifeq ($(OS),Windows_NT)
PYTHON ?= py -3
BIN := .venv/Scripts
else
PYTHON ?= python3
BIN := .venv/bin
endif
VENV_PYTHON := "$(BIN)/python"
INSTALLED := .venv/installed

.PHONY: demo test sweep lint docs gallery bench

demo: $(INSTALLED)
	$(VENV_PYTHON) -m geomgen build templates/novikov-pair.toml

test: lint
	$(VENV_PYTHON) scripts/browser.py
	$(VENV_PYTHON) -m compileall -q geomgen
	$(VENV_PYTHON) -m pytest -n auto --maxprocesses 4 --dist loadfile

sweep: $(INSTALLED)
	$(VENV_PYTHON) -m pytest -n auto --maxprocesses 4 -m sweep

lint: $(INSTALLED)
	$(VENV_PYTHON) -m ruff check .
	$(VENV_PYTHON) -m ruff format --check .
	$(VENV_PYTHON) -m mypy
	"$(BIN)/lint-imports"

docs: $(INSTALLED)
	$(VENV_PYTHON) scripts/refresh_docs.py --pictures

bench: $(INSTALLED)
	$(VENV_PYTHON) -m benchmarks.speed

gallery: $(INSTALLED)
	$(VENV_PYTHON) scripts/refresh_docs.py --gallery

$(INSTALLED): pyproject.toml constraints.txt
	$(PYTHON) -m venv .venv
	$(VENV_PYTHON) -m pip install --constraint constraints.txt --editable ".[dev]"
	$(VENV_PYTHON) -c "open('$(INSTALLED)', 'w').close()"
