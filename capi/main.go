// Capi is the shared library, the implementation of include/selfimprove.h.
//
// It turns handles into models, pointers into slices and errors into status codes. It checks
// only what a slice cannot express; the packages that it calls check the rest.
// Build it with build/library.
package main

// #cgo CFLAGS: -I../include
// #cgo guest,linux CFLAGS: -DGUEST
// #include "selfimprove.h"
import "C"

import (
	"sync"

	"selfimprove/core"
)

func main() {}

// simdLevel allocates its C string once and never frees it, since the header promises a static one.
var simdLevel = sync.OnceValues(func() (*C.char, error) {
	level, err := core.SIMDLevel()
	return C.CString(level), err
})

//export goSIMDLevel
func goSIMDLevel(level **C.char) C.si_result {
	return status(func() (err error) {
		if level == nil {
			return null("level")
		}
		*level, err = simdLevel()
		return err
	})
}
