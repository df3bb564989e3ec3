package main

import "slices"

var darwin = system{
	library: "libselfimprove.dylib",
	amendments: slices.Concat(unixAmendments, []amendment{
		// The library takes no symbol from these two, and only Apple's own tools have them.
		{"internal/syscall/unix/net_darwin.go", `//go:cgo_ldflag "-lresolv"`, ""},
		{"runtime/cgo/cgo.go", "#cgo darwin,arm64 LDFLAGS: -framework CoreFoundation", ""},
	}),
	// Zig takes no list of exports, so Go's own symbols are exported too. That is harmless: macOS
	// binds each symbol to its library, so they cannot replace those of another.
	flags: func(link) ([]string, error) {
		return []string{"-Wl,-install_name,@rpath/libselfimprove.dylib"}, nil
	},
}
