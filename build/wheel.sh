#!/bin/sh
# Builds an sdist, and from it a wheel for each platform, as setup.py names them.
# From the project's root, with build, auditwheel and patchelf on PATH: wheel.sh FOLDER PLATFORM...
set -eu
dist=$1
shift
mkdir -p "$dist"

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# Zig is told which glibc to link to. The machine's own compiler needs a stand-in.
link_to_old_pthread() {
    case $1 in
    linux-x86_64) first_glibc=2.2.5 ;;
    *) first_glibc=2.17 ;;
    esac
    echo "GLIBC_$first_glibc { global: pthread_*; };" >"$work/versions"
    ${CC:-cc} -shared -fPIC -nostdlib -w build/old_pthread.c -o "$work/libpthread.so" \
        -Wl,-soname,libpthread.so.0 -Xlinker "--version-script=$work/versions"
    export LDFLAGS="'-L$work' ${LDFLAGS:-}"
}

pyproject-build --quiet --no-isolation --sdist --outdir "$work"
for platform; do (
    [ "$platform" != "linux-$(uname -m)" ] || link_to_old_pthread "$platform"
    source=$work/$platform
    mkdir "$source"
    tar -xf "$work"/*.tar.gz -C "$source" --strip-components=1
    _PYTHON_HOST_PLATFORM=$platform pyproject-build --quiet --no-isolation --wheel "$source"
    case $platform in
    linux-*)
        # The library would do with less, but a forked child loads it through 2.27's memfd_create.
        auditwheel repair --plat "manylinux_2_27_${platform#linux-}" --only-plat \
            --wheel-dir "$dist" "$source"/dist/*.whl
        ;;
    *) mv "$source"/dist/*.whl "$dist" ;;
    esac
); done
mv "$work"/*.tar.gz "$dist"
