# Every target sets up what it needs, in .venv.
PYTHON ?= python3
BIN := .venv/bin
PORT ?= 8000

.PHONY: demo test test-qgis-3.44 test-oldest test-install lint docs web serve plugin release screenshots figures refit bench

demo: .venv/installed
	mkdir -p demo
	$(BIN)/dls-gis locate NE-16-23-17-W4
	$(BIN)/dls-gis convert sample_data/parcels.csv -o demo/parcels.gpkg --geometry polygon --overwrite
	$(BIN)/dls-gis grid --meridian W4 --township 21-24 --range 16-18 -o demo/grid.gpkg --overwrite
	@echo "Drag demo/grid.gpkg and demo/parcels.gpkg into QGIS."

test: .venv/installed-dev
	bash tools/install_qgis.sh
	bash tools/install_web.sh browser
	$(BIN)/pytest -n auto --dist loadfile

test-qgis-3.44: .venv/installed-dev
	bash tools/install_qgis.sh conda
	DLS_QGIS_PREFIX="$${DLS_QGIS_PREFIX:-.venv/qgis}" $(BIN)/pytest tests/qgis

test-oldest: .venv/installed-dev
	$(BIN)/python -m tools.check_release oldest core

test-install: .venv/installed-dev
	$(BIN)/python -m tools.check_release wheel git

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	bash tools/check_plugin.sh
	bash tools/install_web.sh
	$(BIN)/python -m tools.web.lint

docs: .venv/installed-dev
	$(BIN)/python -m mkdocs build --strict
	@echo "To read and search it: $(PYTHON) -m http.server --bind 127.0.0.1 --directory dist/docs"

web: .venv/installed
	bash tools/install_web.sh
	$(BIN)/python -m tools.web.build

serve: web
	$(BIN)/python -m tools.web.serve $(PORT)

plugin:
	$(PYTHON) -m tools.build_plugin

# make release REPOSITORY=https://... EMAIL=...
release:
	$(PYTHON) -m tools.release --repository "$(REPOSITORY)" --email "$(EMAIL)"

screenshots: .venv/installed-dev
	bash tools/install_qgis.sh
	$(BIN)/python -m tools.screenshots
	bash tools/install_web.sh browser
	$(BIN)/python -m tools.web.screenshot

figures: .venv/installed-dev
	$(BIN)/python -m tools.figures

refit: .venv/installed-dev
	$(BIN)/python -m tools.refit

bench: .venv/installed-dev
	bash tools/install_qgis.sh
	bash tools/install_web.sh browser
	$(BIN)/python -m tools.bench

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

.venv/installed-dev: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".[dev]"
	touch $@ .venv/installed
