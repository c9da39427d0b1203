#!/bin/sh
# Install QGIS for the tests: from the system's packages where that can be done without a password, and
# otherwise, or with the argument `conda`, the long-term release from conda-forge, which needs no root.
# Where neither can be had, this says why and succeeds: the tests that need QGIS then skip.
set -eu
cd "$(dirname "$0")/.."

PACKAGES="qgis python3-qgis xvfb xauth fonts-dejavu-core libqt5svg5 gdal-bin python3-gdal"
PREFIX="${DLS_QGIS_PREFIX:-$PWD/.venv/qgis}"

# shellcheck disable=SC2086
from_apt() {
    sh tools/install_packages.sh $PACKAGES
}

from_conda() {
    [ -x "$PREFIX/bin/qgis" ] && return 0
    conda=$(command -v micromamba || command -v mamba || command -v conda) || return 1
    "$conda" create --yes --quiet --prefix "$PREFIX" --override-channels --channel conda-forge qgis=3.44
}

if [ "${1:-}" = conda ]; then
    from_conda || { echo "QGIS 3.44 could not be installed: it needs micromamba, mamba or conda" >&2; exit 1; }
elif ! from_apt && ! from_conda; then
    echo "QGIS is not installed, so its tests will skip. To run them, put micromamba, mamba or conda" >&2
    echo "on the PATH, or install these packages: $PACKAGES" >&2
fi
