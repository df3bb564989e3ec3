package batch

import (
	"errors"
	"sync/atomic"
)

// ErrStopped is the error of a call that was asked to stop. The model keeps what it learned
// from the rounds that were done.
var ErrStopped = errors.New("the call was stopped")

// A Progress lets another thread watch a call, and stop it. It is laid out as in the C interface.
type Progress struct {
	Rounds atomic.Int64 // the call adds the number of instances that it has finished
	Stop   atomic.Int64 // unless it is zero, the call ends early
}

// Stopped reports whether the call should end. The progress may be nil.
func Stopped(p *Progress) bool { return p != nil && p.Stop.Load() != 0 }
