//go:build unix

package modelfile

import (
	"errors"
	"io/fs"
	"os"
	"syscall"
)

// inherit gives a private file the owner, group, extended attributes and permissions of the old
// one at a path, and tells whether it could. It stops at the first that it cannot, and sets only
// what differs, since some file systems refuse any change.
func inherit(file *os.File, path string, old fs.FileInfo) bool {
	info, err := file.Stat()
	if err != nil {
		return false
	}
	has, wants := info.Sys().(*syscall.Stat_t), old.Sys().(*syscall.Stat_t)
	return (has.Uid == wants.Uid && has.Gid == wants.Gid || file.Chown(int(wants.Uid), int(wants.Gid)) == nil) &&
		inheritAttributes(int(file.Fd()), path) &&
		(info.Mode().Perm() == old.Mode().Perm() || file.Chmod(old.Mode().Perm()) == nil)
}

// whenFree runs the step at once, since on Unix a file can be replaced while it is open.
func whenFree(step func() error) error { return step() }

// syncFolder makes a rename durable, where the folder can be read and its file system can do that.
func syncFolder(path string) error {
	folder, err := os.Open(path)
	if err == nil {
		defer folder.Close()
		err = folder.Sync()
	}
	if errors.Is(err, fs.ErrPermission) || errors.Is(err, errors.ErrUnsupported) || errors.Is(err, syscall.EINVAL) {
		return nil
	}
	return err
}
