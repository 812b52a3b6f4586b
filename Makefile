# Given Python 3.10 or later and Rust, each target sets up what it needs in .venv.
PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
WHEELS := target/wheel
# Where `make release-check` keeps its compilers and its builds.
TOOLS ?= target/release-check
export VIRTUAL_ENV := $(abspath $(VENV))
export PYO3_PYTHON := $(abspath $(BIN)/python)

.PHONY: demo test lint bench examples wheel-check release-check build develop

demo: build
	$(BIN)/python -m incgraph demo

test: build $(VENV)/.test
	cargo test --locked -p incgraph --all-features
	$(BIN)/python -m pytest -W error

lint: build $(VENV)/.test $(VENV)/.lint
	cargo fmt --all --check
	rustfmt --edition 2024 --check fuzz/targets/*.rs
	cargo clippy --locked --all-targets --all-features -- -D warnings
	cargo clippy --locked --all-targets -p incgraph --no-default-features -- -D warnings
	RUSTDOCFLAGS="-D warnings" cargo doc --locked --no-deps -p incgraph --no-default-features
	RUSTDOCFLAGS="-D warnings" cargo doc --locked --no-deps -p incgraph --all-features
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy --strict
	$(BIN)/python -m mypy.stubtest incgraph._native

# For example: make bench ARGS="duels --data ~/graphs"
bench: build $(VENV)/.bench
	$(BIN)/python benches/python $(ARGS)

# They need no feature, so this also builds and runs the crate without any.
examples:
	cargo run --locked -p incgraph --no-default-features --example deadlocks
	cargo run --locked -p incgraph --no-default-features --example flow_plan

wheel-check: build
	.ci/check-wheel $(BIN)/python $(WHEELS)/*.whl

release-check: $(BIN)/maturin $(VENV)/.release
	.ci/check-release $(TOOLS)

# The other targets use the very wheel that would be shipped. Its version stays the same from build to build, so pip
# must be forced to take it.
build: $(BIN)/maturin
	rm -rf $(WHEELS)
	$(BIN)/maturin build --release --locked --interpreter $(BIN)/python --out $(WHEELS)
	$(BIN)/python -m pip install --quiet --force-reinstall --no-deps $(WHEELS)/*.whl
	$(BIN)/python -m pip install --quiet $(WHEELS)/*.whl

# Until the next `make build`, edits in python/ take effect at once.
develop: $(BIN)/maturin
	$(BIN)/maturin develop --release --locked

$(BIN)/maturin:
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet "pip>=25.1" "maturin>=1.9.4,<2"

# One stamp file for each dependency group of pyproject.toml.
$(VENV)/.%: pyproject.toml | $(BIN)/maturin
	$(BIN)/python -m pip install --quiet --group $*
	touch $@
