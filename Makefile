PYTHON ?= python3
VENV ?= .venv
# Further requirements for the environment, such as 'sphinx==7.4.*'.
PINS ?=
# With test,lint,tools no test skips for want of a Python package.
EXTRAS ?= test,lint
BIN = $(VENV)/bin
SPHINX = $(BIN)/python -m sphinx -W --keep-going

.PHONY: example docs test pdf lint benchmark clean

example: $(VENV)/installed
	$(SPHINX) -b html -d build/doctrees example_docs build/html
	@echo "Open build/html/index.html"

docs: $(VENV)/installed
	$(SPHINX) -b html -E docs build/docs
	@echo "Open build/docs/index.html"

test: $(VENV)/installed
	$(BIN)/python -m pytest -n auto

pdf: $(VENV)/installed
	@command -v latexmk >/dev/null || { echo "make pdf needs latexmk and TeX: see docs/tutorial.md"; exit 1; }
	$(SPHINX) -b latex -d build/doctrees example_docs build/latex
	cd build/latex && latexmk -pdf -interaction=nonstopmode -halt-on-error -quiet handbook.tex
	@echo "Open build/latex/handbook.pdf"

lint: $(VENV)/installed
	$(BIN)/python -m ruff check .
	$(BIN)/python -m ruff format --check .
	$(BIN)/python -m mypy
	$(BIN)/lint-imports

benchmark: $(VENV)/installed
	$(BIN)/python -m benchmarks

clean:
	rm -rf build

$(VENV)/installed: pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet --editable '.[$(EXTRAS)]' $(PINS)
	touch $@
