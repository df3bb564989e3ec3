#!/bin/sh
# Tests the library of the aarch64 wheel, and the Go packages, under QEMU. For `make test-arm64`.
set -eu
out=$PWD/build/out/arm64 triple=aarch64-linux-gnu run='qemu-aarch64 -L /usr/aarch64-linux-gnu'
. tests/systems/c_tests.sh
. build/version.sh
sh tests/systems/need.sh qemu-user libc6-arm64-cross

rm -rf "$out"
sh build/wheel.sh "$out" linux-aarch64
python -m zipfile --extract "$out"/*.whl "$out"
cp "$out/selfimprove/libselfimprove.so" "$out"
ln -s libselfimprove.so "$out/$soname"

# A sorter learns what is fastest at its vector level, so its saved bytes are compared at arm64's.
export SELFIMPROVE_SIMD=off
run_c_tests '_windows\.c$' -DEMULATED -Wl,-rpath,"$out"
GOARCH=arm64 go test -short -timeout 30m -exec "$run" ./core/...
