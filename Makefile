PYTHON ?= python3
BIN := .venv/bin
PIP := $(BIN)/pip install --quiet --disable-pip-version-check --constraint constraints.txt

.PHONY: demo test lint seeds package benchmark

demo: .venv/product
	$(BIN)/outcomes demo demo

test: .venv/development
	$(BIN)/pytest --numprocesses auto --maxprocesses 4

lint: .venv/development
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/sqlfluff lint --processes 0 models tests/data

seeds: .venv/product
	$(BIN)/python -c "from outcomes.instruments.seeds import write_seeds; write_seeds()"

package: .venv/product
	$(BIN)/python -c "from outcomes.serve.dbt_package import write_models; write_models()"

benchmark: .venv/benchmark
	$(BIN)/python benchmarks/calibration.py
	$(BIN)/python benchmarks/mixed_model.py
	$(BIN)/python benchmarks/waves.py
	$(BIN)/python benchmarks/growth.py
	$(BIN)/python benchmarks/validation.py
	$(BIN)/python benchmarks/small.py
	$(BIN)/python benchmarks/routine.py
	$(BIN)/python benchmarks/pages.py
	$(BIN)/python benchmarks/national.py
	$(BIN)/python benchmarks/whole_job.py
	$(BIN)/python benchmarks/truth.py

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(not (3, 11) <= sys.version_info[:2] <= (3, 13))' || { \
		echo "This needs Python 3.11, 3.12 or 3.13. Name one, as in: make PYTHON=python3.13" >&2; \
		exit 1; }
	$(PYTHON) -m venv .venv

.venv/product: pyproject.toml constraints.txt | $(BIN)/pip
	$(PIP) --editable .
	touch $@

.venv/development: pyproject.toml constraints.txt | $(BIN)/pip
	$(PIP) --editable '.[dev]'
	touch $@ .venv/product

.venv/everything: .venv/development
	$(PIP) --editable '.[mssql,mysql,pdf,postgres,spark]' dagster
	touch $@

# Superset's own dependencies are older than ours, so it has an environment to itself.
.venv/superset/ready: | $(BIN)/pip
	$(PYTHON) -m venv .venv/superset
	.venv/superset/bin/pip install --quiet --disable-pip-version-check apache-superset==6.1.0 \
		'flask-caching<2.4' cachetools duckdb-engine psycopg2-binary rich
	touch $@

.venv/benchmark: .venv/product
	$(PIP) mirt==1.2.0
	touch $@
