// Package mem allocates the buffers whose size follows the input.
//
// A failed Go allocation kills the process. So before a large allocation, and after many small
// ones, this package asks the operating system whether the memory is available. If it is not, the
// package panics with ErrExhausted, and guard.Run turns that panic into an error.
package mem

import (
	"errors"
	"fmt"
	"sync/atomic"
	"unsafe"
)

// ErrExhausted is wrapped by the panic of an allocation that the system refuses.
var ErrExhausted = errors.New("out of memory")

const (
	// large is the size from which a check (two system calls) is cheap beside clearing the buffer.
	large = 1 << 20
	// unchecked is how much the smaller buffers may add up to between two checks.
	unchecked = 8 << 20
	// addressable is more than any system gives.
	addressable = 1 << 47
)

var (
	sinceCheck atomic.Int64 // bytes allocated since the system last said yes
	underWay   atomic.Int64 // bytes that threads have requested, and may not have allocated yet
)

// Make is like make([]T, n), but panics with ErrExhausted if the memory is not available.
func Make[T any](n int) []T {
	size := int(unsafe.Sizeof(*new(T)))
	if n > addressable/size {
		panic(refusal(float64(n) * float64(size)))
	}
	bytes := int64(n * size)
	if bytes < large && sinceCheck.Add(bytes) < unchecked {
		return make([]T, n)
	}
	defer underWay.Add(-bytes)
	if !available(int(bytes), int(underWay.Add(bytes))) {
		panic(refusal(float64(bytes)))
	}
	sinceCheck.Store(0)
	s := make([]T, n)
	if bytes >= large {
		preferHugePages(Bytes(s))
	}
	return s
}

func refusal(bytes float64) error {
	return fmt.Errorf("%w: cannot allocate %.0f bytes", ErrExhausted, bytes)
}

// Sized returns a slice of length n with arbitrary contents. It reuses s if that is large enough.
func Sized[T any](s []T, n int) []T {
	if n <= cap(s) {
		return s[:n]
	}
	return Make[T](newCapacity(n, cap(s)))[:n]
}

// Zeroed is like Sized, but clears the contents.
func Zeroed[T any](s []T, n int) []T {
	s = Sized(s, n)
	clear(s)
	return s
}

// Grow returns s at length n. It keeps the contents, and what it adds is zero.
func Grow[T any](s []T, n int) []T {
	if n > cap(s) {
		return append(Sized(s, n)[:0], s...)[:n]
	}
	clear(s[min(len(s), n):n])
	return s[:n]
}

// Append appends one element, and allocates through Make.
func Append[T any](s []T, v T) []T {
	if len(s) == cap(s) {
		s = reserve(s)
	}
	return append(s, v)
}

//go:noinline
func reserve[T any](s []T) []T { return Grow(s, max(2*len(s), 16))[:len(s)] }

// Copy returns a copy of src. It reuses dst if that is large enough.
func Copy[T any](dst, src []T) []T { return append(Sized(dst, len(src))[:0], src...) }

// newCapacity is exact for a first allocation, as most sizes never change, and then grows by at
// least a quarter.
func newCapacity(n, had int) int { return max(n, had+had/4) }

// Size returns the bytes that s holds on to.
func Size[T any](s []T) int { return cap(s) * int(unsafe.Sizeof(*new(T))) }

// Bytes views the memory of s. T must hold no pointers if the view is written to.
func Bytes[T any](s []T) []byte { return View[byte](s) }

// View reads the memory of s as elements of another type, for which it must be aligned.
func View[To, From any](s []From) []To {
	n := len(s) * int(unsafe.Sizeof(*new(From))) / int(unsafe.Sizeof(*new(To)))
	if n == 0 {
		return nil
	}
	return unsafe.Slice((*To)(unsafe.Pointer(unsafe.SliceData(s))), n)
}

func address[T any](s []T) uintptr { return uintptr(unsafe.Pointer(unsafe.SliceData(s))) }

// Aligned tells whether s is empty or starts at a multiple of that many bytes.
func Aligned(s []byte, bytes int) bool { return len(s) == 0 || address(s)%uintptr(bytes) == 0 }

// Overlap tells whether two slices share an element.
func Overlap[T any](a, b []T) bool {
	size := unsafe.Sizeof(*new(T))
	return max(address(a), address(b)) < min(address(a)+uintptr(len(a))*size, address(b)+uintptr(len(b))*size)
}
