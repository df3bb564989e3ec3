//go:build unix && !linux

package modelfile

import (
	"io/fs"
	"os"
)

func create(_, path string, mode fs.FileMode) (file *os.File, name func() error, err error) {
	return createNamed(path, mode)
}

// inheritAttributes leaves them be: macOS keeps its own among them, which no process may copy.
func inheritAttributes(int, string) bool { return true }
