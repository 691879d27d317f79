#!/bin/sh
# Redraws the pictures in the manual, with the commands that its pages show.
set -eu
cd docs/images
sed -n 's/^\(nr-port .* --plot .*\)/\1/p' ../plots.md ../teaching.md | sh -e >/dev/null
python -c "
from nr_port.textbook import plots
plots.ks2d_level().figure.savefig('level.png', dpi=120)"
