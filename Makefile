# `make book` builds the book, `make test` runs every check and `make quick` the fast ones.
# Each sets up .venv first.

PYTHON ?= python3
UV_VERSION := 0.13.15
BIN := .venv/bin
READY := .venv/.ready
# Narrow a target to one notebook or chapter with NB=..., and to one paper with PAPER=...
NB ?= notebooks
# The processes that share the tests; with 0, pytest runs them itself.
JOBS ?= 2
NOTEBOOK_JOBS ?= $(JOBS)
# The commit that `make compare` holds the working tree against.
REV ?= HEAD
# What `make paper` writes. Only the command line sets these, since a shell may have such variables.
ID :=
MODEL :=
NEW_MODEL :=
# Likewise, what `make record` notes of a plan.
METHOD :=
TIME :=
SEED :=
# Likewise, what `make version` sets.
VERSION :=
DOI :=

.PHONY: book pdf archive version test quick lint types pairs pytest nbval browser verify bench compare record search run lab sweep sweep-part notebooks paper ledger studies lock install peers

book: $(READY)
	rm -rf _build/html
	$(BIN)/jupyter-book build . --all -W -n --keep-going -q

pdf: book
	$(BIN)/python -m tools.pdf

# The tree is checked first, since the book takes minutes.
archive: $(READY)
	$(BIN)/python -m tools.archive --check
	$(MAKE) pdf
	$(BIN)/python -m tools.archive

version: export VERSION := $(VERSION)
version: export DOI := $(DOI)
version: $(READY)
	@$(BIN)/python -m tools.version --version="$$VERSION" --doi="$$DOI"

# Each check keeps a core busy, so BLAS has none to spare.
test quick: export OPENBLAS_NUM_THREADS = 1
# The checks start Python hundreds of times, and must not compile every module each time.
test quick: export PYTHONDONTWRITEBYTECODE =

# pytest has a process for each core, but its tests often wait. So the other checks run beside it, one
# at a time. The book comes first, since its build writes pages into folders that tests copy.
test: $(READY)
	$(MAKE) -j2 --output-sync lint pairs verify book
	$(MAKE) -j2 --output-sync pytest types nbval sweep-part NOTEBOOK_JOBS=0
	$(MAKE) --old-file=book browser

quick: $(READY)
	$(MAKE) -j2 --output-sync types lint
	$(MAKE) pytest ARGS='-m "not slow" $(ARGS)'

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .

types: $(READY)
	$(BIN)/mypy

pairs: $(READY)
	$(BIN)/python -m tools.notebooks check $(NB)

verify: $(READY)
	$(BIN)/prodmaint verify $(PAPER) $(ARGS)

# Includes each chapter's papermill run with changed parameters.
pytest: $(READY)
	$(BIN)/pytest -q -n $(JOBS) --dist worksteal --ignore tests/browser $(ARGS)

# The slow notebooks go first, so that no process is left to finish one alone.
SLOW := %/beyond.ipynb %/reproduction.ipynb %/wrong_models.ipynb
FOUND = $(or $(wildcard $(NB).ipynb $(NB)/*.ipynb $(NB)/*/*.ipynb),$(NB))
nbval: $(READY)
	$(BIN)/pytest -q -n $(NOTEBOOK_JOBS) --dist loadfile --no-loadscope-reorder --nbval --nbval-current-env \
		$(filter $(SLOW),$(FOUND)) $(filter-out $(SLOW),$(FOUND))

# CI must not skip the browser, so there it is installed if need be.
browser: book
	@if [ -n "$$CI" ] && ! (command -v chromium || command -v google-chrome) >/dev/null; then \
		apt-get update -qq && apt-get install -y -qq chromium >/dev/null; fi
	$(BIN)/pytest -q -n $(JOBS) tests/browser

bench: peers
	$(BIN)/python -m benchmarks.run $(ARGS)

compare: $(READY)
	$(BIN)/python -m benchmarks.against $(REV) $(ARGS)

# As variables of the environment, a name with quotes in it needs no escaping.
record: export PLANS := $(PLANS)
record: export BY := $(BY)
record: export METHOD := $(METHOD)
record: export TIME := $(TIME)
record: export SEED := $(SEED)
record: $(READY)
	$(BIN)/python -m tools.library.records --plans="$$PLANS" --by="$$BY" \
		--method="$$METHOD" --time="$$TIME" --seed="$$SEED"

search: $(READY)
	$(BIN)/python -m tools.library.search $(ARGS)

run: $(READY)
	$(BIN)/python -m tools.notebooks run $(NB) $(ARGS)

lab: $(READY)
	$(BIN)/jupyter lab --LabApp.default_url=/lab/tree/notebooks --LabApp.extension_manager=readonly \
		--LabApp.app_settings_dir="$(CURDIR)/tools/lab" \
		--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate $(ARGS)

sweep: $(READY)
	$(BIN)/python -m tools.sweep $(NB) $(ARGS)

sweep-part: $(READY)
	$(BIN)/python -m tools.sweep $(NB) --part

notebooks: $(READY)
	$(BIN)/python -m tools.notebooks refresh $(NB)

paper: $(READY)
	@$(BIN)/python -m tools.new_paper --id="$$ID" --model="$$MODEL" --new-model="$$NEW_MODEL"

ledger: $(READY)
	$(BIN)/python tools/record_ledger.py $(PAPER)
	$(BIN)/python -m tools.front_picture

studies: $(READY)
	$(BIN)/python -m tools.record_studies $(PAPER) $(ARGS)

# Without --no-header the lock would record the address of the package index in use.
lock: $(BIN)/uv
	$(BIN)/uv pip compile -q --universal --no-header --all-extras --python-version 3.11 \
		pyproject.toml -o requirements.lock
	$(BIN)/uv pip compile -q --universal --no-header --no-annotate --group peers \
		--python-version 3.11 -c requirements.lock -o benchmarks/peers.lock

peers: $(READY)
	$(BIN)/uv pip install -q --python $(BIN)/python --compile-bytecode -r benchmarks/peers.lock

install: $(READY)

$(READY): $(BIN)/uv pyproject.toml requirements.lock
	$(BIN)/uv pip install -q --python $(BIN)/python --compile-bytecode -r requirements.lock -e .
	touch $@

$(BIN)/uv:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and \
		"prodmaint needs Python 3.11 or later: try make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install -q uv==$(UV_VERSION)
