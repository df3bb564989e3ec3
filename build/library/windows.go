package main

import "strings"

var windows = system{
	library: "selfimprove.dll",
	amendments: []amendment{
		// Leave the process its error mode, its limit on paths, its priority boost and its Ctrl-C.
		{"runtime/os_windows.go", "\tpreventErrorDialogs()", ""},
		{"runtime/os_windows.go", "\tinitLongPathSupport()", ""},
		{"runtime/os_windows.go", "stdcall(_SetProcessPriorityBoost, windows.CurrentProcess, 1)", ""},
		{"runtime/os_windows.go", "stdcall(_SetConsoleCtrlHandler, ctrlHandlerPC, 1)", "_ = ctrlHandlerPC"},
		// Suspend no thread. A goroutine then yields only where it calls a function.
		{"runtime/os_windows.go", "const preemptMSupported = true", "const preemptMSupported = false"},
	},
	exportList: func(functions []string) (name, text string) {
		return "exports.def", "LIBRARY selfimprove.dll\nEXPORTS\n" + strings.Join(functions, "\n") + "\n"
	},
	linkerFlags: func(exportList, library, _ string) []string {
		return []string{exportList, "-Xlinker", "--out-implib", "-Xlinker", withExtension(library, ".lib")}
	},
}
