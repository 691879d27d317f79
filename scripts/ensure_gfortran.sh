#!/bin/sh
# Installs gfortran, unless it is there already or FC names another compiler.
set -eu

has() { command -v "$1" >/dev/null 2>&1; }

if [ "${FC:-gfortran}" != gfortran ] || has gfortran; then
    exit 0
elif has apt-get && { [ "$(id -u)" -eq 0 ] || has sudo; }; then
    echo "gfortran is missing. Installing it with: apt-get install gfortran"
    sh "$(dirname "$0")/apt_install.sh" gfortran && exit 0
elif has brew; then
    echo "gfortran is missing. Installing it with: brew install gcc"
    brew install gcc && exit 0
fi

cat >&2 <<'END'
gfortran is missing, and could not be installed from here. Install it, then run make again:
  Debian, Ubuntu   apt-get install gfortran
  Fedora, RHEL     dnf install gcc-gfortran
  Arch             pacman -S gcc-fortran
  conda            conda install -c conda-forge gfortran
Without it, 'pip install .' gives everything except nr_port.fortran.
END
exit 1
