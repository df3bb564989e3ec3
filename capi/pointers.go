package main

// This file is the one place that reads the caller's memory through unsafe.

import (
	"bytes"
	"math/bits"
	"unsafe"

	"selfimprove/core"
)

const (
	// addressable is more bytes than any buffer has, and no more than a slice can span.
	addressable = 1 << 47
	// largestStruct is more bytes than any struct will grow to. A larger size means that the caller
	// did not set the field.
	largestStruct = 1024
)

// slice views count elements of the caller's memory. name is the argument's name, for errors.
func slice[T any](name string, data unsafe.Pointer, count uint) ([]T, error) {
	var element T
	switch {
	case count == 0:
		return []T{}, nil
	case count > addressable/uint(unsafe.Sizeof(element)):
		return nil, core.Errorf(core.ErrInvalid, "%s is too large to be in memory", name)
	case data == nil:
		return nil, null(name)
	case uintptr(data)%unsafe.Alignof(element) != 0:
		return nil, core.Errorf(core.ErrInvalid, "%s is not aligned to %d bytes", name, unsafe.Alignof(element))
	}
	return unsafe.Slice((*T)(data), count), nil
}

// output views the first needed elements of an output buffer. If the buffer is too short it views
// all of it, and the package that is called then reports the error.
func output[T any](name string, data unsafe.Pointer, capacity uint, needed int) ([]T, error) {
	return slice[T](name, data, min(capacity, uint(needed)))
}

// optional is like output, but returns nil for a null buffer.
func optional[T any](name string, data unsafe.Pointer, capacity uint, needed int) ([]T, error) {
	if data == nil {
		return nil, nil
	}
	return output[T](name, data, capacity, needed)
}

// product multiplies with saturation, so that slice rejects an overflow as too large.
func product(a, b uint) uint {
	if high, low := bits.Mul(a, b); high == 0 {
		return low
	}
	return ^uint(0)
}

// growable views a struct that begins with its size. oldest is its size in the first release.
func growable[T any](name string, p *T, oldest uint) ([]byte, error) {
	if p == nil {
		return nil, null(name)
	}
	size := *(*uint)(unsafe.Pointer(p))
	if size < oldest || size > largestStruct {
		return nil, core.Errorf(core.ErrInvalid, "%s->size is %d: set it to the size of the struct", name, size)
	}
	return unsafe.Slice((*byte)(unsafe.Pointer(p)), size), nil
}

// readStruct copies a struct from a caller built against any release. Fields that an older caller
// lacks read as zero. Fields that only a newer caller has must be zero, since ignoring one could
// change what the call means.
func readStruct[T any](name string, p *T, oldest uint) (ours T, err error) {
	theirs, err := growable(name, p, oldest)
	if err != nil {
		return ours, err
	}
	if newer := theirs[copy(bytesOf(&ours), theirs):]; len(bytes.TrimLeft(newer, "\x00")) > 0 {
		err = core.Errorf(core.ErrInvalid, "%s sets a field that release %s does not have", name, core.Version)
	}
	return ours, err
}

// writeStruct fills a struct of any release, except its size. It zeroes the fields that only a
// newer caller has.
func writeStruct[T any](name string, p *T, oldest uint, ours T) error {
	theirs, err := growable(name, p, oldest)
	if err != nil {
		return err
	}
	const sizeField = unsafe.Sizeof(uint(0))
	fields := theirs[sizeField:]
	clear(fields[copy(fields, bytesOf(&ours)[sizeField:]):])
	return nil
}

func bytesOf[T any](p *T) []byte { return unsafe.Slice((*byte)(unsafe.Pointer(p)), unsafe.Sizeof(*p)) }
