# Each target makes the virtual environment if it is missing.
PYTHON ?= python3
BIN := .venv/bin

.PHONY: run test lint bench screenshots

run: .venv/.run
	$(BIN)/linkedcluster $(CODE)

test: .venv/.dev
	$(BIN)/pytest -q -n 2

# mypy needs the installed shape of the package, so the two folders are linked into one.
lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	@shape=$$(mktemp -d) && trap 'rm -r "$$shape"' EXIT && mkdir "$$shape/linkedcluster" \
	  && ln -s "$(CURDIR)/core" "$(CURDIR)/tui" "$$shape/linkedcluster/" && cd "$$shape" \
	  && "$(CURDIR)/$(BIN)/mypy" --config-file "$(CURDIR)/pyproject.toml" --cache-dir "$(CURDIR)/.mypy_cache" -p linkedcluster
	$(BIN)/pytest -q tests/test_architecture.py

# make bench QUBITSERF=path/to/distfind DIST_M4RI=path/to/dist_m4ri RELEASE=path/to/linkedcluster ONLY="ladder rules"
bench: .venv/.dev
	$(BIN)/python -m benchmarks $(if $(QUBITSERF),--qubitserf "$(QUBITSERF)") $(if $(DIST_M4RI),--dist-m4ri "$(DIST_M4RI)") $(if $(RELEASE),--release "$(RELEASE)") $(ONLY)

screenshots: .venv/.dev
	$(BIN)/python docs/screenshots.py

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "linkedcluster needs Python 3.11 or later. Name one, as in: make PYTHON=python3.12")'
	$(PYTHON) -m venv .venv

# Stim is taken only as a wheel, since it needs a C++ compiler and many minutes to build.
.venv/.run: pyproject.toml Makefile | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	@$(BIN)/python -m pip install --quiet --only-binary stim --editable '.[stim]' 2>/dev/null \
	  || echo "No wheel of Stim could be had for this Python, so circuits will not open. Everything else works."
	@touch $@

.venv/.dev: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable '.[dev]'
	@touch $@ .venv/.run
