# Functions for a build of its own in build/NAME, beside the editable one. To be sourced.

# build_apart NAME [OPTION...]
build_apart() {
    local build=build/$1 site=$PWD/build/$1/site
    quietly() { "$@" >"$build.setup.log" 2>&1 || { cat "$build.setup.log"; return 1; }; }
    mkdir -p build
    [ -f "$build/build.ninja" ] || quietly meson setup "$build" -Doptimization=3 \
        -Dpython.platlibdir="$site" -Dpython.purelibdir="$site" "${@:2}"
    rm -rf "$site"
    quietly meson compile -C "$build"
    quietly meson install -C "$build" --no-rebuild
}

# pytest_apart NAME PACKAGE [ARGUMENT...]: says first which compiled part of PACKAGE it tests.
pytest_apart() {
    local site=$PWD/build/$1/site packages
    packages=$(python -c "import sysconfig; print(sysconfig.get_path('platlib'))")
    # -S keeps the editable install from taking the place of this build.
    PYTHONPATH=$site:$packages LD_PRELOAD=${PRELOAD:-} python -S -P -c "
import sys, pytest, $2 as package
assert package.__file__.startswith('$site'), package.__file__
is_fortran = package.__name__ == 'nr_port.fortran'
print('$1:', package._library.compiler() if is_fortran else package._kernels.kernels.__name__)
sys.exit(pytest.main(['-q', '--capture=sys', *sys.argv[1:]]))" "${@:3}"
}
