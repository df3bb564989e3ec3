package main

import "strings"

var linux = system{
	library:    "libselfimprove.so",
	amendments: unixAmendments,
	exportList: func(functions []string) (name, text string) {
		return "exports.map", "{ global: " + strings.Join(functions, "; ") + "; local: *; };\n"
	},
	linkerFlags: func(exportList, _, major string) []string {
		// Symbols are bound at once, as the runtime's threads run while the loader still holds its lock.
		return []string{"-Wl,-z,now,-soname,libselfimprove.so." + major, "-Xlinker", "--version-script=" + exportList}
	},
}
