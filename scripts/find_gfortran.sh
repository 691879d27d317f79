#!/bin/sh
# Prints the name of a gfortran on the PATH: the plain one, or else the newest such as gfortran-11.
# If there is none, it prints the plain name, which ensure_gfortran.sh then installs.

for name in gfortran $(seq -f 'gfortran-%g' 30 -1 9); do
    command -v "$name" >/dev/null 2>&1 && echo "$name" && exit 0
done
echo gfortran
