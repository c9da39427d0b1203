#!/bin/sh
# Check what the plugin's zip holds, the core included. PYTHON names the project's Python.
set -eu
cd "$(dirname "$0")/.."
python="${PYTHON:-.venv/bin/python}"
scratch=$(mktemp -d)
trap 'rm -r "$scratch"' EXIT
plugin="$scratch/dominion_land_survey"

"$python" -m tools.build_plugin "$scratch/plugin.zip" >/dev/null
"$python" -m zipfile -e "$scratch/plugin.zip" "$scratch"

status=0
check() {
    echo "== $1"
    shift
    "$python" "$@" || status=1
}
check "Bandit" -m bandit --quiet --recursive "$plugin"
check "flake8-qgis" -m flake8 --isolated --select QGS "$plugin"
check "Python 3.9" -c "import vermin; vermin.main()" --no-tips --quiet --violations --target=3.9- "$plugin"
# The plugin's imports of the core resolve only as it is laid out in the zip. QGIS's classes have no types.
check "mypy" -m mypy --config-file pyproject.toml --cache-dir .mypy_cache/plugin --no-explicit-package-bases \
    --allow-subclassing-any "$plugin"
check "Names in Qt 6" -m tools.check_qt6 "$plugin"
exit $status
