#!/bin/sh
# Install the system packages named, by apt. Fails where there is no apt, or it would need a password.
set -eu

command -v apt-get >/dev/null
[ "$(dpkg-query -W -f '${db:Status-Status}\n' "$@" 2>&1 | sort -u)" = installed ] && exit 0
if [ "$(id -u)" = 0 ]; then
    as_root=
else
    sudo -n true 2>/dev/null
    as_root="sudo -n"
fi
$as_root apt-get update -qq || echo "Some package lists could not be updated" >&2
$as_root env DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends "$@"
