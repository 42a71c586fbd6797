# Each target sets up what it needs under build/, from nothing but Python 3.11 to 3.14.
PYTHON ?= python3
RUN := build/env-run
DEV := build/env-dev
export OWLTALLY_EDITORS ?= $(or $(XDG_CACHE_HOME),$(HOME)/.cache)/owltally-editors

.PHONY: demo test test-install test-editors editors test-windows lint wheel vsix clean

demo: $(RUN)/ready
	$(RUN)/bin/owltally check --exit-zero examples

# Many tests start a process, which should not compile the source each time.
test: $(DEV)/ready
	$(DEV)/bin/python -m compileall -q reasoner grammars server
	$(DEV)/bin/python -m pytest

test-install: $(DEV)/ready
	$(DEV)/bin/python -m pytest tests/installed/check_installation.py

# This, test-windows and vsix need Node.js and micromamba too; see docs/editors.md.
test-editors: $(DEV)/ready
	$(MAKE) --jobs=2 vsix editors
	$(DEV)/bin/python -m pytest tests/installed/check_packages.py
	PYTHON=$(abspath $(DEV))/bin/python bash vscode-extension/test/run.sh

editors:
	bash vscode-extension/test/editors/install.sh $(OWLTALLY_EDITORS)

test-windows: TARGETS := win32-x64
test-windows: vsix
	PYTHON=$(abspath $(DEV))/bin/python bash vscode-extension/test/windows.sh

lint: $(DEV)/ready
	$(DEV)/bin/ruff check .
	$(DEV)/bin/ruff format --check .
	$(DEV)/bin/mypy
	$(DEV)/bin/lint-imports --no-cache

wheel: $(DEV)/ready
	$(DEV)/bin/python -m build --wheel

vsix: $(DEV)/ready
	cd vscode-extension && PYTHON=$(abspath $(DEV))/bin/python npm run package -- $(TARGETS)

clean:
	rm -rf build dist

$(RUN)/ready: WANTED := .
$(DEV)/ready: WANTED := '.[dev]'
$(RUN)/ready $(DEV)/ready: pyproject.toml constraints.txt
	$(PYTHON) -m venv --clear $(@D)
	$(@D)/bin/python -m pip install --quiet --disable-pip-version-check -c constraints.txt -e $(WANTED)
	touch $@
