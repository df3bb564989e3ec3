package main

// #include <errno.h>
import "C"

import (
	"syscall"

	"golang.org/x/sys/windows"
)

// errno translates a Windows error code, or one of the few that Go invents, to a C errno.
func errno(cause syscall.Errno) C.int {
	switch cause {
	case windows.ERROR_FILE_NOT_FOUND, windows.ERROR_PATH_NOT_FOUND, windows.ERROR_INVALID_DRIVE,
		windows.ERROR_BAD_PATHNAME, windows.ERROR_BAD_NETPATH, windows.ERROR_BAD_NET_NAME:
		return C.ENOENT
	case windows.ERROR_ACCESS_DENIED, windows.ERROR_NETWORK_ACCESS_DENIED, windows.ERROR_WRITE_PROTECT,
		windows.ERROR_SHARING_VIOLATION, windows.ERROR_LOCK_VIOLATION, windows.ERROR_USER_MAPPED_FILE,
		windows.ERROR_DELETE_PENDING, windows.ERROR_NOT_READY:
		return C.EACCES
	case windows.ERROR_DISK_FULL, windows.ERROR_HANDLE_DISK_FULL, windows.ERROR_DISK_QUOTA_EXCEEDED:
		return C.ENOSPC
	case windows.ERROR_FILE_TOO_LARGE:
		return C.EFBIG
	case windows.ERROR_NOT_ENOUGH_MEMORY, windows.ERROR_OUTOFMEMORY:
		return C.ENOMEM
	case windows.ERROR_TOO_MANY_OPEN_FILES:
		return C.EMFILE
	case windows.ERROR_FILENAME_EXCED_RANGE:
		return C.ENAMETOOLONG
	case windows.ERROR_DIRECTORY:
		return C.ENOTDIR
	case windows.ERROR_INVALID_NAME, windows.ERROR_INVALID_PARAMETER, syscall.EINVAL:
		return C.EINVAL
	case windows.ERROR_CANT_RESOLVE_FILENAME, syscall.ELOOP:
		return C.ELOOP
	case syscall.EISDIR:
		return C.EISDIR
	}
	return C.EIO
}
