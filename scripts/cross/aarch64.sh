# shellcheck shell=bash disable=SC2154
# Linux on 64-bit ARM: the distribution's own Python and glibc, under qemu.

needs qemu-user gfortran-aarch64-linux-gnu libc6-dev-arm64-cross
root=$work/root

provide() {
    # apt works in a folder of its own, so that the system gains no second architecture.
    mkdir -p "$work/apt/lists/partial" "$work/apt/archives/partial" "$root"
    touch "$work/apt/status"
    local apt=(apt-get -qq -o APT::Architecture=arm64 -o APT::Architectures=arm64
        -o Dir::State="$work/apt" -o Dir::State::status="$work/apt/status"
        -o Dir::Cache="$work/apt" -o APT::Sandbox::User="$(id -un)")
    "${apt[@]}" update || true
    "${apt[@]}" install --yes --download-only --no-install-recommends \
        python3 libpython3-dev libgfortran5 libstdc++6
    for package in "$work"/apt/archives/*.deb; do dpkg --extract "$package" "$root"; done
    [ -e "$root/lib" ] || ln -s usr/lib "$root/lib"

    local version
    version=$(readlink "$root/usr/bin/python3")
    version=${version#python}
    cp "$root/usr/include/aarch64-linux-gnu/python$version/pyconfig.h" "$root/usr/include/python$version"
    describe_python "$version" linux-aarch64 .abi3.so "$root/usr/include/python$version" ""
    install_wheels "$version" manylinux_2_{28,27,17}_aarch64 manylinux2014_aarch64

    # Python takes this script for itself, and so its child processes run under qemu too.
    cat >"$root/usr/bin/python" <<END
#!/bin/sh
PYTHONPATH="$work/site" exec qemu-aarch64 -L "$root" -0 "\$0" "$root/usr/bin/python3" "\$@"
END
    chmod +x "$root/usr/bin/python"
}

run() { "$root/usr/bin/python" "$@"; }
