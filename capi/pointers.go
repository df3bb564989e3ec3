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
	// largestStruct is more than a struct will grow to. A larger size was never set.
	largestStruct = 1024
)

// slice views count elements of type T.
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

// output views as much of a buffer as is needed, or all of a short one, for the callee to refuse.
func output[T any](name string, data unsafe.Pointer, capacity uint, needed int) ([]T, error) {
	return slice[T](name, data, min(capacity, uint(needed)))
}

// optional is output for a buffer that may be null, and is then nil.
func optional[T any](name string, data unsafe.Pointer, capacity uint, needed int) ([]T, error) {
	if data == nil {
		return nil, nil
	}
	return output[T](name, data, capacity, needed)
}

// product saturates, so that an overflow is a size too large to be in memory.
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

// readStruct copies a struct of any release. Fields that the caller lacks are zero, and those
// that the library lacks must be, since ignoring one could change what the call means.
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

// writeStruct fills a struct of any release, except its size. Fields that the library lacks are zero.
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
