PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/uv pip install -q --compile-bytecode --python $(BIN)/python

.PHONY: run test test-slow lint bench paper docs chromium

run: .venv/.app
	$(BIN)/gme app $(ARGS)

# Two workers fill two cores already, and further threads would only spin. tests/conftest.py forms the groups.
test test-slow: export OMP_NUM_THREADS = 1
test test-slow: export OPENBLAS_NUM_THREADS = 1
test test-slow: export OMP_WAIT_POLICY = passive
test: TIER = not slow
test-slow: TIER = slow
test test-slow: .venv/.dev chromium
	$(BIN)/pytest -q -n 2 --dist loadgroup --no-loadscope-reorder -m "$(TIER)" $(ARGS)

lint: .venv/.dev node_modules/.installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	node_modules/.bin/tsc
	node_modules/.bin/biome check --error-on-warnings

# A part that misses its mark fails the whole, but only after the others have run.
PARTS = embedding solvers reading maps clusters verdict ablation profiles classes samplers exponential million cloud \
	embeddings live redraw saved_page room oversized
bench: .venv/.bench chromium
	@missed=""; for part in $(PARTS); do echo "== $$part"; $(BIN)/python -m benchmarks.$$part || missed="$$missed $$part"; done; \
	test -z "$$missed" || { echo "Short of their marks:$$missed"; exit 1; }

paper: .venv/.bench
	$(BIN)/python -m benchmarks.paper $(ARGS)

docs: .venv/.docs chromium
	$(BIN)/python -m docs.scripts.reference
	$(BIN)/python -m docs.scripts.figures
	$(BIN)/python -m docs.scripts.screenshots
	$(BIN)/mkdocs build --strict

chromium: .venv/.dev
	$(BIN)/python -m tests.browser.install_chromium

node_modules/.installed: package.json
	npm install --no-package-lock --no-audit --no-fund --loglevel=error
	touch $@

# uv installs several times as fast as pip.
$(BIN)/uv:
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install -q uv

.venv/.app: requirements.txt pyproject.toml | $(BIN)/uv
	$(INSTALL) -e .
	touch $@

.venv/.dev .venv/.bench .venv/.docs: .venv/.%: requirements.txt pyproject.toml | $(BIN)/uv
	$(INSTALL) -e ".[$*]"
	touch $@ .venv/.app
