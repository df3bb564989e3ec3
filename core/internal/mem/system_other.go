//go:build !linux

package mem

func available(_, _ int) bool { return true }
func preferHugePages([]byte)  {}
