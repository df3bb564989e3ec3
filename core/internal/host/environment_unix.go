//go:build guest && unix

package host

// #include <stdlib.h>
import "C"

import (
	"runtime"
	"strconv"
	"unsafe"
)

// Getenv reads a variable through C, since the build hides the environment from Go.
func Getenv(name string) string {
	return C.GoString(C.getenv((*C.char)(unsafe.Pointer(unsafe.StringData(name + "\x00")))))
}

// chosenCores reads GOMAXPROCS again, since the runtime sees only its value at process start.
func chosenCores() int {
	if chosen, _ := strconv.Atoi(Getenv("GOMAXPROCS")); chosen > 0 {
		return chosen
	}
	return runtime.GOMAXPROCS(0)
}
