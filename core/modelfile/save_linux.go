package modelfile

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strings"

	"golang.org/x/sys/unix"
)

// create opens a new file in a folder. Calling name gives the file its path. Where the file system
// allows, the file has no name until then, so that a killed process leaves nothing behind.
func create(folder, path string, mode fs.FileMode) (file *os.File, name func() error, err error) {
	file, err = os.OpenFile(folder, os.O_RDWR|unix.O_TMPFILE, mode)
	if err != nil {
		return createNamed(path, mode)
	}
	handle := fmt.Sprintf("/proc/self/fd/%d", file.Fd())
	if _, err := os.Stat(handle); err != nil {
		file.Close()
		return createNamed(path, mode)
	}
	return file, func() error { return unix.Linkat(unix.AT_FDCWD, handle, unix.AT_FDCWD, path, unix.AT_SYMLINK_FOLLOW) }, nil
}

// inheritAttributes makes a file's extended attributes match those of the old file at a path. They
// include access control lists, so it also removes one that the new file got from its folder.
func inheritAttributes(file int, path string) bool {
	wants, oldErr := attributes(
		func(names []byte) (int, error) { return unix.Listxattr(path, names) },
		func(name string, value []byte) (int, error) { return unix.Getxattr(path, name, value) })
	has, err := attributes(
		func(names []byte) (int, error) { return unix.Flistxattr(file, names) },
		func(name string, value []byte) (int, error) { return unix.Fgetxattr(file, name, value) })
	if oldErr != nil || err != nil {
		return false
	}
	for name := range has {
		if _, wanted := wants[name]; !wanted && unix.Fremovexattr(file, name) != nil {
			return false
		}
	}
	for name, value := range wants {
		if present, is := has[name]; (!is || present != value) && unix.Fsetxattr(file, name, []byte(value), 0) != nil {
			return false
		}
	}
	return true
}

// attributes reads a file's extended attributes, except the security ones tied to its contents.
func attributes(list func([]byte) (int, error), get func(string, []byte) (int, error)) (map[string]string, error) {
	buffer := make([]byte, 1<<16) // the kernel's limit, for the list and for each value
	size, err := list(buffer)
	if errors.Is(err, errors.ErrUnsupported) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	values := map[string]string{}
	for name := range strings.SplitSeq(string(buffer[:size]), "\x00") {
		switch name {
		case "", "security.capability", "security.evm", "security.ima":
			continue
		}
		size, err := get(name, buffer)
		if err != nil {
			return nil, err
		}
		values[name] = string(buffer[:size])
	}
	return values, nil
}
