//go:build unix && !linux

package modelfile

import (
	"io/fs"
	"os"
)

func create(_, path string, mode fs.FileMode) (file *os.File, name func() error, err error) {
	return createNamed(path, mode)
}

// inheritAttributes copies no extended attributes: macOS keeps some that no process may copy.
func inheritAttributes(int, string) bool { return true }
