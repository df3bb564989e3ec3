// Package core holds what the sorter and the triangulator share with their callers: the
// version, the vector level, and the kinds of error.
//
// The library implements "Self-Improving Algorithms" by Ailon, Chazelle, Clarkson, Liu, Mulzer
// and Seshadhri. Start at packages sorter and triangulator.
package core

import (
	"errors"
	"fmt"

	"selfimprove/core/internal/kernel"
	"selfimprove/core/internal/mem"
)

// Version is the release of the library.
const Version = "0.3.0"

// Every error of the library matches one of these under errors.Is.
var (
	ErrInvalid     = errors.New("invalid argument")
	ErrType        = errors.New("unsupported type")
	ErrFrozen      = errors.New("the model is frozen, so it cannot learn")
	ErrOutOfMemory = mem.ErrExhausted
	ErrInternal    = errors.New("internal error")
	ErrFile        = errors.New("bad model file")
	ErrSystem      = errors.New("input or output failed")
)

// Errorf returns an error of the given kind whose text is the message alone.
func Errorf(kind error, format string, args ...any) error {
	return kindError{kind, fmt.Sprintf(format, args...)}
}

// SystemError returns an error that matches both ErrSystem and its cause, so that errors.As finds
// the syscall.Errno if there is one. It returns nil if the cause is nil.
func SystemError(cause error) error {
	if cause == nil || errors.Is(cause, ErrSystem) {
		return cause
	}
	return kindError{errors.Join(ErrSystem, cause), cause.Error()}
}

type kindError struct {
	kind    error
	message string
}

func (e kindError) Error() string { return e.message }
func (e kindError) Unwrap() error { return e.kind }

// SIMDLevel returns the vector level in use: "off", "avx2" or "avx512". It is the best that the
// processor has, capped by the environment variable SELFIMPROVE_SIMD at start-up.
func SIMDLevel() (string, error) {
	if err := kernel.CapError(); err != nil {
		return "", Errorf(ErrInvalid, "%v", err)
	}
	return kernel.Current().String(), nil
}
