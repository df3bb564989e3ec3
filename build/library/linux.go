package main

import (
	"os"
	"path/filepath"
	"strings"
)

var linux = system{
	library:    "libselfimprove.so",
	amendments: unixAmendments,
	flags: func(l link) ([]string, error) {
		const exports = "exports.map"
		// Symbols are bound at once, as the runtime's threads run while the loader still holds its lock.
		return []string{"-Wl,-z,now,-soname,libselfimprove.so." + l.major, "-Wl,--version-script," + workFromLinker + exports},
			os.WriteFile(filepath.Join(l.work, exports), []byte("{ global: "+strings.Join(l.functions, "; ")+"; local: *; };\n"), 0o666)
	},
}
