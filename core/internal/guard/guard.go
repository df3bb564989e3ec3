// Package guard keeps a call from ending the host's process. It turns a panic, from a bug or a lack of
// memory, into an error, and refuses an output buffer that is too short.
package guard

import (
	"errors"

	"selfimprove/core"
)

// Run calls f, and returns its panic as an error.
func Run(f func()) error {
	return Call(func() error {
		f()
		return nil
	})
}

// Call calls f, and returns its error, or its panic as an error.
func Call(f func() error) (err error) {
	defer func() {
		cause := recover()
		if failure, isError := cause.(error); isError && errors.Is(failure, core.ErrOutOfMemory) {
			err = failure
		} else if cause != nil {
			err = core.Errorf(core.ErrInternal, "internal error: %v", cause)
		}
	}()
	return f()
}

// Capacity returns an error if an output buffer is too short.
func Capacity(name string, have, need int) error {
	if have < need {
		return core.Errorf(core.ErrInvalid, "the buffer for %s holds %d, but %d are needed", name, have, need)
	}
	return nil
}
