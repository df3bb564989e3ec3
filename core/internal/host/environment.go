//go:build !(guest && unix)

package host

import "os"

// Getenv returns a variable of the process's environment. Call it only during initialisation.
// The shared library for Windows sees only the variables that build/library/environment.go lets in.
func Getenv(name string) string { return os.Getenv(name) }
