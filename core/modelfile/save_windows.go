package modelfile

import (
	"errors"
	"io/fs"
	"os"
	"time"

	"golang.org/x/sys/windows"
)

func create(_, path string, mode fs.FileMode) (file *os.File, name func() error, err error) {
	return createNamed(path, mode)
}

const access = windows.OWNER_SECURITY_INFORMATION | windows.DACL_SECURITY_INFORMATION

// inherit gives a file the owner and the access list of the old one at a path, and tells whether
// it could. It sets only what differs, since some file systems refuse any change.
func inherit(file *os.File, path string, _ fs.FileInfo) bool {
	old, err := open(path, os.O_WRONLY)
	if err != nil {
		return false
	}
	defer old.Close()
	wants, oldErr := windows.GetSecurityInfo(windows.Handle(old.Fd()), windows.SE_FILE_OBJECT, access)
	has, err := windows.GetSecurityInfo(windows.Handle(file.Fd()), windows.SE_FILE_OBJECT, access)
	if err != nil {
		return oldErr != nil // The file system keeps neither.
	}
	return oldErr == nil && (has.String() == wants.String() || setAccess(file.Name(), wants) == nil)
}

func setAccess(path string, wants *windows.SECURITY_DESCRIPTOR) error {
	owner, _, ownerErr := wants.Owner()
	list, _, listErr := wants.DACL()
	control, _, err := wants.Control()
	if err := errors.Join(ownerErr, listErr, err); err != nil {
		return err
	}
	var fromFolder windows.SECURITY_INFORMATION = windows.UNPROTECTED_DACL_SECURITY_INFORMATION
	if control&windows.SE_DACL_PROTECTED != 0 {
		fromFolder = windows.PROTECTED_DACL_SECURITY_INFORMATION
	}
	return windows.SetNamedSecurityInfo(path, windows.SE_FILE_OBJECT, access|fromFolder, owner, nil, list, nil)
}

// patience is how long to wait for a reader, a virus scanner or another save to be done with a file.
const patience = 2 * time.Second

// whenFree retries a step while the file is in use, since Windows cannot replace a file that is
// open, nor open one that is being replaced.
func whenFree(step func() error) error {
	for deadline := time.Now().Add(patience); ; time.Sleep(time.Millisecond) {
		err := step()
		inUse := errors.Is(err, windows.ERROR_ACCESS_DENIED) || errors.Is(err, windows.ERROR_SHARING_VIOLATION)
		if !inUse || time.Now().After(deadline) {
			return err
		}
	}
}

// syncFolder has nothing to do: Windows journals a rename, and cannot sync a folder.
func syncFolder(string) error { return nil }
