PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo test test-benchmarks lint

demo: .venv/installed
	$(BIN)/depfix fix --pair en-cs --source examples/source.txt --explain examples/mt.txt

# The tests start the command hundreds of times, so its source is compiled first.
test: .venv/installed-dev
	$(BIN)/python -m compileall -q depfix plugins rules
	$(BIN)/pytest --numprocesses auto --maxprocesses 4 --dist loadfile --no-loadscope-reorder \
		--deselect tests/test_benchmarks.py

# This needs the public data and the encoder, and takes longer than all the other tests together.
test-benchmarks: .venv/installed-dev
	$(BIN)/pytest tests/test_benchmarks.py

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

$(BIN)/pip:
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --editable .
	touch $@

.venv/installed-dev: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --editable '.[dev,accurate,train,cluster,stanza,spacy,udpipe,morphodita]'
	touch $@ .venv/installed

include plugins/models.mk
