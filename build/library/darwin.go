package main

import (
	"slices"
	"strings"
)

var darwin = system{
	library: "libselfimprove.dylib",
	amendments: slices.Concat(unixAmendments, []amendment{
		// The library takes no symbol from these two, and only Apple's own tools have them.
		{"internal/syscall/unix/net_darwin.go", `//go:cgo_ldflag "-lresolv"`, ""},
		{"runtime/cgo/cgo.go", "#cgo darwin,arm64 LDFLAGS: -framework CoreFoundation", ""},
	}),
	exportList: func(functions []string) (name, text string) {
		return "exports.txt", "_" + strings.Join(functions, "\n_") + "\n"
	},
	linkerFlags: func(exportList, _, _ string) []string {
		return []string{"-Wl,-install_name,@rpath/libselfimprove.dylib", "-Xlinker", "-exported_symbols_list", "-Xlinker", exportList}
	},
}
