#!/bin/sh
# Builds the shared library at the path given, for make and pip alike. Run it from the project's root.
set -eu

# Go's build cache does not see the header change, as it lies outside the package.
header=$(cksum <include/selfimprove.h | cut -d ' ' -f 1)

. ./build/version.sh
# Symbols are bound at once, as the runtime's threads run while the loader still holds its lock.
linker="-Wl,-z,now,-soname,$soname -Xlinker '--version-script=$PWD/capi/exports.map' ${LDFLAGS:-}"

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# Go takes no overlay in its module cache, where a downloaded toolchain lies, so this goes by a link.
ln -s "$(go env GOROOT)" "$work/go"
sh build/amend_go.sh "$work/go" "$work" >"$work/overlay.json"

GOROOT=$work/go CGO_ENABLED=1 CGO_CPPFLAGS="${CGO_CPPFLAGS:-} -DHEADER_CHECKSUM=$header" \
    "$work/go/bin/go" build -buildmode=c-shared -tags guest -overlay "$work/overlay.json" \
    -trimpath -buildvcs=false -ldflags="-w -extldflags \"$linker\"" \
    -o "$1" ./capi

# Go also writes a header, for the functions that the library hides.
rm -f "${1%.so}.h"
