#!/bin/sh
# Install what the web page lacks: Node.js to build it and, with the argument `browser`, Chromium to test it.
# Where one cannot be had, this says why and succeeds: the tests that need it then skip.
set -eu
cd "$(dirname "$0")/.."

node_from_conda() {
    conda=$(command -v micromamba || command -v mamba || command -v conda) || return 1
    "$conda" create --yes --quiet --prefix "$PWD/.venv/node" --override-channels --channel conda-forge nodejs=22
}

command -v npm >/dev/null || [ -x .venv/node/bin/npm ] || sh tools/install_packages.sh nodejs npm || node_from_conda ||
    echo "Node.js is not installed, so the web page cannot be built. Install version 18 or later." >&2

if [ "${1:-}" = browser ] && [ -z "${DLS_CHROMIUM:-}" ]; then
    { command -v chromium || command -v chromium-browser || command -v google-chrome; } >/dev/null ||
        sh tools/install_packages.sh chromium fonts-roboto-unhinted ||
        echo "Chromium is not installed, so the web page's tests will skip. Install it, or set DLS_CHROMIUM." >&2
fi
