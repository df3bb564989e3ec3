package main

var unixAmendments = []amendment{
	// Unblock no signal, on the runtime's threads or a caller's. Go insists on SIGCHLD, SIGPROF and more.
	{"runtime/signal_unix.go", "if flags&_SigUnblock != 0 {", "if false {"},
	// Send no SIGURG. A goroutine then yields only where it calls a function.
	{"runtime/signal_unix.go", "const preemptMSupported = true", "const preemptMSupported = false"},
	// Install handlers for faults alone, and none for SIGPIPE and SIGURG.
	{"runtime/signal_unix.go", " && sig != _SIGPIPE && sig != sigPreempt {", " {"},
	// Do not raise the limit on open files.
	{"syscall/rlimit.go", "lim.Cur < lim.Max-1 {", "false {"},
}
