#!/bin/sh
# Builds an sdist, and from it a wheel for each platform, as setup.py names them.
# From the project's root, with build, auditwheel and wheel on PATH: wheel.sh FOLDER PLATFORM...
set -eu
dist=$1
shift
mkdir -p "$dist"

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
exec 8<"$work" # This gives it a name under /proc, as LDFLAGS cannot quote every character.

build() {
    pyproject-build --no-isolation "$@" >"$work/log" 2>&1 || { cat "$work/log" >&2 && exit 1; }
    tail -n 1 "$work/log"
}

# Zig can be told which glibc to link to. The machine's own compiler needs a stub libpthread.
link_to_old_pthread() {
    case $1 in
    linux-x86_64) first_glibc=2.2.5 ;;
    *) first_glibc=2.17 ;;
    esac
    echo "GLIBC_$first_glibc { global: pthread_*; };" >"$work/versions"
    ${CC:-cc} -shared -fPIC -nostdlib -w build/old_pthread.c -o "$work/libpthread.so" \
        -Wl,-soname,libpthread.so.0 -Xlinker "--version-script=$work/versions"
    export LDFLAGS="-L/proc/$$/fd/8 ${LDFLAGS:-}"
}

# The library itself needs less, but a forked child loads it through glibc 2.27's memfd_create.
tag_manylinux() {
    auditwheel show "$1" >"$work/log"
    glibc=$(tr '\n' ' ' <"$work/log" | sed -n 's/.*platform *tag: *"manylinux_2_\([0-9]*\)_.*/\1/p')
    [ -n "$glibc" ] && [ "$glibc" -le 27 ] || { cat "$work/log" >&2 && exit 1; }
    wheel tags --remove --platform-tag "manylinux_2_27_$2" "$1"
}

(flock 9 && build --sdist --outdir "$work") 9<setup.py # It is staged in the checkout.
for platform; do (
    [ "$platform" != "linux-$(uname -m)" ] || link_to_old_pthread "$platform"
    source=$work/$platform
    mkdir "$source"
    tar -xf "$work"/*.tar.gz -C "$source" --strip-components=1
    export _PYTHON_HOST_PLATFORM="$platform"
    build --wheel "$source"
    case $platform in linux-*) tag_manylinux "$source"/dist/*.whl "${platform#linux-}" ;; esac
    mv "$source"/dist/*.whl "$dist"
); done
mv "$work"/*.tar.gz "$dist"
