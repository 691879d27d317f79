#!/bin/sh
# Installs Debian packages, through sudo unless run as root.
set -eu

as_root=""
[ "$(id -u)" -eq 0 ] || as_root=sudo
# One unreachable source should not stop the others from being used.
$as_root apt-get update -qq || true
$as_root env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "$@" >/dev/null
