//go:build !(guest && unix)

package host

import "os"

// Getenv returns a variable of the process's environment. Call it only during initialisation.
func Getenv(name string) string { return os.Getenv(name) }
