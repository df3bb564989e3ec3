#!/bin/sh
# Prints an overlay for go build: the few lines of Go's runtime that act as if it owned the process,
# and that no setting reaches. It writes the amended files to the folder given, and leaves the
# installed Go as it is. Usage: amend_go.sh GOROOT FOLDER
set -eu
source=$1/src work=$2

# Replaces a text in a file of the standard library. Neither text may be special to sed.
amend() {
    copy=$work/${1##*/}
    [ -f "$copy" ] || cat "$source/$1" >"$copy"
    if [ "$(grep -cF "$2" "$copy")" != 1 ]; then
        echo "selfimprove cannot amend $1 of this Go: build with the release in go.mod." >&2
        exit 1
    fi
    sed "s/$2/$3/" "$copy" >"$copy.new"
    mv "$copy.new" "$copy"
}

# Unblock no signal, on the runtime's threads or a caller's. Go insists on SIGCHLD, SIGPROF and more.
amend runtime/signal_unix.go 'if flags&_SigUnblock != 0 {' 'if false {'

# Send no SIGURG. A goroutine then yields only where it calls a function.
amend runtime/signal_unix.go 'const preemptMSupported = true' 'const preemptMSupported = false'

# Install handlers for faults alone, and none for SIGPIPE and SIGURG.
amend runtime/signal_unix.go ' && sig != _SIGPIPE && sig != sigPreempt {' ' {'

# Do not raise the limit on open files.
amend syscall/rlimit.go 'lim.Cur < lim.Max-1 {' 'false {'

cat <<END
{"Replace": {
    "$source/runtime/signal_unix.go": "$work/signal_unix.go",
    "$source/syscall/rlimit.go": "$work/rlimit.go"
}}
END
