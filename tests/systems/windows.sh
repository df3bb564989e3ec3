#!/bin/sh
# Tests the Windows wheel under Wine. For `make test-windows`. Arguments go to pytest, which then
# runs alone.
set -eu
top=$PWD/build/out/windows
out=$top/wheel triple=x86_64-windows-gnu run='sh tests/systems/wine.sh'
release=3.12 packages=$top/python/Lib/site-packages
. tests/systems/c_tests.sh

install_for_windows() {
    python -m pip install --quiet --no-compile --upgrade --target "$packages" --no-warn-conflicts \
        --platform win_amd64 --python-version $release --only-binary :all: "$@"
}

set_up() {
    if ! command -v micromamba >/dev/null; then
        echo "These tests need micromamba, to fetch a Python for Windows from conda-forge." >&2
        exit 1
    fi
    rm -rf "$top/python" "$top/wine"
    micromamba create --quiet --yes --prefix "$top/python" --platform win-64 \
        --override-channels --channel conda-forge python=$release
    rm "$top/python/DLLs/_wmi.pyd" # It aborts under Wine, and Python can do without.
    # pip reads a requirement's markers as for this machine, and so misses the last two.
    install_for_windows "$(echo "$out"/*.whl)[test]" pytest-xdist colorama tzdata

    $run winecfg -v win10
    zig_cc -shared "$PWD/tests/systems/bcryptprimitives.c" \
        -o "$top/wine/drive_c/windows/system32/bcryptprimitives.dll"
    touch "$top/set-up.stamp"
}

sh tests/systems/need.sh wine wine64
rm -rf "$out"
sh build/wheel.sh "$out" win-amd64
[ "$top/set-up.stamp" -nt pyproject.toml ] && [ "$top/set-up.stamp" -nt "$0" ] || set_up
install_for_windows --no-deps "$out"/*.whl

# Wine's server would end after each program, and the next could fail to start just then.
export WINEPREFIX="$top/wine"
wineserver --kill || true # one left from an earlier run
wineserver --persistent
trap 'wineserver --kill || true' EXIT

if [ $# = 0 ]; then
    cp "$packages"/selfimprove/selfimprove.* "$out"
    run_c_tests '_(unix|linux)\.c$'
    GOOS=windows go test -short -exec "sh '$PWD/tests/systems/wine.sh'" ./core/internal/mem ./core/modelfile
    set -- --numprocesses "$(nproc)" --dist loadfile
fi
# Python does not start under Wine with a file for a standard stream, so each is a pipe.
{
    : | $run "$top/python/python.exe" -m pytest -rfEs "$@" 2>&1 && touch "$out/passed"
    wineserver --kill || true # Wine's services may have inherited the pipe, and would keep it open.
} | cat
[ -f "$out/passed" ]
