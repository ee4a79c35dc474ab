PYTHON ?= python3
BIN := .venv/bin
UV := .tools/bin/uv
INSTALLED := .venv/.installed

.PHONY: run test lint bench soak load pins

run: $(INSTALLED)  ## Serve on port 8000 and solve the demo
	$(BIN)/dueshop serve --demo

test: $(INSTALLED)  ## Run the tests
	$(BIN)/python -c 'from dueshop.methods import warm_up; warm_up()'
	$(BIN)/pytest --numprocesses 2 --dist loadfile

lint: $(INSTALLED)  ## Check style, types and layering
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: $(INSTALLED)  ## A sample of the search's benchmarks; ALL=1 runs everything, PUBLIC=DIR adds the public sets
	$(BIN)/python -m benchmarks.search $(if $(ALL),--all) $(if $(PUBLIC),--public "$(PUBLIC)")

soak: $(INSTALLED)  ## 500 runs under random kills; none may be lost
	$(BIN)/python -m benchmarks.soak

load: $(INSTALLED)  ## Measure the service against a chord that does nothing
	$(BIN)/python -m benchmarks.load

pins: $(UV)  ## Pin what pyproject.toml asks for
	$(UV) pip compile --quiet --universal --python-version 3.11 --no-header --no-annotate \
		pyproject.toml --group dev -o requirements.txt

$(UV):
	$(PYTHON) -m pip install --quiet --target .tools uv

$(INSTALLED): pyproject.toml requirements.txt | $(UV)
	$(UV) venv --quiet --allow-existing --python $(PYTHON) .venv
	$(UV) pip install --quiet --compile-bytecode --python .venv -r requirements.txt -e .
	touch $@
