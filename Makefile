# Every target sets up what it needs: a virtual environment, gfortran and the build.

PYTHON ?= python3
VENV := .venv
export PATH := $(CURDIR)/$(VENV)/bin:$(PATH)

# Make's own default is f77. Where there is no gfortran yet, the target of that name installs it.
ifeq ($(origin FC),default)
export FC := $(shell sh scripts/find_gfortran.sh)
endif
# A build folder keeps to its first compiler, so another FC needs a new one.
BUILT_BY := build/editable/.made-by-$(shell printf %s '$(FC)' | tr -c 'A-Za-z0-9.-' _)

# Every pip that runs under make keeps to the lock. It is a URL because pip splits paths at spaces.
LOCK := locks/current.txt
export PIP_CONSTRAINT := file://$(subst $() ,%20,$(CURDIR))/$(LOCK)
export PIP_BUILD_CONSTRAINT := $(PIP_CONSTRAINT)
# Python compiles each module once, when it is first used. Most installed modules never are.
unexport PYTHONDONTWRITEBYTECODE

BIN := $(VENV)/bin
PIP_INSTALL := $(BIN)/python -m pip install --quiet --no-compile

.PHONY: demo test thorough reference exhaustive update-docs compilers oldest newest lock build lint sanitize fuzz wheel installs cross bench levels spearman-counts docs figures mutants conditions causes locations verdicts scoreboard clean gfortran

demo: build
	$(BIN)/nr-port check

test: PART = not thorough
thorough: PART = thorough
test thorough: build $(VENV)/has-test
	$(BIN)/pytest --quiet --numprocesses=auto --dist=worksteal -m "$(PART)"

reference: build $(VENV)/has-test
	$(BIN)/python -m tests.reference

exhaustive: build $(VENV)/has-test
	$(BIN)/pytest --quiet --numprocesses=auto --dist=worksteal tests/book/exhaustive.py $(FLAGS)

# In one process, since several tests write parts of one page.
update-docs: build $(VENV)/has-test
	$(BIN)/pytest --quiet --update-docs tests/docs tests/book/test_accuracy.py tests/stats/test_exact.py

# On Debian or Ubuntu, whose packages it installs.
compilers: build $(VENV)/has-test
	bash scripts/check_compilers.sh
	bash scripts/sanitize.sh avx2

oldest: build $(VENV)/has-test
	bash scripts/check_oldest.sh

newest: | gfortran
	bash scripts/check_newest.sh $(if $(filter command line,$(origin PYTHON)),$(PYTHON))

lock: $(VENV)/has-lock
	sh scripts/write_locks.sh $(FLAGS)

# The editable install recompiles on import whenever a source has changed.
build: $(VENV)/has-nr-port

lint: build $(VENV)/has-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/clang-format --dry-run --Werror $$(find nr_port -name '*.[ch]')
	$(BIN)/fortitude check fortran_ref
	$(BIN)/check-jsonschema --quiet --builtin-schema vendor.github-workflows .github/workflows/*.yml
	$(BIN)/zizmor --offline --quiet .github
	for system in linux macos windows; do \
		$(BIN)/cibuildwheel --platform $$system --print-build-identifiers || exit; done

sanitize: build $(VENV)/has-test
	bash scripts/sanitize.sh portable fastest

SEED ?= 1
fuzz: build $(VENV)/has-test
	$(BIN)/python -m tests.fuzz 20000 $(SEED)

wheel: $(VENV)/has-wheel | gfortran
	bash scripts/build_wheel.sh . dist

installs: $(VENV)/has-wheel | gfortran
	bash scripts/check_install.sh

# On an x86-64 Debian, whose packages it installs.
cross: $(VENV)/has-build
	bash scripts/cross/run.sh aarch64
	bash scripts/cross/run.sh windows

bench: build $(VENV)/has-bench
	$(BIN)/python -m benchmarks $(ROWS)

levels: build $(VENV)/has-test
	$(BIN)/python scripts/write_levels.py

spearman-counts: build
	$(BIN)/python scripts/count_spearman.py

docs: build $(VENV)/has-docs
	PYTHONPATH=scripts $(BIN)/zensical build --strict --clean
	$(BIN)/python scripts/finish_site.py

figures: build $(VENV)/has-test
	sh scripts/draw_figures.sh

mutants: build $(VENV)/has-test
	$(BIN)/python -m benchmarks.mutation

conditions: build $(VENV)/has-test
	$(BIN)/python -m benchmarks.diagnoses

causes: build $(VENV)/has-test
	$(BIN)/python -m benchmarks.causes

locations: build $(VENV)/has-test
	$(BIN)/python -m benchmarks.locations

# On Debian or Ubuntu, whose packages it installs.
verdicts: build $(VENV)/has-test
	sh scripts/apt_install.sh r-base-core pspp
	$(BIN)/python -m benchmarks.verdicts

# On Debian or Ubuntu, whose packages it installs.
scoreboard: build $(VENV)/has-test $(VENV)/has-scoreboard
	sh scripts/apt_install.sh r-base-core octave g++ libgsl-dev libboost-dev libalglib-dev
	command -v npm >/dev/null || sh scripts/apt_install.sh npm
	$(BIN)/python -m benchmarks.scoreboard

clean:
	rm -rf $(VENV) build dist site .cache

gfortran:
	@sh scripts/ensure_gfortran.sh

$(VENV)/has-pip: $(LOCK)
	@$(PYTHON) scripts/check_python.py
	[ -x $(BIN)/pip ] || $(PYTHON) -m venv $(VENV)
	$(PIP_INSTALL) --upgrade pip
	@touch $@

$(VENV)/has-nr-port: $(VENV)/has-build $(BUILT_BY) meson.options | gfortran
	PIP_BUILD_CONSTRAINT= $(PIP_INSTALL) --no-build-isolation --editable . \
		-Cbuild-dir=build/editable -Csetup-args=-Dauto_features=enabled
	@touch $@

# Deleting the build folder must bring a new build.
$(BUILT_BY):
	@rm -rf $(@D) && mkdir -p $(@D) && touch $@

# One stamp for each dependency group in pyproject.toml.
$(addprefix $(VENV)/has-,build wheel test lint bench docs scoreboard lock): $(VENV)/has-%: $(VENV)/has-pip pyproject.toml
	$(PIP_INSTALL) --group $*
	@touch $@
