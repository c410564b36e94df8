PYTHON ?= python3
BIN := .venv/bin
READY := .venv/.ready

.PHONY: demo test lint wheelhouse check-install

# pip would compile on one core, the libraries' own tests too, and leave our source out.
$(READY): pyproject.toml constraints.txt
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --no-compile -c constraints.txt -e '.[dev]'
	-$(BIN)/python -m compileall -qq -j 0 -x 'site-packages/.*/tests/' .venv/lib analysis tui
	touch $@

demo: $(READY)
	$(BIN)/wakeline demo

# More workers than a small machine has cores, since the terminal tests mostly wait.
test: $(READY)
	$(BIN)/pytest -q -n 4 --dist worksteal

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict
	$(BIN)/mypy --strict --platform win32 --cache-dir .mypy_cache/win32 \
		--follow-imports silent --exclude 'tui/link/(driver|tty).py'
	$(BIN)/lint-imports

# Everything that a ship with no internet needs, for this Python version and processor type.
wheelhouse: $(READY)
	rm -rf wheelhouse
	$(BIN)/python -m pip wheel --quiet --disable-pip-version-check -c constraints.txt -w wheelhouse '.[netcdf,old-cpu]'

check-install: wheelhouse
	$(BIN)/pytest -q tests/install/check_install.py

# make bench-NAME runs tests/benchmarks/NAME.py; ARGS passes options to it.
bench-%: $(READY)
	$(BIN)/python -m tests.benchmarks.$* $(ARGS)
