PYTHON ?= python3
BIN := .venv/bin
READY := .venv/.installed

.PHONY: install run test lint

install: $(READY)

$(READY): pyproject.toml constraints.txt
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet -c constraints.txt -e ".[dev]"
	touch $@

run: $(READY)
	$(BIN)/python -m revenge_ml -m dataset=shooters model=adaboost

test: $(READY)
	$(BIN)/python -m pytest -q -n 2 --dist loadscope

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy src
