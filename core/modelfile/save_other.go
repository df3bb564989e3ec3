//go:build !linux

package modelfile

import (
	"io/fs"
	"os"
)

func create(_, path string, mode fs.FileMode) (file *os.File, name func() error, err error) {
	return createNamed(path, mode)
}

func inherit(file *os.File, _ string, old fs.FileInfo) bool {
	return file.Chmod(old.Mode().Perm()) == nil
}
