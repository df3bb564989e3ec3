// Package guard turns a panic into an error, so that neither a bug nor a lack of memory ends the host's process.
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
