# Given Python 3.10 or later and Rust, each target sets up what it needs in .venv.
PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
export VIRTUAL_ENV := $(abspath $(VENV))
export PYO3_PYTHON := $(abspath $(BIN)/python)

.PHONY: demo test lint bench build

demo: build
	$(BIN)/python -m incgraph demo

test: build $(VENV)/.test
	cargo test --locked -p incgraph
	$(BIN)/python -m pytest -W error

lint: build $(VENV)/.test $(VENV)/.lint
	cargo fmt --all --check
	rustfmt --edition 2024 --check fuzz/targets/*.rs
	cargo clippy --locked --all-targets -- -D warnings
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy --strict
	$(BIN)/python -m mypy.stubtest incgraph._native

# For example: make bench ARGS="duels --data ~/graphs"
bench: build $(VENV)/.bench
	$(BIN)/python benches/python $(ARGS)

build: $(BIN)/maturin
	$(BIN)/maturin develop --release --locked

$(BIN)/maturin:
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet "pip>=25.1" "maturin>=1.9.4,<2"

# One stamp file for each dependency group of pyproject.toml.
$(VENV)/.%: pyproject.toml | $(BIN)/maturin
	$(BIN)/python -m pip install --quiet --group $*
	touch $@
