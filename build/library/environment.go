package main

// The host's environment may hold settings that are meant for another Go program, and some of them
// end the process. So Go gets no variable but those that the library documents. Only Go's own copy
// of the environment changes.
var environmentAmendments = []amendment{
	// Do not look for GODEBUG before the environment has been copied.
	{"runtime/proc.go", "if stringslite.HasPrefix(s, prefix) {", "if false && stringslite.HasPrefix(s, prefix) {"},
	// Keep only GOMAXPROCS in the copy, which the runtime reads, and on Unix package os too.
	{"runtime/proc.go", "\tgoenvs()\n", "\tgoenvs(); envs = append(envs[:0:0], `GOMAXPROCS=`+gogetenv(`GOMAXPROCS`))\n"},
	// On Windows package os asks the system instead, as when x/sys/cpu looks for GODEBUG.
	{"syscall/env_windows.go", "(value string, found bool) {", "(value string, found bool) { if key != `SELFIMPROVE_SIMD` { return }"},
}
