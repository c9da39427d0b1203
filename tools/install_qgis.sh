#!/bin/sh
# Install QGIS and a virtual display from the system's packages, where that can be done without a password.
# Where it cannot, this says why and succeeds: the tests that need QGIS then skip.
set -eu

PACKAGES="qgis python3-qgis xvfb xauth fonts-dejavu-core libqt5svg5 gdal-bin python3-gdal"

give_up() {
    echo "QGIS is not installed, so its tests will skip: $1" >&2
    echo "To run them, install these packages: $PACKAGES" >&2
    exit 0
}

command -v apt-get >/dev/null || give_up "this system has no apt-get"
# shellcheck disable=SC2086
[ "$(dpkg-query -W -f '${db:Status-Status}\n' $PACKAGES 2>&1 | sort -u)" = installed ] && exit 0

if [ "$(id -u)" = 0 ]; then
    as_root=
elif sudo -n true 2>/dev/null; then
    as_root="sudo -n"
else
    give_up "installing it needs root, or sudo without a password"
fi

$as_root apt-get update -qq || echo "Some package lists could not be updated" >&2
# shellcheck disable=SC2086
$as_root env DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends $PACKAGES ||
    give_up "apt-get failed"
