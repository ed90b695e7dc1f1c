PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
READY := $(VENV)/.installed

.PHONY: install site demo test test-slow lint studies benchmarks meshes docs

demo: $(READY)
	$(BIN)/fem-crack grow fem_crack/examples/ct.toml --out out/demo

install: $(READY)

test: $(READY)
	OPENBLAS_NUM_THREADS=1 $(BIN)/pytest -n 2 -m "not slow"

test-slow: $(READY)
	OPENBLAS_NUM_THREADS=1 $(BIN)/pytest -n 2 -m slow

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

studies: $(READY)
	$(BIN)/python -m studies.hemer.run
	$(BIN)/python -m studies.maksimovic.run
	$(BIN)/python -m studies.maksimovic.closure
	$(BIN)/python -m studies.camagic.run
	$(BIN)/python -m studies.virkler.run
	$(BIN)/python -m studies.spectra.run
	$(BIN)/python -m studies.toughness.run
	$(BIN)/python -m studies.pecnik.run
	$(BIN)/python -m studies.aleksic.run
	$(BIN)/python -m studies.paths.run
	$(BIN)/python -m studies.verification.run
	$(BIN)/python -m studies.solids.run
	$(BIN)/python -m studies.solids.random_cracks
	$(BIN)/python -m studies.solids.formulas
	$(BIN)/python -m studies.solid_growth.run
	$(BIN)/python -m studies.solid_growth.random_growth
	$(BIN)/python -m studies.plasticity.run
	$(BIN)/python -m studies.index

benchmarks: $(READY)
	$(BIN)/pip install --quiet pylife py-fatigue
	$(BIN)/python -m studies.benchmarks.commands
	$(BIN)/python -m studies.benchmarks.elements
	$(BIN)/python -m studies.benchmarks.solids
	$(BIN)/python -m studies.benchmarks.solid_lives
	$(BIN)/python -m studies.benchmarks.cycles
	$(BIN)/python -m studies.benchmarks.structures
	$(BIN)/python -m studies.benchmarks.assessments
	$(BIN)/python -m studies.benchmarks.plasticity
	$(BIN)/python -m studies.benchmarks.wake
	$(BIN)/python -m studies.benchmarks.many_runs

meshes: $(READY)
	$(BIN)/python meshes/make.py

docs: $(READY)
	$(BIN)/python docs/reference.py
	$(BIN)/python -m docs.input_types
	$(BIN)/python docs/bracket_files.py
	$(BIN)/python docs/shaft_file.py
	$(BIN)/python docs/validation_pictures.py
	$(BIN)/python docs/paper_figure.py
	$(BIN)/python docs/field_pictures.py
	$(BIN)/python docs/convergence_picture.py
	$(BIN)/python -m docs.toughness_file
	$(BIN)/python docs/sketches.py
	$(BIN)/python docs/example_pictures.py
	$(BIN)/python docs/notebooks.py

site: $(READY)
	NO_MKDOCS_2_WARNING=1 $(BIN)/mkdocs build

$(READY): pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11))' || \
		{ echo "Python 3.11 or later is needed; name one with: make PYTHON=python3.11" >&2; exit 1; }
	sh .ci/system-packages $(PYTHON)
	$(PYTHON) -m venv $(VENV)
	$(BIN)/pip install --quiet --editable ".[dev]"
	touch $@
