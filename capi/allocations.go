package main

// #include <stdlib.h>
import "C"

import (
	"unsafe"

	"selfimprove/core"
)

// libraryArrays tracks the arrays that one call allocates with malloc, for the caller to free. The
// caller gets all of them, or none.
type libraryArrays struct {
	blocks []unsafe.Pointer
	failed bool
}

// allocate returns an empty slice with a capacity of count, and its address. The address is not
// null even if count is 0. If the allocation fails, both are nil and check reports it.
func allocate[T any](arrays *libraryArrays, count int) ([]T, unsafe.Pointer) {
	block := C.realloc(nil, C.size_t(max(count, 1))*C.size_t(unsafe.Sizeof(*new(T)))) // C.malloc would abort
	arrays.blocks = append(arrays.blocks, block)
	if block == nil {
		arrays.failed = true
		return nil, nil
	}
	return unsafe.Slice((*T)(block), count)[:0], block
}

func allocateCopy[T any](arrays *libraryArrays, elements []T) unsafe.Pointer {
	copied, block := allocate[T](arrays, len(elements))
	copy(copied[:cap(copied)], elements)
	return block
}

// check frees all the arrays and returns an error, if any allocation failed.
func (arrays *libraryArrays) check(name string) error {
	if !arrays.failed {
		return nil
	}
	for _, block := range arrays.blocks {
		C.free(block)
	}
	return core.Errorf(core.ErrOutOfMemory, "out of memory: cannot allocate %s", name)
}
