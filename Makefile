PYTHON ?= python3
BIN := .venv/bin
READY := .venv/.ready
WORKERS := -n auto --maxprocesses 4
PYTEST := $(BIN)/pytest -q $(WORKERS)

# Kernels and commands that the tests start must come from this environment.
export PATH := $(CURDIR)/$(BIN):$(PATH)

.PHONY: venv lab demo test lint unit notebooks test-browser test-install test-released
.PHONY: test-differential
.PHONY: answers index benchmark-sampling benchmark-grading calibration power check-time

venv: $(READY)

$(READY): pyproject.toml constraints.txt
	@$(PYTHON) -c 'import sys; (3, 11) <= sys.version_info[:2] <= (3, 14) or sys.exit("Variates needs Python 3.11 to 3.14. Name one with: make PYTHON=python3.12")'
	test -x $(BIN)/python || $(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --constraint constraints.txt --editable '.[dev]'
	touch $@

lab: venv
	$(BIN)/variates lab

demo: venv
	$(BIN)/variates demo

test: lint notebooks unit

lint: venv
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

unit: venv
	$(PYTEST) --dist loadfile -m 'not browser and not install'

notebooks: venv
	$(PYTEST) --dist loadscope --nbval --nbval-current-env notebooks/*.ipynb solutions/*/*.ipynb

test-browser: venv
	$(BIN)/pytest -q -m browser

test-install: venv
	$(BIN)/pytest -q -m install

test-released: venv
	$(BIN)/python -m tests.promises.released_notebooks -q $(WORKERS) --dist loadscope

# 40 generated assignments of 6 submissions each, beside stock nbgrader.
test-differential: venv
	DIFFERENTIAL_ASSIGNMENTS=40 $(PYTEST) -rP tests/grading/test_beside_stock.py

# For authors: rewrite what is generated from other files.
answers: venv
	$(BIN)/python tools/answers.py

index: venv
	$(BIN)/python tools/example_index.py

# Long measurements. Run the benchmarks on an otherwise idle machine.
benchmark-sampling: venv
	$(BIN)/python -m benchmarks.sampling

benchmark-grading: venv
	$(BIN)/python -m benchmarks.grading

calibration power: venv
	$(BIN)/python -m benchmarks.$@

check-time: venv
	$(BIN)/python -m benchmarks.check_time
