# Every recipe is one plain command, so that it runs under sh and under Windows' cmd alike.
ifeq ($(OS),Windows_NT)
SCRIPTS := Scripts
SYSTEM_PYTHON := python
else
SCRIPTS := bin
SYSTEM_PYTHON := python3
endif
export PYTHONUTF8 := 1

# PYTHON=… chooses the interpreter, and replaces a .venv that another one made.
BASE := "$(or $(PYTHON),$(SYSTEM_PYTHON))"
ENVIRONMENT := $(BASE) tools/environment.py $(if $(PYTHON),--this-python)
PY := ".venv/$(SCRIPTS)/python"
OLDEST := ".venv-oldest/$(SCRIPTS)/python"

LIBRARY_TESTS := --ignore=tests/book --ignore=tests/lite/test_notebooks.py
PYODIDE_PAGE_TESTS := tests/book/in_browser tests/book/live/test_pyodide.py
# The corners plugin also drives every explorer to the ends of its sliders.
NOTEBOOK_TESTS := -o pythonpath=tests/book -p corners --nbval-lax --nbval-current-env book

.PHONY: setup setup-book book serve lab lint lint-scripts test test-code test-pages test-notebooks \
	test-elsewhere test-pyodide test-pyodide-pages test-released wheel-check oldest resolve bench clean

setup: setup-book
	@$(ENVIRONMENT) .venv test cluster

setup-book:
	@$(ENVIRONMENT) .venv book bkz

book: setup-book
	$(PY) -m bitretrieval book .

serve: setup-book
	$(PY) -m bitretrieval book . --serve $(PORT)

lab: setup-book
	$(PY) -m jupyterlab --allow-root book

lint: setup
	$(PY) -m ruff check .
	$(PY) -m ruff format --check .
	$(PY) -m mypy

# This needs npm.
lint-scripts:
	npx --yes --package typescript@7.1.2 tsc --project .
	npx --yes @biomejs/biome@2.6.11 ci

# The longest come first, so that `make --jobs=2 test` keeps both cores busy to the end.
test: test-pages test-code test-notebooks lint

test-code: setup
	$(PY) -m pytest $(LIBRARY_TESTS)

test-pages: setup book
	$(PY) -m pytest tests/book $(addprefix --ignore=,$(PYODIDE_PAGE_TESTS))

# With Numba hidden. The build of the book runs the same notebooks with it.
test-notebooks: export PYTHONPATH := $(CURDIR)/tests/without_numba
test-notebooks: setup
	$(PY) -m pytest $(NOTEBOOK_TESTS)

# The long checks: the library in other Pythons, and under the books of earlier releases.
test-elsewhere: test-pyodide test-released wheel-check

test-released: setup
	$(PY) -m pytest tests/released/check_books.py

# These skip unless PYODIDE_DIR is set.
test-pyodide: test-pyodide-pages test-pyodide-0 test-pyodide-1

test-pyodide-pages: setup book
	$(PY) -m pytest $(PYODIDE_PAGE_TESTS)

test-pyodide-%: setup
	$(PY) -m pytest -q -rsP "tests/lite/test_notebooks.py::test_notebooks_run[$*]"

# Installs the wheel in a new environment outside the checkout, and uses it there.
wheel-check: setup
	$(PY) -m pytest tests/install/check_wheel.py

# Tests the lower bounds of pyproject.toml, in a new environment. Needs Python 3.11 or 3.12.
oldest:
	$(ENVIRONMENT) --oldest .venv-oldest book test bkz cluster
	$(OLDEST) -m pytest $(LIBRARY_TESTS)
	$(OLDEST) -m pytest $(NOTEBOOK_TESTS)
	$(OLDEST) -m pytest tests/book/test_build.py tests/book/test_jupyterlab.py

resolve: setup-book
	$(PY) tools/resolve.py

bench: setup
	$(PY) tests/benchmarks/engine.py

clean:
	$(BASE) -c "import shutil, sys; [shutil.rmtree(each, True) for each in sys.argv[1:]]" _build build dist .venv .venv-oldest
