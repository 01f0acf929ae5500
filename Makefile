# `make demo` builds and tries a small engine; `make test` runs every check. Both install what they need into .venv.
PYTHON ?= python3
BIN := .venv/bin

# The tests import Weblate's connectors straight from its wheel, which is too large to install.
WEBLATE_VERSION := 2026.10.1
WEBLATE := .venv/weblate/weblate-$(WEBLATE_VERSION)-py3-none-any.whl

.PHONY: demo install test quick lint requirements

demo: .venv/.installed-demo
	$(BIN)/python -m tmgraft demo --out results/demo

install: .venv/.installed-demo

test: lint $(WEBLATE)
	$(BIN)/python -m pytest --numprocesses 2 --dist loadgroup

quick: lint
	$(BIN)/python -m pytest --numprocesses 2 --quiet -m "not slow"

lint: .venv/.installed-test
	$(BIN)/python -m ruff check .
	$(BIN)/python -m ruff format --check .
	$(BIN)/python -m mypy
	$(BIN)/snakefmt --check Snakefile workflow
	$(BIN)/python -m snakemake --lint

EXTRAS-demo := demo,server,slurm
EXTRAS-test := $(EXTRAS-demo),aligners,documents,llm,nmt,parser,postgres,supervised,test
# The tests import little of torch, and compiling all of it would take a minute.
PIP-test := --no-compile
# So each module is compiled when it is first imported, and that must be kept for the tests' many processes.
unexport PYTHONDONTWRITEBYTECODE

.venv/.installed-%: pyproject.toml envs/requirements.txt
	@$(PYTHON) -c 'import sys; sys.exit("tmgraft needs Python 3.14 or later: make PYTHON=..." * (sys.version_info < (3, 14)) or 0)'
	@echo 'Installing tmgraft and its libraries into .venv, which takes a minute or more.'
	test -x $(BIN)/python || $(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet $(PIP-$*) --constraint envs/requirements.txt --editable '.[$(EXTRAS-$*)]'
	touch $@

$(WEBLATE): | .venv/.installed-test
	$(BIN)/python -m pip download --quiet --no-deps --dest $(@D) weblate==$(WEBLATE_VERSION)

# Pin the versions that are installed now. torch pins its own CUDA libraries, which differ between platforms.
requirements:
	$(BIN)/python -m pip freeze --exclude-editable | grep -Ev '^(cuda|nvidia|triton)' | tr 'A-Z_' 'a-z-' > envs/requirements.txt
