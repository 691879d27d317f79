#!/bin/sh
# Prints the name of a gfortran on the PATH: the plain one, or else the newest such as gfortran-11.

for name in gfortran $(seq -f 'gfortran-%g' 30 -1 9); do
    command -v "$name" >/dev/null 2>&1 && echo "$name" && exit 0
done
exit 1
