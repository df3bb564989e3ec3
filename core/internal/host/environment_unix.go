//go:build guest && unix

package host

// #include <stdlib.h>
import "C"

import (
	"runtime"
	"strconv"
	"unsafe"
)

// Getenv asks C, since Go knows only the environment that the process began with.
func Getenv(name string) string {
	return C.GoString(C.getenv((*C.char)(unsafe.Pointer(unsafe.StringData(name + "\x00")))))
}

// For the same reason the runtime may have missed GOMAXPROCS.
func chosenCores() int {
	if chosen, _ := strconv.Atoi(Getenv("GOMAXPROCS")); chosen > 0 {
		return chosen
	}
	return runtime.GOMAXPROCS(0)
}
