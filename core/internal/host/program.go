//go:build !(guest && linux)

package host

import "runtime"

// Cores returns how many threads a call uses by default.
func Cores() int { return runtime.GOMAXPROCS(0) }

// Hire returns how many of the wanted goroutines the caller may start. Dismiss gives them back.
func Hire(wanted int) int { return wanted }

// Dismiss tells that so many hired goroutines have ended.
func Dismiss(int) {}
