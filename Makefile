PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo test e2e upgrade browser faults docs bench lint asyncapi contracts

demo: .venv/installed  ## Bill a made-up network for a year, then correct, replay and rebuild it
	$(BIN)/haulage demo

test: .venv/installed  ## Unit tests, then tests on real Kafka and PostgreSQL
	HAULAGE_TEST_STACK=local $(BIN)/pytest -q --numprocesses 2 --dist loadgroup

e2e: .venv/installed  ## All the end-to-end tests: in containers, if a Docker engine answers
	$(BIN)/pytest -q tests/e2e

upgrade: .venv/installed  ## Open a home that each release made, and run its programs against today's services
	$(BIN)/pytest -q tests/upgrade

browser: .venv/browser  ## The console in headless Chromium, and the API under Schemathesis
	HAULAGE_TEST_STACK=local $(BIN)/pytest -q tests/browser

faults: .venv/installed  ## Kill, freeze and damage a stack under load, then check every cent
	$(BIN)/pytest -q tests/faults

docs: .venv/installed  ## Run the commands that the README and the docs give
	$(BIN)/pytest -q tests/docs

bench: .venv/bench  ## Speed and memory beside their baselines. POINTS=1040000 is the full size
	$(BIN)/python -m tests.benchmarks $(if $(POINTS),--points $(POINTS))

lint: .venv/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

asyncapi: tests/asyncapi/node_modules/.package-lock.json  ## AsyncAPI's own parser reads our document
	node tests/asyncapi/check.js contracts/asyncapi.yaml

tests/asyncapi/node_modules/.package-lock.json: tests/asyncapi/package-lock.json
	npm ci --prefix tests/asyncapi --ignore-scripts --no-audit --no-fund --loglevel error

contracts: .venv/installed  ## Write the JSON Schemas and the AsyncAPI document again
	$(BIN)/python -m haulage_contracts.documents contracts

.venv/installed: pyproject.toml constraints.txt
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --constraint constraints.txt --editable '.[local,dev]'
	touch $@

.venv/browser .venv/bench: .venv/installed
	$(BIN)/pip install --quiet --constraint constraints.txt --editable '.[$(@F)]'
	touch $@
