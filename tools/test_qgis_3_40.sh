#!/bin/sh
# Run the QGIS tests on 3.40, in a Debian 13 chroot that is made on first use (2.5 GB). Needs root.
# Arguments go to pytest. DLS_QGIS_ROOT moves the chroot, and PYTHON names the project's Python.
set -eu
cd "$(dirname "$0")/.."

export DLS_QGIS_ROOT="${DLS_QGIS_ROOT:-/var/cache/dls-gis/trixie}"
if [ "$(id -u)" != 0 ]; then
    echo "A chroot needs root: run this with sudo" >&2
    exit 1
fi

if [ ! -e "$DLS_QGIS_ROOT/etc/debian_version" ] || [ -d "$DLS_QGIS_ROOT/debootstrap" ]; then
    if ! command -v debootstrap >/dev/null; then
        apt-get update -qq
        DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends debootstrap
    fi
    mkdir -p "$DLS_QGIS_ROOT"
    debootstrap --variant=minbase trixie "$DLS_QGIS_ROOT"
fi
chroot "$DLS_QGIS_ROOT" sh -c "$(cat tools/install_qgis.sh)" </dev/null
# Fails if QGIS is missing, where the tests would only skip.
chroot "$DLS_QGIS_ROOT" dpkg-query -W qgis | grep '3\.40'

[ $# -gt 0 ] || set -- tests/qgis
exec "${PYTHON:-.venv/bin/python}" -m pytest "$@"
