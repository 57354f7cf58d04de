PYTHON ?= python3
BIN := .venv/bin
WORKERS := -n auto --maxprocesses 4
PYTEST := $(BIN)/pytest -q $(WORKERS)

# Kernels and commands that the tests start must come from this environment.
export PATH := $(CURDIR)/$(BIN):$(PATH)

.PHONY: venv dev lab demo test lint unit notebooks test-browser test-install test-released
.PHONY: test-compiling
.PHONY: test-differential
.PHONY: answers index benchmark-sampling benchmark-grading calibration power check-time

venv: .venv/.ready
dev: .venv/.ready-dev

.venv/.ready: pyproject.toml constraints.txt
	$(PYTHON) tools/install.py
	touch $@

.venv/.ready-dev: pyproject.toml constraints.txt
	$(PYTHON) tools/install.py --dev
	touch .venv/.ready $@

lab: venv
	$(BIN)/variates lab

demo: venv
	$(BIN)/variates demo

test: lint notebooks unit

lint: dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/lint-imports --no-logo
	$(BIN)/mypy

unit: dev
	$(PYTEST) --dist loadfile -m 'not browser and not install'

notebooks: dev
	$(PYTEST) --dist loadscope --nbval --nbval-current-env notebooks/*.ipynb solutions/*/*.ipynb

test-browser: dev
	$(BIN)/pytest -q -m browser

test-install: dev
	$(BIN)/pytest -q -m install

test-released: dev
	$(BIN)/python -m tests.promises.released_notebooks -q $(WORKERS) --dist loadscope

# 40 generated assignments of 6 submissions each, beside stock nbgrader.
test-differential: dev
	DIFFERENTIAL_ASSIGNMENTS=40 $(PYTEST) -rP tests/teach/grading/test_beside_stock.py

# 300 generated samplers, the library's, and every compiled operation, beside the plain loop.
test-compiling: dev
	GENERATED_SAMPLERS=300 $(PYTEST) -rP tests/library/test_generated_samplers.py tests/library/test_compiled_*.py

# For authors: rewrite what is generated from other files.
answers: dev
	$(BIN)/python tools/answers.py

index: dev
	$(BIN)/python tools/example_index.py

# Long measurements. Run the benchmarks on an otherwise idle machine.
benchmark-sampling: dev
	$(BIN)/python -m benchmarks.sampling

benchmark-grading: dev
	$(BIN)/python -m benchmarks.grading

calibration power: dev
	$(BIN)/python -m benchmarks.$@

check-time: dev
	$(BIN)/python -m benchmarks.check_time
