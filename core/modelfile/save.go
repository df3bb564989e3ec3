package modelfile

import (
	"cmp"
	"crypto/rand"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"

	"selfimprove/core"
)

// SaveFile saves a model to a path, atomically: after any failure the path holds the whole old file
// or the whole new one. It follows symbolic links. It replaces only a regular file that the caller
// may write to, and keeps that file's owner and permissions. If a new file cannot be given those,
// as when the old one is another user's, the finished bytes are copied into the old file, which is
// not atomic.
func SaveFile(path string, model interface{ Save(io.Writer) error }) error {
	var saving error
	err := replace(path, func(out io.Writer) error {
		saving = model.Save(out)
		return saving
	})
	if err == nil || saving != nil && !errors.Is(saving, core.ErrSystem) {
		return err
	}
	if errno, is := errors.AsType[syscall.Errno](err); is {
		err = errno // without the name of a temporary file
	}
	return core.SystemError(&fs.PathError{Op: "save", Path: path, Err: err})
}

func replace(path string, write func(io.Writer) error) error {
	path, old, err := follow(path)
	if err != nil {
		return err
	}
	folder, _ := filepath.Split(path) // not cleaned, as ".." after a link is not its parent
	temporary := folder + ".selfimprove-" + rand.Text() + ".tmp"
	mode := fs.FileMode(0o666)
	if old != nil {
		mode = 0o600 // until it has the old file's owner and permissions
	}
	file, name, err := create(folder+".", temporary, mode)
	if err != nil {
		return err
	}
	defer os.Remove(temporary)
	defer file.Close()
	if old != nil && !inherit(file, path, old) {
		if err := write(file); err != nil {
			return err
		}
		return overwrite(path, file)
	}
	rename := func() error { return os.Rename(temporary, path) }
	for _, step := range []func() error{
		func() error { return write(file) },
		file.Sync,
		name,
		file.Close,
		func() error { return whenFree(rename) },
	} {
		if err := step(); err != nil {
			return err
		}
	}
	return syncFolder(folder + ".")
}

// overwrite copies the contents of source into the existing file at a path.
func overwrite(path string, source *os.File) error {
	file, err := open(path, os.O_WRONLY)
	if err != nil {
		return err
	}
	defer file.Close()
	oldSize, oldErr := file.Seek(0, io.SeekEnd)
	size, err := source.Seek(0, io.SeekEnd)
	if err := cmp.Or(oldErr, err); err != nil {
		return err
	}
	copyPart := func(from, to int64) error {
		_, err := io.Copy(io.NewOffsetWriter(file, from), io.NewSectionReader(source, from, to-from))
		return err
	}
	// The file grows first, so that a full disk leaves it as it was.
	shared := min(oldSize, size)
	if err := copyPart(shared, size); err != nil {
		return errors.Join(err, file.Truncate(oldSize))
	}
	return cmp.Or(copyPart(0, shared), file.Truncate(size), file.Sync(), file.Close())
}

// follow resolves the symbolic links at the end of a path. It returns the target, and the file to
// be replaced, or nil if nothing is there yet.
func follow(path string) (target string, old fs.FileInfo, err error) {
	const mostLinks = 40
	for range mostLinks {
		old, err = os.Lstat(path)
		switch {
		case errors.Is(err, fs.ErrNotExist) && path != "":
			return path, nil, nil
		case err != nil:
			return "", nil, err
		case old.IsDir():
			return "", nil, syscall.EISDIR
		case old.Mode().Type()&^fs.ModeIrregular == 0: // Windows reports cloud-synced files as irregular
			return path, old, writable(path)
		case old.Mode()&fs.ModeSymlink == 0:
			return "", nil, errors.New("not a regular file")
		}
		target, err = os.Readlink(path)
		if err != nil {
			return "", nil, err
		}
		if folder, _ := filepath.Split(path); !filepath.IsAbs(target) {
			target = folder + target
		}
		path = target
	}
	return "", nil, syscall.ELOOP
}

// writable refuses a read-only file, which a rename would replace regardless.
func writable(path string) error {
	file, err := open(path, os.O_WRONLY)
	if err != nil {
		return err
	}
	return file.Close()
}

// open opens a file that is there already.
func open(path string, access int) (file *os.File, err error) {
	err = whenFree(func() error {
		file, err = os.OpenFile(path, access, 0)
		return err
	})
	return file, err
}

func createNamed(path string, mode fs.FileMode) (file *os.File, name func() error, err error) {
	file, err = os.OpenFile(path, os.O_RDWR|os.O_CREATE|os.O_EXCL, mode)
	return file, func() error { return nil }, err
}
