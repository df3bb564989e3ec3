//go:build !(guest && linux)

package host

import "runtime"

// Cores returns how many threads a call uses by default.
func Cores() int { return runtime.GOMAXPROCS(0) }

// Hire reserves up to wanted helper goroutines, and returns how many the caller may start.
func Hire(wanted int) int { return wanted }

// Dismiss releases helpers that Hire reserved, once they have ended.
func Dismiss(int) {}
