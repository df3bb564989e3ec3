//go:build !linux && !windows

package mem

// macOS grants any request and enforces no limit on memory, so there is nothing to check.
func available(_, _ int) bool { return true }
func preferHugePages([]byte)  {}
