package main

import (
	"os"
	"path/filepath"
	"strings"
)

const importLibrary = "selfimprove.lib"

var windows = system{
	library:       "selfimprove.dll",
	importLibrary: importLibrary,
	amendments: []amendment{
		// Leave the process its error mode, its limit on paths, its priority boost and its Ctrl-C.
		{"runtime/os_windows.go", "\tpreventErrorDialogs()", ""},
		{"runtime/os_windows.go", "\tinitLongPathSupport()", ""},
		{"runtime/os_windows.go", "stdcall(_SetProcessPriorityBoost, windows.CurrentProcess, 1)", ""},
		{"runtime/os_windows.go", "stdcall(_SetConsoleCtrlHandler, ctrlHandlerPC, 1)", "_ = ctrlHandlerPC"},
		// Suspend no thread. A goroutine then yields only where it calls a function.
		{"runtime/os_windows.go", "const preemptMSupported = true", "const preemptMSupported = false"},
	},
	flags: func(l link) ([]string, error) {
		const exports = "exports.def"
		return []string{workFromLinker + exports, "-Wl,--out-implib," + workFromLinker + importLibrary},
			os.WriteFile(filepath.Join(l.work, exports), []byte("LIBRARY selfimprove.dll\nEXPORTS\n"+strings.Join(l.functions, "\n")), 0o666)
	},
}
